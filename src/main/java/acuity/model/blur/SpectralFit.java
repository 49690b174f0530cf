package acuity.model.blur;

import acuity.core.fourier.Fft;
import acuity.core.fourier.Spectrum;
import acuity.core.image.Border;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Statistics;
import acuity.core.image.Taper;
import acuity.core.image.TexturedWindow;
import acuity.core.operator.Difference;
import acuity.model.noise.NoiseLevel;
import acuity.model.noise.NoiseSpectrum;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Explains the power spectrum of a blurred window as {@code S (|H|^2 + error) + noise^2}.
 *
 * <p>The scene's spectrum S is free in each ring and sector. Where the PSF nearly cancels a
 * frequency and the data do not, the PSF is inexact; {@code error} is the energy of that misfit.
 */
public final class SpectralFit {
  private static final int GRADIENT_WINDOW = 256;
  private static final int RINGS = 14;

  /** The innermost rings hold too few frequencies to judge by. */
  private static final int COARSE_RINGS = 4;

  private static final int SECTORS = 6;

  private static final double LEAST_ERROR = 1e-6;

  /** Frequencies count for the scene while the PSF passes more than about this share of power. */
  private static final double PASSBAND = 0.03;

  /** The gain in log-likelihood per frequency that an error must bring to be believed. */
  private static final double SIGNIFICANT = 0.002;

  private final SpectrumCells cells;

  /** A fit for white noise. */
  public SpectralFit(Raster window, Raster psf, double noise) {
    this(window, psf, noise, NoiseSpectrum.WHITE);
  }

  public SpectralFit(Raster window, Raster psf, double noise, NoiseSpectrum colour) {
    Fft fft = Fft.atLeast(window.shape());
    Raster taper = Taper.window(window.shape(), Taper.HANN);
    Raster power = new Raster(Spectrum.layout(fft.shape()));
    for (Difference axis : Difference.gradient(window.shape())) {
      Raster steps = axis.apply(window);
      Pointwise.multiply(steps, taper);
      Pointwise.addScaled(power, 1 / Statistics.dot(taper, taper), fft.forward(steps).power());
    }
    Raster passed = tapered(fft.transfer(psf).power(), taper, fft);
    Raster gain = Spectrum.gradientPower(fft.shape());
    if (!colour.isWhite()) {
      Pointwise.multiply(gain, colour.power(fft.shape()));
    }
    Pointwise.scale(gain, noise * noise);
    Raster band =
        Spectrum.filter(
            fft.shape(), (fx, fy, fz) -> SpectrumCells.band(fx, fy, fz, RINGS, SECTORS));
    cells = new SpectrumCells(power, passed, gain, band, RINGS * SECTORS);
  }

  /** The noise of a window as its spectrum holds it: averaged with the weights of the taper. */
  public static double noiseUnderTaper(Raster window) {
    Raster faded = Taper.window(window.shape(), Taper.HANN);
    double scale = Statistics.rms(faded);
    Pointwise.multiply(faded, window);
    return NoiseLevel.average(faded) / scale;
  }

  /** The power as the taper's leakage shows it, which would otherwise pass for an error. */
  private static Raster tapered(Raster power, Raster taper, Fft fft) {
    Raster lags = autocorrelation(power, fft);
    Pointwise.multiply(lags, autocorrelation(fft.forward(taper).power(), fft));
    Pointwise.scale(lags, 1 / Statistics.dot(taper, taper));
    return fft.forward(lags).real();
  }

  private static Raster autocorrelation(Raster power, Fft fft) {
    Spectrum spectrum = new Spectrum(fft.shape());
    spectrum.real().copyFrom(power);
    return fft.inverse(spectrum);
  }

  /** The mean square of the sharp scene's gradient, judged from the PSF's passband. */
  public double gradientVariance() {
    double signal = 0;
    double expected = 0;
    for (int band = 0; band < RINGS * SECTORS; band++) {
      for (SpectrumCells.Cell cell : cells.cells(band)) {
        double passed = cell.passed / Math.max(1, cell.count);
        double trust = passed / Math.pow(passed + PASSBAND, 2);
        signal += trust * (cell.power - cell.noise);
        expected += trust * cell.passed;
      }
    }
    return signal > 0 ? signal / expected : 0;
  }

  /** The least energy of the PSF's error that explains the spectrum about as well as any. */
  public double psfError() {
    double[] errors = DoubleStream.iterate(LEAST_ERROR, e -> e < 1, e -> 1.4 * e).toArray();
    double[] costs = Arrays.stream(errors).map(this::cost).toArray();
    double least = Arrays.stream(costs).min().orElseThrow();
    if (!(costs[0] > least + SIGNIFICANT)) {
      return 0;
    }
    return errors[
        IntStream.range(0, costs.length).filter(i -> costs[i] == least).min().orElseThrow()];
  }

  /**
   * How far the scene's power would have to rise again at the finest detail above the noise. That
   * of real scenes falls or stays level, so a large value means that the PSF is too wide.
   */
  public double fineExcess(double error) {
    double least = Double.POSITIVE_INFINITY;
    double last = 0;
    for (int ring = COARSE_RINGS; ring < RINGS; ring++) {
      double signal = 0;
      double noise = 0;
      double expected = 0;
      for (int sector = 0; sector < SECTORS; sector++) {
        for (SpectrumCells.Cell cell : cells.cells(ring * SECTORS + sector)) {
          signal += cell.power - cell.noise;
          noise += cell.noise;
          expected += (cell.passed / Math.max(1, cell.count) + error) * cell.noise;
        }
      }
      if (signal > noise) {
        last = signal / expected;
        least = Math.min(least, last);
      }
    }
    return last / least;
  }

  /** The negative log-likelihood per frequency for an error, at the best scene spectrum. */
  public double cost(double error) {
    return cells.cost(new SpectrumCells.Floor(error, 1));
  }

  /**
   * The weight of the squared gradient in a Wiener filter, for a scene whose gradient is white.
   *
   * @param frame normalised and without gaps
   */
  public static double gradientWeight(Raster frame, Raster psf, double noise) {
    Raster window = Border.ZERO.crop(frame, TexturedWindow.of(frame, GRADIENT_WINDOW));
    // A small window may show no gradient above its noise, which must not flatten the scene.
    double least = Math.max(1e-4, noise * noise);
    return 2
        * noise
        * noise
        / Math.max(least, new SpectralFit(window, psf, noise).gradientVariance());
  }
}
