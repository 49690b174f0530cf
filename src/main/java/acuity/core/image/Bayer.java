package acuity.core.image;

import java.util.Arrays;
import java.util.Optional;

/**
 * The colour filters of a raw frame, named by its top left four pixels, row after row. Channels are
 * red, green and blue.
 */
public enum Bayer {
  RGGB,
  GRBG,
  GBRG,
  BGGR;

  public static final int CHANNELS = 3;
  private static final int GREEN = 1;
  private static final int REACH = 2;

  public static Optional<Bayer> named(String name) {
    return Arrays.stream(values()).filter(one -> one.name().equalsIgnoreCase(name)).findAny();
  }

  /** The channel that a pixel measures. */
  public int channelAt(int x, int y) {
    return "RGB".indexOf(name().charAt(2 * (y & 1) + (x & 1)));
  }

  /** The pattern of a frame that starts at this pixel. */
  public Bayer from(int x, int y) {
    return Arrays.stream(values())
        .filter(
            one ->
                one.channelAt(0, 0) == channelAt(x, y)
                    && one.channelAt(1, 0) == channelAt(x + 1, y))
        .findAny()
        .orElseThrow();
  }

  /** Overwrites the pixels of a row that measure a channel. */
  public void pick(int channel, int y, float[] source, float[] target) {
    int first = channelAt(0, y) == channel ? 0 : 1;
    if (channelAt(first, y) == channel) {
      for (int x = first; x < target.length; x += 2) {
        target[x] = source[x];
      }
    }
  }

  /** The raw frame that a picture was interpolated from. */
  public Raster raw(Picture picture) {
    Raster raw = new Raster(picture.shape());
    Pointwise.forRows(
        raw,
        y -> {
          for (int c = 0; c < CHANNELS; c++) {
            pick(c, y, picture.channel(c).row(y), raw.row(y));
          }
        });
    return raw;
  }

  /** A copy with zeros at the pixels that do not measure a channel. */
  public Raster sites(Raster plane, int channel) {
    Raster kept = new Raster(plane.shape());
    Pointwise.forRows(kept, y -> pick(channel, y, plane.row(y), kept.row(y)));
    return kept;
  }

  /**
   * One channel of a raw frame, by the linear filters of Malvar, He and Cutler (ICASSP 2004). The
   * pixels that measured it keep their values exactly.
   */
  public Raster interpolate(Raster raw, int channel) {
    Raster padded = padded(raw);
    Raster result = raw.copy();
    Pointwise.forRows(
        result,
        y -> {
          float[][] rows = Arrays.copyOfRange(padded.rows(), y, y + 2 * REACH + 1);
          for (int first = 0; first < 2; first++) {
            if (channelAt(first, y) != channel) {
              fill(rows, taps(first, y, channel), first, result.row(y));
            }
          }
        });
    return result;
  }

  /** Eight times the weights of a pixel and of its neighbours at 1 and 2 pixels. */
  private record Taps(float own, float x1, float y1, float corner, float x2, float y2) {}

  private Taps taps(int x, int y, int channel) {
    if (channel == GREEN) {
      return new Taps(4, 2, 2, 0, -1, -1);
    }
    if (channelAt(x, y) != GREEN) {
      return new Taps(6, 0, 0, 2, -1.5f, -1.5f);
    }
    return channelAt(x + 1, y) == channel
        ? new Taps(5, 4, 0, -1, -1, 0.5f)
        : new Taps(5, 0, 4, -1, 0.5f, -1);
  }

  private static void fill(float[][] rows, Taps taps, int first, float[] out) {
    float[] above = rows[1];
    float[] here = rows[2];
    float[] below = rows[3];
    for (int x = first + REACH; x < out.length + REACH; x += 2) {
      float sum =
          taps.own() * here[x]
              + taps.x1() * (here[x - 1] + here[x + 1])
              + taps.y1() * (above[x] + below[x])
              + taps.corner() * (above[x - 1] + above[x + 1] + below[x - 1] + below[x + 1])
              + taps.x2() * (here[x - 2] + here[x + 2])
              + taps.y2() * (rows[0][x] + rows[4][x]);
      out[x - REACH] = sum / 8;
    }
  }

  /** Repeats the outer two rows and columns, which keeps the pattern. */
  private static Raster padded(Raster raw) {
    int width = raw.width();
    Raster padded = new Raster(width + 2 * REACH, raw.height() + 2 * REACH);
    Pointwise.forRows(
        padded,
        y -> {
          float[] row = raw.row(inside(y - REACH, raw.height()));
          System.arraycopy(row, 0, padded.row(y), REACH, width);
          for (int i = 0; i < REACH; i++) {
            padded.row(y)[i] = row[inside(i - REACH, width)];
            padded.row(y)[width + REACH + i] = row[inside(width + i, width)];
          }
        });
    return padded;
  }

  private static int inside(int index, int size) {
    int moved = index < 0 ? index + 2 : index >= size ? index - 2 : index;
    return Math.max(0, Math.min(size - 1, moved));
  }
}
