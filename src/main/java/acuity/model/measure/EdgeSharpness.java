package acuity.model.measure;

import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Statistics;
import acuity.core.operator.Difference;
import acuity.core.operator.Separable;
import java.util.Arrays;

/**
 * How steep the strongest edges of a plane are, in the direction where they are softest: their
 * slope at a fine scale over that at a coarse one.
 *
 * <p>Sharp photographs score from about 2.1 to 3.7, and those with visible shake below 2. Contrast,
 * offset and moderate noise hardly matter. Small points score high even when they are blurred.
 */
public final class EdgeSharpness {
  private static final double FINE = 0.7;
  private static final double COARSE = 3;
  private static final int DIRECTIONS = 6;

  private static final double STRONGEST = 0.002;

  /** The slope, in standard deviations, that white noise reaches at the fine scale. */
  private static final double NOISE_SLOPE = 0.65;

  private EdgeSharpness() {}

  /** The score of a plane without gaps; 0 if it has no edges. */
  public static double of(Raster plane, double noise) {
    Slopes fine = new Slopes(Separable.smooth(plane, FINE));
    Slopes coarse = new Slopes(Separable.smooth(plane, COARSE));
    double softest = Double.POSITIVE_INFINITY;
    for (int i = 0; i < DIRECTIONS; i++) {
      double angle = Math.PI * i / DIRECTIONS;
      double steep = Math.pow(fine.strongest(angle), 2) - Math.pow(NOISE_SLOPE * noise, 2);
      double gentle = coarse.strongest(angle);
      if (gentle > 0) {
        softest = Math.min(softest, Math.sqrt(Math.max(0, steep)) / gentle);
      }
    }
    return Double.isFinite(softest) ? softest : 0;
  }

  /** Central differences. */
  private record Slopes(Raster alongX, Raster alongY) {
    Slopes(Raster plane) {
      this(Difference.central(plane, 1, 0), Difference.central(plane, 0, 1));
    }

    double strongest(double angle) {
      Raster slope = new Raster(alongX.shape());
      Pointwise.combine(slope, Math.cos(angle), alongX, Math.sin(angle), alongY);
      // Only the tail needs sorting, and it lies above the root mean square.
      double floor = Statistics.rms(slope);
      double[] tail =
          Arrays.stream(slope.toArray())
              .map(Math::abs)
              .filter(v -> v > 2 * floor)
              .sorted()
              .toArray();
      int rank = (int) (STRONGEST * slope.shape().count());
      return rank < tail.length ? tail[tail.length - 1 - rank] : floor;
    }
  }
}
