package acuity.model.optics;

import acuity.core.image.Binomial;
import acuity.core.image.Missing;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Statistics;
import acuity.core.psf.Kernels;
import acuity.core.task.Parallel;
import java.util.Arrays;

/**
 * A PSF as a camera gave it, without the camera's offset and without negative noise.
 *
 * @param psf with sum 1
 * @param offset what was subtracted, in the units of the given image; 0 for nothing
 * @param negative the share of the light that lay below zero after that
 */
public record MeasuredPsf(Raster psf, double offset, double negative) {
  /** A smaller kernel is all core, and shows no ground. */
  private static final int LEAST_SIDE = 9;

  /** A floor with less of the light than this does no harm, and may be the PSF's own. */
  private static final double LEAST_SHARE = 0.02;

  /** An offset is flat within this share of itself, or within the noise. A PSF's skirts slope. */
  private static final double FLAT = 0.02;

  private static final int SMOOTHINGS = 2;

  /** The share of white noise that the smoothing leaves. */
  private static final double NOISE_LEFT = 0.27;

  /** Cleans a kernel, or refuses one that cannot be a PSF. */
  public static MeasuredPsf of(Raster given) {
    if (given.shape().shortSide() < LEAST_SIDE || Missing.any(given)) {
      return withoutNegatives(given, given, 0);
    }
    Raster smooth =
        Raster.stack(
            Parallel.map(given.depth(), z -> Binomial.smoothed(given.plane(z), SMOOTHINGS)));
    double[] low = Statistics.quantiles(smooth, 0.01, 0.1);
    Raster finest = Raster.stack(Parallel.map(given.depth(), z -> Binomial.finest(given.plane(z))));
    double noise =
        Statistics.robustSigma(
            Pointwise.map(finest, smooth, (fine, level) -> level <= low[1] ? fine : Double.NaN));
    double floor = Statistics.floor(smooth, low[0], NOISE_LEFT * noise);
    boolean isOffset =
        low[1] - low[0] <= Math.max(noise, FLAT * Math.abs(floor))
            && Math.abs(floor) > LEAST_SHARE * Math.abs(Statistics.mean(given))
            && Statistics.max(smooth) - floor > Math.max(3 * noise, FLAT * Math.abs(floor));
    if (!isOffset && Statistics.min(given) >= 0) {
      return new MeasuredPsf(Kernels.normalised(given), 0, 0);
    }
    double offset = isOffset ? floor : 0;
    // Faint skirts show only in the mean of their neighbours.
    Raster quiet =
        Pointwise.map(
            given, smooth, (own, mean) -> (mean - offset < 2 * noise ? mean : own) - offset);
    return withoutNegatives(Pointwise.map(given, value -> value - offset), quiet, offset);
  }

  private static MeasuredPsf withoutNegatives(Raster lowered, Raster quiet, double offset) {
    Raster unit = Kernels.normalised(lowered);
    double negative = Statistics.sum(Pointwise.map(unit, tap -> Math.max(0, -tap)));
    return new MeasuredPsf(negative > 0 ? nonNegative(quiet.copy()) : unit, offset, negative);
  }

  /**
   * How far the core lies from the centre along X, Y and, in a volume, Z. It is empty unless the
   * centre lies outside the core.
   */
  public double[] displacement() {
    double[] sums = new double[3];
    double[] squares = new double[3];
    double energy = Statistics.dot(psf, psf);
    for (int r = 0; r < psf.shape().rows(); r++) {
      int[] at = {0, r % psf.height() - psf.height() / 2, r / psf.height() - psf.depth() / 2};
      for (int x = 0; x < psf.width(); x++) {
        at[0] = x - psf.width() / 2;
        double weight = psf.get(x, r) / energy * psf.get(x, r);
        for (int axis = 0; axis < at.length; axis++) {
          sums[axis] += weight * at[axis];
          squares[axis] += weight * at[axis] * at[axis];
        }
      }
    }
    double[] mean = Arrays.copyOf(sums, psf.depth() > 1 ? 3 : 2);
    for (int axis = 0; axis < mean.length; axis++) {
      double spread = Math.sqrt(Math.max(0, squares[axis] - mean[axis] * mean[axis]));
      if (Math.abs(mean[axis]) > Math.max(1.5, 2 * spread)) {
        return mean;
      }
    }
    return new double[0];
  }

  /**
   * Merely cutting off the negative half of the noise would leave a false haze. So each plane is
   * lowered until it holds as much light as before the cut.
   */
  static Raster nonNegative(Raster psf) {
    for (int z = 0; z < psf.depth(); z++) {
      double[] sorted = psf.plane(z).toArray();
      Arrays.sort(sorted);
      double excess = -Arrays.stream(sorted).sum();
      double level = sorted[sorted.length - 1];
      for (int kept = 1; kept <= sorted.length; kept++) {
        double value = sorted[sorted.length - kept];
        excess += value;
        level = value > excess / kept ? excess / kept : level;
      }
      Pointwise.rescale(psf.plane(z), 1, -Math.max(0, level));
    }
    return Kernels.cleaned(psf);
  }
}
