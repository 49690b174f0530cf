package acuity.core.image;

import acuity.core.task.Parallel;
import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;

/** Sums and order statistics, in double precision. Only the quantiles skip missing values. */
public final class Statistics {
  /** Turns the median absolute value of Gaussian samples into their standard deviation. */
  public static final double MAD_TO_SIGMA = 1.4826;

  private static final int MOST_SAMPLES = 100_000;

  private Statistics() {}

  public static double sum(Raster raster) {
    return Parallel.sum(raster.shape().rows(), 4L * raster.width(), r -> Rows.sum(raster.row(r)));
  }

  public static double mean(Raster raster) {
    return sum(raster) / raster.shape().count();
  }

  public static double dot(Raster a, Raster b) {
    a.requireShapeOf(b);
    return Parallel.sum(a.shape().rows(), 4L * a.width(), r -> Rows.dot(a.row(r), b.row(r)));
  }

  /** The Euclidean norm. */
  public static double norm(Raster raster) {
    return Math.sqrt(dot(raster, raster));
  }

  /** The root of the mean square. */
  public static double rms(Raster raster) {
    return norm(raster) / Math.sqrt((double) raster.shape().count());
  }

  public static double variance(Raster raster) {
    Raster centred = raster.copy();
    Pointwise.rescale(centred, 1, -mean(raster));
    return dot(centred, centred) / raster.shape().count();
  }

  /** The least value that is not NaN. */
  public static double min(Raster raster) {
    return -largest(raster, -1);
  }

  /** The greatest value that is not NaN. */
  public static double max(Raster raster) {
    return largest(raster, 1);
  }

  private static double largest(Raster raster, float sign) {
    float largest = Float.NEGATIVE_INFINITY;
    for (float[] row : raster.rows()) {
      for (float value : row) {
        if (sign * value > largest) {
          largest = sign * value;
        }
      }
    }
    return largest;
  }

  /** The least or greatest value in the square around each pixel of a plane. */
  public static Raster localExtreme(Raster plane, int radius, DoubleBinaryOperator pick) {
    Raster padded = Border.REPLICATE.pad(plane, radius);
    return Raster.generate(
        plane.shape(),
        (x, y) -> {
          double value = plane.get(x, y);
          for (int j = y; j <= y + 2 * radius; j++) {
            for (int i = x; i <= x + 2 * radius; i++) {
              value = pick.applyAsDouble(value, padded.get(i, j));
            }
          }
          return value;
        });
  }

  /** A quantile of the finite values, taken from an even sample if the raster is large. */
  public static double quantile(Raster raster, double share) {
    return quantiles(raster, share)[0];
  }

  /** Several quantiles for the price of one. */
  public static double[] quantiles(Raster raster, double... shares) {
    double[] sorted = sample(raster);
    Arrays.sort(sorted);
    return Arrays.stream(shares).map(share -> ofSorted(sorted, share)).toArray();
  }

  /** A quantile, interpolated between neighbours; NaN if there are no values. */
  public static double quantile(double[] values, double share) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    return ofSorted(sorted, share);
  }

  private static double ofSorted(double[] sorted, double share) {
    if (sorted.length == 0) {
      return Double.NaN;
    }
    double position = share * (sorted.length - 1);
    int below = (int) position;
    int above = Math.min(below + 1, sorted.length - 1);
    return sorted[below] + (position - below) * (sorted[above] - sorted[below]);
  }

  public static double median(double[] values) {
    return quantile(values, 0.5);
  }

  /** The standard deviation of zero-mean residuals, unmoved by outliers. */
  public static double robustSigma(Raster residual) {
    double[] values = sample(residual);
    Arrays.setAll(values, i -> Math.abs(values[i]));
    return MAD_TO_SIGMA * median(values);
  }

  /**
   * The level at which the lowest values gather. A low quantile lies below it, by their noise.
   *
   * @param start such a quantile
   */
  public static double floor(Raster raster, double start, double noise) {
    double[] values = sample(raster);
    double level = start;
    for (int round = 0; round < 10; round++) {
      double limit = level + 2 * noise;
      level = Arrays.stream(values).filter(value -> value <= limit).average().orElse(start);
    }
    return level;
  }

  private static double[] sample(Raster raster) {
    int step = (int) (raster.shape().count() / MOST_SAMPLES) + 1;
    double[] values = new double[raster.shape().rows() * (raster.width() / step + 1)];
    int count = 0;
    for (int r = 0; r < raster.shape().rows(); r++) {
      float[] row = raster.row(r);
      for (int x = r % step; x < row.length; x += step) {
        if (Float.isFinite(row[x])) {
          values[count++] = row[x];
        }
      }
    }
    return Arrays.copyOf(values, count);
  }
}
