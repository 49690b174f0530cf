package acuity.model.air;

import acuity.core.fourier.Fft;
import acuity.core.fourier.Spectrum;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;

/**
 * A scene on a periodic canvas that is nowhere darker than zero. ADMM (Boyd and others 2011) moves
 * it towards the solution of normal equations that are diagonal in the frequencies.
 */
final class PositiveScene {
  private final Fft fft;
  private final Spectrum spectrum;
  private final Spectrum dual;
  private final Raster image;

  /** Starts from a spectrum, which it keeps. */
  PositiveScene(Fft fft, Spectrum start) {
    this.fft = fft;
    spectrum = start;
    dual = new Spectrum(fft.shape());
    image = fft.inverse(start.copy());
  }

  /** The live spectrum. */
  Spectrum spectrum() {
    return spectrum;
  }

  /** The live image, as of the last step. */
  Raster image() {
    return image;
  }

  void filter(Raster response) {
    spectrum.multiply(response);
    dual.multiply(response);
  }

  /**
   * Takes steps towards {@code precision * scene = evidence}.
   *
   * @param stiffness ADMM's penalty, best near the precision of the frequencies that matter
   */
  void improve(Raster precision, Spectrum evidence, double stiffness, int steps) {
    Raster gain = precision.copy();
    Pointwise.rescale(gain, 1, stiffness);
    Pointwise.invert(gain);
    for (int step = 0; step < steps; step++) {
      spectrum.addScaled(-1, dual);
      spectrum.combine(stiffness, evidence, gain);
      dual.addScaled(1, spectrum);
      spectrum.copyFrom(dual);
      fft.inverse(spectrum, image);
      Pointwise.clamp(image, 0, Float.MAX_VALUE);
      fft.forward(image, spectrum);
      dual.addScaled(-1, spectrum);
    }
  }
}
