package acuity.auto.photo;

import acuity.core.fourier.Canvas;
import acuity.core.fourier.Fft;
import acuity.core.fourier.Spectrum;
import acuity.core.image.Border;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Region;
import acuity.core.image.Statistics;
import acuity.core.solver.BlurredFrames;
import acuity.core.solver.DataTerm;
import acuity.core.solver.EdgeSolver;
import acuity.model.burst.PsfDescent;
import acuity.model.measure.LocalContrast;
import java.util.List;

/**
 * Improves a PSF on a patch: it takes the scene with the fewest edges, fits the PSF to that, and
 * repeats. It finds a shake from afar, but which one depends on its settings, so several compete.
 *
 * @param price that of an edge, as a share of the patch's mean squared gradient
 * @param evenness from 0 to 1, as faint parts of the patch count ever more like strong ones
 * @param glow how far clipped pixels spoil the edges around them; 0 to take them as they are
 * @param spreading a penalty on strong taps, as a share of the data's pull; it saves faint parts
 */
record EdgeFit(double price, double evenness, double glow, int rounds, double spreading) {
  private static final double PRICE_PER_VARIANCE = 2;

  /** The first round pays this many times the last one's price. */
  private static final double FIRST_PRICE = 2;

  /** The penalty on the taps and on their differences, per unit of noise energy in the patch. */
  private static final double RIDGE = 0.5;

  private static final double LEAST_REACH = 4;
  private static final double LEAST_CONTRAST = 0.3;

  EdgeFit(double price, double evenness, double glow, int rounds) {
    this(price, evenness, glow, rounds, 0);
  }

  EdgeFit withRounds(int count) {
    return new EdgeFit(price, evenness, glow, count, spreading);
  }

  Raster improve(Patch patch, Raster start) {
    DataTerm term =
        glow > 0
            ? DataTerm.bounded(Pointwise.map(patch.clipped(), share -> share > 0.5 ? 1 : 0))
            : DataTerm.GAUSSIAN;
    BlurredFrames data =
        new BlurredFrames(List.of(new BlurredFrames.Frame(patch.plane(), start, 1, term)));
    Fft fft = data.fft();
    Raster trust = patch.trust(glow > 0 ? 1 : 0, glow);
    double energy =
        Statistics.dot(LocalContrast.energy(patch.plane()), trust)
            / (Statistics.sum(trust) + Double.MIN_NORMAL);
    Raster contrast =
        LocalContrast.of(
            patch.plane(), Math.max(LEAST_REACH, start.width() / 2.0), LEAST_CONTRAST, evenness);
    Raster prices = new Raster(fft.shape());
    Canvas.extend(contrast, prices);
    WeightedSteps steps =
        new WeightedSteps(fft, Pointwise.map(trust, contrast, (t, c) -> Math.sqrt(t / c)));

    double variance = patch.noise() * patch.noise();
    double ridge = RIDGE * variance * patch.shape().count();
    Raster penalty = Spectrum.gradientPower(fft.shape());
    Pointwise.rescale(penalty, ridge, 1 + ridge);
    EdgeSolver edges = new EdgeSolver(data, prices);
    Spectrum scene = new Spectrum(fft.shape());
    Raster psf = start;
    for (int round = rounds - 1; round >= 0; round--) {
      edges.solve(
          price * energy * Math.pow(FIRST_PRICE, (double) round / rounds)
              + PRICE_PER_VARIANCE * variance,
          scene);
      psf = fit(patch, psf, scene, fft, steps, penalty);
      if (round > 0) {
        data.replacePsfs(List.of(psf), scene);
      }
    }
    return psf;
  }

  /**
   * A step of Newton's method on the weighted gradients, with a matrix that the canvas makes
   * diagonal.
   */
  private Raster fit(
      Patch patch, Raster psf, Spectrum scene, Fft fft, WeightedSteps steps, Raster penalty) {
    Spectrum transfer = fft.transfer(psf);
    Spectrum blurred = scene.copy();
    blurred.multiply(transfer);
    Raster residual = fft.inverse(blurred);
    Pointwise.combine(
        residual, 1, Border.ZERO.crop(patch.plane(), Region.of(fft.shape())), -1, residual);
    Raster squares = steps.weights().copy();
    Pointwise.multiply(squares, squares);
    Spectrum cross = fft.forward(steps.pulledBack(residual, squares));
    cross.multiplyConjugate(scene);

    Raster power = WeightedSteps.power(steps.spectra(fft.inverse(scene.copy())));
    transfer.multiply(power);
    cross.addScaled(1, transfer);
    Pointwise.rescale(power, 1, spreading * Statistics.mean(power));
    Pointwise.addScaled(power, 1, penalty);
    PsfDescent descent = new PsfDescent(fft, power, psf.shape());
    return descent.improve(psf, descent.target(cross));
  }
}
