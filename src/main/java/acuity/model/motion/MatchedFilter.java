package acuity.model.motion;

import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Statistics;

/**
 * The filter under which a least-squares fit to a template is the most precise. It whitens the
 * noise, and drops the frequencies at which the template is mostly noise, pattern or shading.
 */
final class MatchedFilter {
  private static final double LEAST_SHARED = 0.01;

  private final Spectra spectra;
  private final Raster filter;
  private final double shared;
  private final double wavelength;

  /**
   * Weighs four power spectra.
   *
   * @param seen that of the template's slopes
   * @param chance the part of it that is noise
   * @param residual that of a frame's residual
   * @param pattern that of the sensor's pattern
   */
  MatchedFilter(Spectra spectra, Raster seen, Raster chance, Raster residual, Raster pattern) {
    this.spectra = spectra;
    Raster noise = spectra.withPeaks(residual);
    Pointwise.addScaled(noise, 1, pattern);
    Raster doubt = Pointwise.map(spectra.luck(), spectra.ofSlopes(chance), (a, b) -> (1 + a) * b);
    Pointwise.addScaled(doubt, 1, pattern);
    Raster known =
        Pointwise.map(
            doubt, spectra.ofSlopes(seen), (lost, all) -> Math.max(1e-5, 1 - lost / (all + 1e-30)));
    Raster weight = spectra.highPass(Shading.SIGMA);
    Pointwise.multiply(weight, weight);
    Pointwise.multiply(weight, known);
    Pointwise.divide(weight, noise);
    filter = Pointwise.map(weight, Math::sqrt);
    double all = Statistics.dot(weight, seen) + Double.MIN_NORMAL;
    shared = Math.max(LEAST_SHARED, 1 - Statistics.dot(weight, chance) / all);
    wavelength = 2 * Math.PI * Math.sqrt(Statistics.dot(weight, spectra.ofSlopes(seen)) / all);
  }

  /** The share of the filtered slopes' energy that is not noise. */
  double shared() {
    return shared;
  }

  /** The usual wavelength of what passes, in pixels. */
  double wavelength() {
    return wavelength;
  }

  Raster apply(Raster image) {
    return spectra.filtered(image, filter);
  }
}
