package acuity.core.image;

import java.util.Arrays;

/** What lies outside an image, and the cutting and pasting of regions. */
public enum Border {
  ZERO,
  /** The nearest edge pixel. */
  REPLICATE,
  /** The mirror image, with the edge pixel repeated. */
  MIRROR,
  PERIODIC;

  /** The index inside {@code 0..size-1} that stands for {@code i}, or -1 for a zero. */
  public int index(int i, int size) {
    if (i >= 0 && i < size) {
      return i;
    }
    return switch (this) {
      case ZERO -> -1;
      case REPLICATE -> i < 0 ? 0 : size - 1;
      case PERIODIC -> Math.floorMod(i, size);
      case MIRROR -> {
        int folded = Math.floorMod(i, 2 * size);
        yield folded < size ? folded : 2 * size - 1 - folded;
      }
    };
  }

  /** One pixel of a plane, inside or outside it. */
  public float get(Raster plane, int x, int y) {
    int column = index(x, plane.width());
    int row = index(y, plane.height());
    return column < 0 || row < 0 ? 0 : plane.get(column, row);
  }

  /** A copy of a region, which pads as well as crops. */
  public Raster crop(Raster source, Region region) {
    Raster target = new Raster(region.shape());
    copy(source, region.x(), region.y(), region.z(), target);
    return target;
  }

  /** A copy with a margin on the four sides of each plane. */
  public Raster pad(Raster source, int margin) {
    return crop(source, Region.of(source.shape()).grown(margin));
  }

  /** Fills the target with the part of the source that starts at (x, y, z). */
  public void copy(Raster source, int x, int y, int z, Raster target) {
    int width = target.width();
    int from = Math.min(width, Math.max(0, -x));
    int to = Math.max(from, Math.min(width, source.width() - x));
    Pointwise.forRows(
        target,
        r -> {
          float[] out = target.row(r);
          int row = index(y + r % target.height(), source.height());
          int plane = index(z + r / target.height(), source.depth());
          if (row < 0 || plane < 0) {
            Arrays.fill(out, 0);
            return;
          }
          float[] in = source.row(row, plane);
          if (to > from) {
            System.arraycopy(in, x + from, out, from, to - from);
          }
          extend(in, x, out, 0, from);
          extend(in, x, out, to, width);
        });
  }

  private void extend(float[] in, int offset, float[] out, int from, int to) {
    for (int i = from; i < to; i++) {
      int column = index(offset + i, in.length);
      out[i] = column < 0 ? 0 : in[column];
    }
  }

  /** Writes a raster into a larger one, inside which it must lie whole. */
  public static void paste(Raster source, Raster target, int x, int y, int z) {
    Pointwise.forRows(
        source,
        r -> {
          float[] out = target.row(y + r % source.height(), z + r / source.height());
          System.arraycopy(source.row(r), 0, out, x, source.width());
        });
  }
}
