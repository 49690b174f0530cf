package acuity.auto.photo;

import acuity.core.fourier.Canvas;
import acuity.core.fourier.Fft;
import acuity.core.fourier.Spectrum;
import acuity.core.image.Border;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.core.image.Statistics;
import acuity.core.image.Taper;
import acuity.core.operator.AxisMap;
import acuity.core.operator.Separable;
import acuity.core.psf.Kernels;
import acuity.model.blur.SpectrumCells;
import acuity.model.measure.LocalContrast;

/**
 * Judges PSFs by how well a patch can be foretold through them.
 *
 * <p>The patch is deconvolved, and its faint gradients are shrunk. Then the part of the result that
 * merely copies the data is taken out, as in vector approximate message passing (Rangan, Schniter
 * and Fletcher 2019). What is left knows only what a scene of sparse edges implies, so blurring it
 * again predicts the patch without having seen its noise. The cost is the likelihood of that
 * prediction's error. Both a PSF's weak frequencies and its phases must be right to lower it.
 *
 * <p>This class holds what all PSFs share; a {@link Prediction} follows one.
 */
final class Forecast {
  static final int RINGS = 10;
  static final int SECTORS = 6;

  /** Below this gradient power lies shading, which tells nothing of a PSF. */
  private static final double SHADING = 0.01;

  private static final double TAPER = 0.11;
  private static final int SLACK = 7;

  // All parts of the patch count nearly alike, so that a few lights cannot decide.
  private static final double CONTRAST_REACH = 8;
  private static final double LEAST_CONTRAST = 0.05;
  private static final double EVENNESS = 0.9;
  private static final double DISTRUST = 0.95;
  private static final double GLOW = 6;

  /** What a forecast is for. */
  enum Use {
    /** Comparing unlike PSFs needs the most from strong edges. */
    JUDGING(0.12, 0, 2),
    /** Fitting the taps needs the truest scene. */
    REFINING(0.2, 1 / 3.0, 0.5);

    /** The least noise, as a share of the root-mean-square gradient; it forgives small misfits. */
    private final double misfit;

    /** The weight of each neighbour in a gradient's energy, along each axis. */
    private final double pooling;

    /** Gradients with this share of the mean energy are halved. */
    private final double faint;

    Use(double misfit, double pooling, double faint) {
      this.misfit = misfit;
      this.pooling = pooling;
      this.faint = faint;
    }
  }

  final Patch patch;
  final Fft fft;
  final WeightedSteps steps;

  /** The spectrum of the patch on the canvas, and the power of its weighted gradient. */
  final Spectrum data;

  final Raster dataPower;

  // Filters: the power of the gradient and of the noise in it, 0 for shading, and the band's index.
  final Raster gradientPower;
  final Raster noise;
  final Raster counted;
  final Raster bands;

  private final Use use;
  private final Raster contrast;
  private final Raster shares;

  /** Forecasts through PSFs of a side up to {@code largest}. */
  Forecast(Patch patch, int largest, Use use) {
    this.patch = patch;
    this.use = use;
    fft = Fft.atLeast(patch.shape().grownBy(new Shape(largest + SLACK, largest + SLACK)));
    gradientPower = Spectrum.gradientPower(fft.shape());
    Pointwise.clamp(gradientPower, 1e-7, Float.MAX_VALUE);
    counted = Pointwise.map(gradientPower, power -> power < SHADING ? 0 : 1);
    noise = gradientPower.copy();
    double energy = Statistics.mean(LocalContrast.energy(patch.plane()));
    Pointwise.scale(noise, patch.noise() * patch.noise() + use.misfit * use.misfit * energy);
    bands =
        Spectrum.filter(
            fft.shape(), (fx, fy, fz) -> SpectrumCells.band(fx, fy, fz, RINGS, SECTORS));

    Raster local = LocalContrast.of(patch.plane(), CONTRAST_REACH, LEAST_CONTRAST, EVENNESS);
    contrast = onCanvas(local);
    Raster weights =
        Pointwise.map(patch.trust(DISTRUST, GLOW), local, (trust, c) -> trust / Math.sqrt(c));
    Pointwise.multiply(weights, Taper.window(patch.shape(), TAPER));
    Pointwise.scale(weights, 1 / Statistics.norm(weights));
    steps = new WeightedSteps(fft, weights);
    shares = Pointwise.map(steps.weights(), contrast, (weight, c) -> weight * weight * c);
    Pointwise.scale(shares, 1 / Statistics.sum(shares));

    Raster canvas = onCanvas(patch.plane());
    data = fft.forward(canvas);
    dataPower = WeightedSteps.power(steps.spectra(canvas));
  }

  private Raster onCanvas(Raster plane) {
    Raster canvas = new Raster(fft.shape());
    Canvas.extend(plane, canvas);
    return canvas;
  }

  /** The negative log-likelihood of the patch under a PSF, per frequency. */
  double cost(Raster psf) {
    return new Prediction(this, psf).cost();
  }

  /** The cost of the PSF that a sharp photograph would have. */
  double costIfSharp() {
    return cost(Separable.smooth(Kernels.delta(new Shape(7, 7)), PhotoRestoration.USUAL_SOFTNESS));
  }

  /** Takes faint gradients out of a noisy scene, so far that it no longer follows its noise. */
  void imply(Spectrum scene) {
    Raster image = fft.inverse(scene.copy());
    Raster own = LocalContrast.energy(image);
    Pointwise.divide(own, contrast);
    double[] taps = {use.pooling, 1 - 2 * use.pooling, use.pooling};
    Raster factors =
        use.pooling == 0
            ? own.copy()
            : new Separable(
                    AxisMap.filter(own.width(), taps, Border.MIRROR),
                    AxisMap.filter(own.height(), taps, Border.MIRROR))
                .apply(own);
    double faint = use.faint * Statistics.dot(factors, shares) + 1e-20;
    Pointwise.rescale(factors, 1 / faint, 1);
    Pointwise.invert(factors);

    // The mean derivative of what is taken out, with respect to the noisy gradient.
    Pointwise.multiply(own, factors);
    Pointwise.rescale(own, -taps[1] * taps[1] / faint, 1);
    Pointwise.multiply(own, factors);
    double slope = Statistics.dot(shares, own);

    Spectrum removed = fft.forward(steps.pulledBack(image, factors));
    removed.divide(gradientPower);
    removed.real().set(0, 0, 0);
    scene.addScaled(-1 / slope, removed);
  }
}
