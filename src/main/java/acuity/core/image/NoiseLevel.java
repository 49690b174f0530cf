package acuity.core.image;

import acuity.core.task.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * Estimates the standard deviation of white noise from the finest detail of the flatter blocks.
 *
 * <p>A fourth difference along both axes leaves almost nothing of a scene. Blocks are ranked by
 * their coarse gradients, which that difference does not see, so choosing them does not bias the
 * estimate. Compression and demosaicing remove fine noise, and make the estimate too low.
 */
public final class NoiseLevel {
  private static final double[] FOURTH_DIFFERENCE = {1, -4, 6, -4, 1};
  private static final double[] NO_DIFFERENCE = {1};
  private static final int BLOCK = 16;
  private static final int MOST_BLOCKS = 1024;

  private record Block(double texture, List<Double> responses) {}

  private NoiseLevel() {}

  /** The noise in the raster's units, or 0 if none is seen. Missing and flat areas are skipped. */
  public static double of(Raster raster) {
    int across = Math.max(1, raster.width() / BLOCK);
    int down = Math.max(1, raster.height() / BLOCK);
    long total = (long) across * down * raster.depth();
    int count = (int) Math.min(total, MOST_BLOCKS);
    Block[] blocks = new Block[count];
    Parallel.forEach(
        count,
        20L * BLOCK * BLOCK,
        i -> {
          long index = i * total / count;
          int x = (int) (index % across) * BLOCK;
          int y = (int) (index / across % down) * BLOCK;
          blocks[i] = measure(raster, x, y, (int) (index / across / down));
        });
    List<Block> usable =
        Arrays.stream(blocks)
            .filter(block -> block.texture() > 0 && !block.responses().isEmpty())
            .sorted(Comparator.comparingDouble(Block::texture))
            .toList();
    double[] responses =
        usable.subList(0, (usable.size() + 1) / 2).stream()
            .flatMap(block -> block.responses().stream())
            .mapToDouble(Double::doubleValue)
            .toArray();
    return responses.length == 0 ? 0 : Statistics.MAD_TO_SIGMA * Statistics.median(responses);
  }

  /** The root mean square of the channels' noise. */
  public static double of(Picture picture) {
    double sum = 0;
    for (Raster channel : picture.channels()) {
      sum += Math.pow(of(channel), 2);
    }
    return Math.sqrt(sum / picture.channelCount());
  }

  private static Block measure(Raster raster, int left, int top, int z) {
    int right = Math.min(raster.width(), left + BLOCK);
    int bottom = Math.min(raster.height(), top + BLOCK);
    double[] tapsX = right - left >= 5 ? FOURTH_DIFFERENCE : NO_DIFFERENCE;
    double[] tapsY = bottom - top >= 5 ? FOURTH_DIFFERENCE : NO_DIFFERENCE;
    List<Double> responses = new ArrayList<>();
    if (tapsX.length * tapsY.length == 1) {
      return new Block(0, responses);
    }
    double gain = Math.sqrt(energy(tapsX) * energy(tapsY));
    for (int y = top; y + tapsY.length <= bottom; y++) {
      // Neighbouring responses are nearly equal in size, so every other one is enough.
      for (int x = left + y % 2; x + tapsX.length <= right; x += 2) {
        double response = 0;
        for (int j = 0; j < tapsY.length; j++) {
          float[] row = raster.row(y + j, z);
          for (int i = 0; i < tapsX.length; i++) {
            response += tapsY[j] * tapsX[i] * row[x + i];
          }
        }
        if (Double.isFinite(response)) {
          responses.add(Math.abs(response) / gain);
        }
      }
    }
    return new Block(texture(raster, left, top, right, bottom, z), responses);
  }

  private static double texture(Raster raster, int left, int top, int right, int bottom, int z) {
    double sum = 0;
    int count = 0;
    for (int y = top; y < bottom; y++) {
      float[] row = raster.row(y, z);
      float[] below = raster.row(y + 2 < bottom ? y + 2 : y, z);
      for (int x = left; x < right; x++) {
        double step =
            Math.abs(row[x + 2 < right ? x + 2 : x] - row[x]) + Math.abs(below[x] - row[x]);
        if (Double.isFinite(step)) {
          sum += step;
          count++;
        }
      }
    }
    return sum / Math.max(1, count);
  }

  private static double energy(double[] taps) {
    return Arrays.stream(taps).map(tap -> tap * tap).sum();
  }
}
