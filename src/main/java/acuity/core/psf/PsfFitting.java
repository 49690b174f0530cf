package acuity.core.psf;

import acuity.core.image.Border;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.core.image.Statistics;
import acuity.core.operator.AxisMap;
import acuity.core.operator.Separable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Prepares a given PSF for an image: on its grid, no larger than it needs to be, with sum 1. */
public final class PsfFitting {
  /** The share of the mass that may be dropped at each side. */
  private static final double NEGLIGIBLE = 1e-6;

  /** A PSF is cut off if a slice at its end has this share of the mean slice's light. */
  private static final double CUT_OFF = 0.2;

  private PsfFitting() {}

  /**
   * A copy without empty margins, and without taps that could not link two pixels of the image. The
   * centre stays the centre.
   */
  public static Raster trimmed(Raster psf, Shape image) {
    Raster unit = Kernels.normalised(psf);
    double[] alongX = new double[unit.width()];
    double[] alongY = new double[unit.height()];
    double[] alongZ = new double[unit.depth()];
    for (int r = 0; r < unit.shape().rows(); r++) {
      for (int x = 0; x < alongX.length; x++) {
        double mass = Math.abs(unit.get(x, r));
        alongX[x] += mass;
        alongY[r % unit.height()] += mass;
        alongZ[r / unit.height()] += mass;
      }
    }
    Shape shape =
        new Shape(
            size(alongX, image.width()), size(alongY, image.height()), size(alongZ, image.depth()));
    return Kernels.normalised(Kernels.resized(folded(unit, image), shape));
  }

  /** An image of one row or column is taken to be constant across it, so that axis is summed. */
  private static Raster folded(Raster psf, Shape image) {
    IntFunction<AxisMap> sum = size -> AxisMap.binning(size, 1, size, 0);
    return image.width() > 1 && image.height() > 1
        ? psf
        : new Separable(
                image.width() > 1 ? AxisMap.identity(psf.width()) : sum.apply(psf.width()),
                image.height() > 1 ? AxisMap.identity(psf.height()) : sum.apply(psf.height()),
                psf.depth())
            .apply(psf);
  }

  private static int size(double[] profile, int imageSize) {
    int centre = profile.length / 2;
    int radius = centre;
    double dropped = 0;
    while (radius > 0) {
      dropped += profile[centre - radius];
      dropped += centre + radius < profile.length ? profile[centre + radius] : 0;
      if (dropped > 2 * NEGLIGIBLE) {
        break;
      }
      radius--;
    }
    return 2 * Math.min(radius, imageSize - 1) + 1;
  }

  /**
   * A volume whose haze fades out along Z instead of ending at its last slice, with the same sum.
   * The light of a real microscope does not end there, so the cut would show as steps in a result.
   */
  public static Raster fadedAlongZ(Raster psf) {
    int ramp = psf.depth() / 4;
    int last = psf.depth() - 1;
    double[] sums =
        IntStream.rangeClosed(0, last).mapToDouble(z -> Statistics.sum(psf.plane(z))).toArray();
    if (ramp < 2 || Math.max(sums[0], sums[last]) < CUT_OFF / psf.depth()) {
      return psf;
    }
    List<Raster> planes = new ArrayList<>();
    for (int z = -ramp; z <= last + ramp; z++) {
      int end = 2 * z < last ? 0 : last;
      int source = Math.max(0, Math.min(last, z));
      double beyond = end == 0 ? -z : z - last;
      double lost = Math.max(0, 0.5 + (beyond - 0.5) / (2 * ramp));
      Raster plane = psf.plane(source).copy();
      Pointwise.scale(
          plane, sums[source] > 0 ? 1 - lost * Math.min(1, sums[end] / sums[source]) : 0);
      planes.add(plane);
    }
    return Raster.stack(planes);
  }

  /** A copy on a grid whose pixels are the given times as large along each axis. */
  public static Raster resampled(Raster psf, double stepX, double stepY, double stepZ) {
    Raster planes =
        new Separable(along(psf.width(), stepX), along(psf.height(), stepY), psf.depth())
            .apply(psf);
    AxisMap depth = along(psf.depth(), psf.depth() > 1 ? stepZ : 1);
    return Kernels.normalised(depth.alongZ(planes));
  }

  /** Averages over each new pixel when shrinking, and interpolates linearly when enlarging. */
  private static AxisMap along(int size, double step) {
    int centre = size / 2;
    int radius = (int) Math.ceil(centre / step - 1e-6);
    double width = Math.max(1, step);
    IntToDoubleFunction position = i -> centre + (i - radius) * step;
    AxisMap.Weight overlap =
        (i, j) -> Math.min(1, (width + 1) / 2 - Math.abs(j - position.applyAsDouble(i)));
    return AxisMap.of(size, 2 * radius + 1, position, (width + 1) / 2, overlap, Border.ZERO);
  }
}
