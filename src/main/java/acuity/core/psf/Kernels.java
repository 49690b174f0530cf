package acuity.core.psf;

import acuity.core.image.Border;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Region;
import acuity.core.image.Shape;
import acuity.core.image.Statistics;
import acuity.core.task.BadInputException;
import java.util.Arrays;

/** Operations on convolution kernels, which are centred at {@code size / 2}. */
public final class Kernels {
  /** A position relative to a kernel's centre, or a displacement, in pixels. */
  public record Offset(double x, double y) {}

  private Kernels() {}

  /** The kernel that changes nothing. */
  public static Raster delta(Shape shape) {
    Raster delta = new Raster(shape);
    delta.row(shape.height() / 2, shape.depth() / 2)[shape.width() / 2] = 1;
    return delta;
  }

  /** A copy with sum 1. Refuses a kernel that cannot be a PSF. */
  public static Raster normalised(Raster kernel) {
    double sum = Statistics.sum(kernel);
    if (!Double.isFinite(sum)) {
      throw new BadInputException("The PSF holds NaN or infinite values. Replace them by zero.");
    }
    if (sum <= 0) {
      throw new BadInputException(
          "The PSF's values add up to zero or less. Give a PSF that is bright on a dark ground.");
    }
    return Pointwise.map(kernel, value -> value / sum);
  }

  /** An estimate made into a PSF: without negative taps, and a delta if nothing else is left. */
  public static Raster cleaned(Raster estimate) {
    Raster kernel = Pointwise.map(estimate, tap -> tap > 0 && Double.isFinite(tap) ? tap : 0);
    return Statistics.sum(kernel) > 0 ? normalised(kernel) : delta(kernel.shape());
  }

  /** A copy padded or cropped around its centre. */
  public static Raster resized(Raster kernel, Shape shape) {
    return Border.ZERO.crop(kernel, Region.centred(shape, kernel.shape()));
  }

  /** A copy moved right and down by whole pixels. */
  public static Raster moved(Raster kernel, int dx, int dy) {
    return Border.ZERO.crop(kernel, Region.of(kernel.shape()).moved(-dx, -dy));
  }

  /** A copy with the order of all taps reversed. The centre of an even size moves by a pixel. */
  public static Raster reversed(Raster kernel) {
    double[] taps = kernel.toArray();
    double[] reversed = new double[taps.length];
    Arrays.setAll(reversed, i -> taps[taps.length - 1 - i]);
    return Raster.of(kernel.shape(), reversed);
  }

  /** The smallest odd shape around the centre that holds all taps above a share of the peak. */
  public static Shape extent(Raster kernel, double share) {
    double least = share * Statistics.max(kernel);
    int[] reach = new int[3];
    for (int r = 0; r < kernel.shape().rows(); r++) {
      for (int x = 0; x < kernel.width(); x++) {
        if (kernel.get(x, r) > least) {
          reach[0] = Math.max(reach[0], Math.abs(x - kernel.width() / 2));
          reach[1] = Math.max(reach[1], Math.abs(r % kernel.height() - kernel.height() / 2));
          reach[2] = Math.max(reach[2], Math.abs(r / kernel.height() - kernel.depth() / 2));
        }
      }
    }
    return new Shape(2 * reach[0] + 1, 2 * reach[1] + 1, 2 * reach[2] + 1);
  }

  /** The centre of mass within the plane. */
  public static Offset centroid(Raster kernel) {
    return new Offset(moment(kernel, (x, y) -> x), moment(kernel, (x, y) -> y));
  }

  /** The root-mean-square distance of the mass from its centroid, within the plane. */
  public static double spread(Raster kernel) {
    Offset mean = centroid(kernel);
    double square = moment(kernel, (x, y) -> Math.pow(x - mean.x(), 2) + Math.pow(y - mean.y(), 2));
    return Math.sqrt(Math.max(0, square));
  }

  private static double moment(Raster kernel, Raster.Formula term) {
    double sum = 0;
    for (int r = 0; r < kernel.shape().rows(); r++) {
      int y = r % kernel.height() - kernel.height() / 2;
      for (int x = 0; x < kernel.width(); x++) {
        sum += kernel.get(x, r) * term.at(x - kernel.width() / 2, y);
      }
    }
    return sum / Statistics.sum(kernel);
  }
}
