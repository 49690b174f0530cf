package acuity.model.noise;

import acuity.core.image.IntensityRange;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Statistics;

/**
 * The noise of one channel: its variance is {@code sigma^2 + gain (value - level)}.
 *
 * @param level the channel's mean
 * @param sigma the deviation at that level; 0 if no noise was seen
 * @param gain the intensity of one photon; 0 if the noise does not depend on the signal
 * @param spectrum the noise's colour, with unit variance
 * @param saturation pixels of this value were clipped, so they only bound the truth; or infinity
 */
public record NoiseModel(
    double level, double sigma, double gain, NoiseSpectrum spectrum, double saturation) {
  /** The line is not trusted below this share of the variance at the mean level. */
  private static final double LEAST_VARIANCE = 0.05;

  /** Anscombe's offset, in photons. */
  private static final double OFFSET = 3.0 / 8;

  private static final double ROOT_OFFSET = Math.sqrt(OFFSET);

  /** What to assume of the noise. */
  public enum Kind {
    /** Tests for both a dependence on the signal and a correlation. */
    AUTO,
    GAUSSIAN,
    POISSON_GAUSSIAN,
    CORRELATED
  }

  /** White noise that is never clipped. */
  public static NoiseModel white(double level, double sigma, double gain) {
    return new NoiseModel(level, sigma, gain, NoiseSpectrum.WHITE, Double.POSITIVE_INFINITY);
  }

  /** The variance of a pixel whose expected value is given. */
  public double variance(double intensity) {
    return Math.max(LEAST_VARIANCE * sigma * sigma, sigma * sigma + gain * (intensity - level));
  }

  /** The same levels in another colour, which is brought to unit variance. */
  NoiseModel withSpectrum(NoiseSpectrum colour) {
    return new NoiseModel(level, sigma, gain, colour.times(1 / colour.variance()), saturation);
  }

  NoiseModel clippedAt(double value) {
    return new NoiseModel(level, sigma, gain, spectrum, value);
  }

  /** Whether a deviation is lost in the rounding of an image's contrast. */
  public static boolean isNegligible(double sigma, Raster image) {
    double contrast = Statistics.max(image) - Statistics.min(image);
    return !(contrast > 0 && sigma > 1e-7 * contrast);
  }

  public boolean isCorrelated() {
    return !spectrum.isWhite();
  }

  /** The model in the units of the data, if it was fitted to values normalised by a range. */
  public NoiseModel restored(IntensityRange range) {
    return new NoiseModel(
        range.low() + range.span() * level,
        range.span() * sigma,
        range.span() * gain,
        spectrum,
        range.low() + range.span() * saturation);
  }

  /** The same noise, made stronger or weaker. */
  public NoiseModel withSigma(double deviation) {
    double ratio = sigma > 0 ? deviation / sigma : 0;
    return new NoiseModel(level, deviation, gain * ratio * ratio, spectrum, saturation);
  }

  /** The noise of the means of 2 by 2 pixels. */
  public NoiseModel binned() {
    NoiseSpectrum coarse = spectrum.binned();
    return withSigma(sigma * Math.sqrt(coarse.variance())).withSpectrum(coarse);
  }

  /** A copy whose noise has unit variance everywhere: the generalised Anscombe transform. */
  public Raster stabilise(Raster image) {
    if (gain == 0) {
      return new IntensityRange(level, sigma).normalise(image);
    }
    return Pointwise.map(
        image,
        value -> {
          double count = (value - darkLevel()) / gain;
          // The tangent continues the root, so that nothing below the fitted dark level is lost.
          return count > 0 ? 2 * Math.sqrt(count + OFFSET) : 2 * ROOT_OFFSET + count / ROOT_OFFSET;
        });
  }

  /** Undoes {@link #stabilise} for a denoised image, without biasing its mean. */
  public Raster restore(Raster denoised) {
    return gain == 0
        ? new IntensityRange(level, sigma).restore(denoised)
        : Pointwise.map(denoised, value -> darkLevel() + gain * expectedCount(value));
  }

  private double darkLevel() {
    return level - sigma * sigma / gain;
  }

  /** Mäkitalo and Foi's closed form of the unbiased inverse. */
  private static double expectedCount(double root) {
    if (root < 2 * ROOT_OFFSET) {
      return (root - 2 * ROOT_OFFSET) * ROOT_OFFSET;
    }
    double correction = ROOT_OFFSET / 2 + (1.25 * ROOT_OFFSET / root - 11.0 / 8) / root;
    return root * root / 4 + correction / root - 1.0 / 8;
  }
}
