package acuity.auto.photo;

import acuity.core.fourier.Fft;
import acuity.core.fourier.Spectrum;
import acuity.core.image.Border;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Statistics;
import acuity.core.psf.Kernels;
import acuity.model.blur.SpectrumCells;
import acuity.model.burst.PsfDescent;
import java.util.Arrays;
import java.util.List;

/** What a {@link Forecast} expects of its patch through one PSF. */
final class Prediction {
  private static final int BANDS = Forecast.RINGS * Forecast.SECTORS;

  // The PSF's error, as shares of its own energy.
  private static final double LEAST_ERROR = 1e-3;
  private static final double MOST_ERROR = 0.5;

  private final Forecast forecast;
  private final Fft fft;
  private final SpectrumCells.Floor floor;

  /** The patch, completed beyond its borders. */
  private final Spectrum data;

  private Raster psf;
  private Spectrum transfer;
  private Raster passed;
  private Spectrum scene;

  // The weighted gradient of the prediction's error, and its power.
  private List<Spectrum> errors = List.of();
  private Raster errorPower;

  // The power of the gradient in what is not foretold: of the scene, and of the patch.
  private final Raster unknown;
  private final Raster expected;

  Prediction(Forecast forecast, Raster start) {
    this.forecast = forecast;
    fft = forecast.fft;
    data = forecast.data.copy();
    errorPower = forecast.dataPower;
    unknown = new Raster(errorPower.shape());
    expected = new Raster(errorPower.shape());
    scene = new Spectrum(fft.shape());
    psf = start;
    transfer = fft.transfer(psf);
    passed = transfer.power();
    SpectrumCells cells = cells();
    double energy = Statistics.dot(psf, psf);
    floor = cells.floor(LEAST_ERROR * energy, MOST_ERROR * energy);
    expect(cells);
    complete();
    foretell();
    foretell();
  }

  /** The negative log-likelihood of the patch, per frequency. */
  double cost() {
    Raster terms =
        Pointwise.map(errorPower, expected, (seen, power) -> Math.log(power) + seen / power);
    return Statistics.dot(terms, forecast.counted) / terms.shape().count();
  }

  private SpectrumCells cells() {
    return new SpectrumCells(errorPower, passed, forecast.noise, forecast.bands, BANDS);
  }

  private void expect(SpectrumCells cells) {
    double[] powers = new double[BANDS];
    Arrays.setAll(powers, band -> cells.scene(band, floor) + 1e-20);
    unknown.copyFrom(Pointwise.map(forecast.bands, band -> powers[(int) band]));
    Pointwise.combine(expected, floor.error(), unknown, floor.noise(), forecast.noise);
    Pointwise.addProduct(expected, passed, unknown);
  }

  private Raster gain() {
    Raster gain = unknown.copy();
    Pointwise.divide(gain, expected);
    return gain;
  }

  private Spectrum blurred(Spectrum image) {
    Spectrum blurred = image.copy();
    blurred.multiply(transfer);
    return blurred;
  }

  private Spectrum error() {
    Spectrum error = data.copy();
    error.addScaled(-1, blurred(scene));
    return error;
  }

  /** The scene plus a multiple of what Wiener's filter finds in the error. */
  private Spectrum deconvolved(double factor) {
    Spectrum found = error();
    found.multiplyConjugate(transfer);
    found.multiply(gain());
    found.scale(factor);
    found.addScaled(1, scene);
    return found;
  }

  private void complete() {
    Raster canvas = fft.inverse(blurred(deconvolved(1)));
    Border.paste(forecast.patch.plane(), canvas, 0, 0, 0);
    fft.forward(canvas, data);
  }

  private void foretell() {
    complete();
    // The filter finds only this share of what the scene lacks.
    Raster found = gain();
    Pointwise.multiply(found, passed);
    double share = Statistics.dot(found, unknown) / Statistics.sum(unknown);
    scene = deconvolved(1 / Math.max(share, 1e-3));
    forecast.imply(scene);
    matchContrast();
    errors = forecast.steps.spectra(fft.inverse(error()));
    errorPower = WeightedSteps.power(errors);
    expect(cells());
  }

  /** Scales each ring to fit the data, since no scene has quite the spectrum of sparse edges. */
  private void matchContrast() {
    Spectrum predicted = blurred(scene);
    Spectrum cross = data.copy();
    cross.multiplyConjugate(predicted);
    Raster power = predicted.power();
    double[] above = new double[Forecast.RINGS];
    double[] below = new double[Forecast.RINGS];
    for (int r = 0; r < power.height(); r++) {
      for (int x = 0; x < power.width(); x++) {
        int ring = (int) forecast.bands.get(x, r) / Forecast.SECTORS;
        float weight =
            forecast.counted.get(x, r) * forecast.gradientPower.get(x, r) / expected.get(x, r);
        above[ring] += weight * cross.real().get(x, r);
        below[ring] += weight * power.get(x, r);
      }
    }
    Arrays.setAll(above, ring -> below[ring] > 0 ? above[ring] / below[ring] : 1);
    scene.multiply(Pointwise.map(forecast.bands, band -> above[(int) band / Forecast.SECTORS]));
  }

  /**
   * A PSF of lower cost, by steps of Fisher's scoring. Zero taps stay zero: the forecast knows a
   * PSF's fine structure better than the edges do, but would spread a haze around it.
   */
  Raster refined(int rounds) {
    Raster support = psf;
    for (int round = 0; round < rounds; round++) {
      if (round > 0) {
        expect(cells());
        foretell();
      }
      List<Spectrum> known = forecast.steps.spectra(fft.inverse(scene.copy()));
      Spectrum descent = new Spectrum(fft.shape());
      descent.addConjugateProduct(errors.get(0), known.get(0));
      descent.addConjugateProduct(errors.get(1), known.get(1));
      descent.divide(expected);
      descent.real().set(0, 0, 0);

      Raster gain = gain();
      Raster curvature = WeightedSteps.power(known);
      Pointwise.divide(curvature, expected);
      Pointwise.addScaled(curvature, 1, Pointwise.map(passed, gain, (h, g) -> h * g * g));
      // Where the error is stronger than expected, the PSF should pass more.
      Raster growth = Pointwise.map(errorPower, expected, (seen, power) -> seen / power - 1);
      Pointwise.multiply(growth, gain);
      growth.set(0, 0, 0);
      curvature.set(0, 0, curvature.get(0, 1));
      Pointwise.addScaled(growth, 1, curvature);
      Spectrum target = transfer.copy();
      target.multiply(growth);
      target.addScaled(1, descent);

      PsfDescent solver = new PsfDescent(fft, curvature, psf.shape());
      Raster pull =
          Pointwise.map(solver.target(target), support, (value, tap) -> tap > 0 ? value : -1e20);
      psf = Kernels.cleaned(solver.descend(psf, pull));
      transfer = fft.transfer(psf);
      passed = transfer.power();
    }
    return psf;
  }
}
