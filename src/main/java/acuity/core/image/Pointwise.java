package acuity.core.image;

import acuity.core.task.Parallel;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntConsumer;

/**
 * Pixel-by-pixel arithmetic on all cores. Methods without a result change their first argument and
 * allocate no image, so they suit iterations; the others return a new raster.
 */
public final class Pointwise {
  private Pointwise() {}

  /** Runs a light task for the index of each row of a raster. */
  public static void forRows(Raster raster, IntConsumer task) {
    Parallel.forEach(raster.shape().rows(), raster.width(), task);
  }

  /** {@code target += factor * source}. */
  public static void addScaled(Raster target, double factor, Raster source) {
    target.requireShapeOf(source);
    forRows(target, r -> Rows.addScaled(target.row(r), (float) factor, source.row(r)));
  }

  /** {@code target = p * a + q * b}. The target may be one of the sources. */
  public static void combine(Raster target, double p, Raster a, double q, Raster b) {
    target.requireShapeOf(a);
    target.requireShapeOf(b);
    forRows(target, r -> Rows.combine(target.row(r), (float) p, a.row(r), (float) q, b.row(r)));
  }

  /** {@code target *= factor}. */
  public static void multiply(Raster target, Raster factor) {
    target.requireShapeOf(factor);
    forRows(target, r -> Rows.multiply(target.row(r), target.row(r), factor.row(r)));
  }

  /** {@code target /= divisor}. */
  public static void divide(Raster target, Raster divisor) {
    target.requireShapeOf(divisor);
    forRows(target, r -> Rows.divide(target.row(r), target.row(r), divisor.row(r)));
  }

  /** {@code target = 1 / target}. */
  public static void invert(Raster target) {
    forRows(target, r -> Rows.invert(target.row(r)));
  }

  /** {@code target += a * b}. */
  public static void addProduct(Raster target, Raster a, Raster b) {
    target.requireShapeOf(a);
    target.requireShapeOf(b);
    forRows(target, r -> Rows.addProduct(target.row(r), a.row(r), b.row(r)));
  }

  public static void scale(Raster target, double factor) {
    rescale(target, factor, 0);
  }

  /** {@code target = factor * target + offset}. */
  public static void rescale(Raster target, double factor, double offset) {
    forRows(target, r -> Rows.rescale(target.row(r), (float) factor, (float) offset));
  }

  public static void clamp(Raster target, double low, double high) {
    forRows(target, r -> Rows.clamp(target.row(r), (float) low, (float) high));
  }

  /** A new raster holding {@code a - b}. */
  public static Raster difference(Raster a, Raster b) {
    Raster difference = new Raster(a.shape());
    combine(difference, 1, a, -1, b);
    return difference;
  }

  /** A new raster holding the mean of several. */
  public static Raster mean(List<Raster> rasters) {
    Raster mean = rasters.get(0).copy();
    for (int i = 1; i < rasters.size(); i++) {
      combine(mean, i / (i + 1.0), mean, 1 / (i + 1.0), rasters.get(i));
    }
    return mean;
  }

  /** A new raster holding a function of each pixel. Not vectorised. */
  public static Raster map(Raster source, DoubleUnaryOperator function) {
    return map(source, source, (value, unused) -> function.applyAsDouble(value));
  }

  /** A new raster holding a function of each pair of pixels. Not vectorised. */
  public static Raster map(Raster a, Raster b, DoubleBinaryOperator function) {
    a.requireShapeOf(b);
    Raster result = new Raster(a.shape());
    Parallel.forEach(
        a.shape().rows(),
        8L * a.width(),
        r -> {
          float[] first = a.row(r);
          float[] second = b.row(r);
          float[] out = result.row(r);
          for (int x = 0; x < out.length; x++) {
            out[x] = (float) function.applyAsDouble(first[x], second[x]);
          }
        });
    return result;
  }
}
