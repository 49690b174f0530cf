package acuity.model.motion;

import acuity.core.image.Missing;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.task.LazyList;
import acuity.core.task.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Hot and dead pixels, also those that debayering has spread over 3 x 3 pixels. They would vote for
 * no motion. One frame cannot tell them from small stars, but several can: they never change.
 */
final class StuckPixels {
  private static final int SAMPLED_FRAMES = 6;
  private static final int REACH = 3;

  /** A spot stands out by this many spreads of its surroundings. */
  private static final double EXCESS = 4;

  /** The share of its height by which a spot may flicker, or spill over its 3 x 3 pixels. */
  private static final double SLACK = 0.04;

  private final Raster mean;
  private final Raster variance;

  private record Spot(int x, int y, float ground) {}

  private StuckPixels(List<Raster> frames) {
    List<Raster> sample = LazyList.map(Roster.spread(frames, SAMPLED_FRAMES), Missing::filled);
    int count = sample.size();
    mean = sample.get(0).copy();
    variance = new Raster(mean.shape());
    for (int i = 1; i < count; i++) {
      Raster change = Pointwise.difference(sample.get(i), mean);
      Pointwise.addScaled(mean, 1 / (i + 1.0), change);
      Pointwise.multiply(change, change);
      Pointwise.addScaled(variance, i / (i + 1.0) / (count - 1), change);
    }
  }

  /** Two or more frames without their stuck pixels. The list is lazy. */
  static List<Raster> removedFrom(List<Raster> frames) {
    StuckPixels stuck = new StuckPixels(frames);
    List<Spot> spots =
        Parallel.map(stuck.mean.height(), stuck::spotsInRow).stream()
            .flatMap(List::stream)
            .toList();
    return spots.isEmpty() ? frames : LazyList.map(frames, frame -> stuck.without(spots, frame));
  }

  private Raster without(List<Spot> spots, Raster frame) {
    Raster repaired = frame.copy();
    for (Spot spot : spots) {
      for (int y = spot.y - 1; y <= spot.y + 1; y++) {
        for (int x = spot.x - 1; x <= spot.x + 1; x++) {
          repaired.set(x, y, frame.get(x, y) - mean.get(x, y) + spot.ground);
        }
      }
    }
    return repaired;
  }

  private List<Spot> spotsInRow(int y) {
    List<Spot> spots = new ArrayList<>();
    for (int x = 1; x < mean.width() - 1 && y > 0 && y < mean.height() - 1; x++) {
      if (isSuspect(x, y)) {
        float[] near = ring(mean, x, y, 2);
        if (isStuck(x, y, near)) {
          spots.add(new Spot(x, y, share(near, 0.5)));
        }
      }
    }
    return spots;
  }

  /** A quick test for an extreme that is far above its own changes. */
  private boolean isSuspect(int x, int y) {
    float[] row = mean.row(y);
    float left = row[x] - row[x - 1];
    float right = row[x] - row[x + 1];
    float up = row[x] - mean.get(x, y - 1);
    float down = row[x] - mean.get(x, y + 1);
    return left * right > variance.get(x, y) && up * down > variance.get(x, y) && left * up > 0;
  }

  private boolean isStuck(int x, int y, float[] near) {
    double ground = share(near, 0.5);
    double height = mean.get(x, y) - ground;
    double size = Math.abs(height);
    if (size <= EXCESS * (share(near, 0.8) - share(near, 0.2))
        || size * size < 9 * variance.get(x, y)) {
      return false;
    }
    float[] far = ring(mean, x, y, REACH);
    double spill = Math.signum(height) * (ground - share(far, 0.5));
    double change = share(ring(variance, x, y, 1), 0.5);
    return spill < SLACK * size + share(far, 0.8) - share(far, 0.2)
        && change < Math.pow(SLACK * size, 2) + 4 * share(ring(variance, x, y, REACH), 0.5);
  }

  /** The sorted values on a square around a pixel, as far as it lies in the image. */
  private static float[] ring(Raster image, int x, int y, int radius) {
    float[] values = new float[8 * radius];
    int count = 0;
    for (int j = Math.max(0, y - radius); j <= Math.min(image.height() - 1, y + radius); j++) {
      for (int i = x - radius; i <= x + radius; i += Math.abs(j - y) == radius ? 1 : 2 * radius) {
        if (i >= 0 && i < image.width()) {
          values[count++] = image.get(i, j);
        }
      }
    }
    Arrays.sort(values, 0, count);
    return Arrays.copyOf(values, Math.max(1, count));
  }

  private static float share(float[] sorted, double share) {
    return sorted[(int) (share * sorted.length)];
  }
}
