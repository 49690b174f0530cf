package acuity.model.restore;

import acuity.core.fourier.Canvas;
import acuity.core.fourier.Fft;
import acuity.core.fourier.SlidingDct;
import acuity.core.fourier.Spectrum;
import acuity.core.image.Border;
import acuity.core.image.Picture;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Region;
import acuity.core.solver.BlurredFrames;
import acuity.core.task.Progress;
import acuity.model.patches.CollaborativeFilter;
import acuity.model.patches.ColourAxes;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * Deconvolution with a denoiser as its prior (Venkatakrishnan, Bouman and Wohlberg 2013): ADMM
 * alternates between fitting the frames and denoising the scene.
 */
public final class DenoiserPrior {

  private static final int PATCH_ROUNDS = 5;

  /** The denoiser's sigma, as a share of the geometric mean of the noise and the scene's detail. */
  private static final double STRENGTH = 0.9;

  /** The pull towards the denoised image, as a share of what its sigma alone would suggest. */
  private static final double STIFFNESS = 0.5;

  /** Starting with this many times the last sigma removes the ripples of the first guess. */
  private static final double FIRST_SIGMA = 2.6;

  private static final double THRESHOLD = Math.sqrt(3);

  private final SceneModel model;
  private final double smoothing;
  private final List<BlurredFrames> terms;
  private final Fft fft;
  private final Picture dual;

  private DenoiserPrior(List<Exposure> frames, SceneModel model, double smoothing) {
    this.model = model;
    this.smoothing = smoothing;
    terms = model.dataTerms(frames);
    fft = terms.get(0).fft();
    dual = Picture.blank(fft.shape(), terms.size());
  }

  /**
   * Restores planes under the prior that small patches have few strong cosines.
   *
   * @param smoothing multiplies the automatic weight
   */
  public static Restoration cosines(
      List<Exposure> frames, SceneModel model, double smoothing, int rounds, Progress progress) {
    DenoiserPrior solver = new DenoiserPrior(frames, model, smoothing);
    Picture scene = CoarsePilot.on(solver.fft.shape(), frames, model, smoothing);
    for (int c = 0; c < scene.channelCount(); c++) {
      solver.terms.get(c).refill(solver.fft.forward(scene.channel(c)));
    }
    ColourAxes axes = scene.channelCount() > 1 ? new ColourAxes(scene) : null;
    Convergence convergence = new Convergence();
    Region visible = Region.of(frames.get(0).data().shape());
    convergence.record(scene.channel(0), visible);

    for (int round = 0; round < rounds; round++) {
      double sigma = solver.sigma() * Math.pow(FIRST_SIGMA, 1 - (round + 1.0) / rounds);
      UnaryOperator<Raster> shrink = plane -> SlidingDct.shrink(plane, THRESHOLD * sigma);
      UnaryOperator<Picture> denoiser =
          noisy ->
              axes == null
                  ? noisy.map(shrink)
                  : axes.toChannels(axes.toComponents(noisy).map(shrink));
      scene = solver.step(scene, sigma, round % 2, denoiser);
      if (model.range().low() >= 0) {
        // Light is not negative, and knowing that stops ripples on a dark ground.
        double black = -model.range().low() / model.range().span();
        scene.channels().forEach(channel -> Pointwise.clamp(channel, black, Float.MAX_VALUE));
      }
      convergence.record(scene.channel(0), visible);
      progress.report((round + 1.0) / rounds);
    }

    return new Restoration(solver.image(scene), convergence.changes());
  }

  /** Refines a restoration by filtering groups of similar patches. */
  public static Picture patches(
      List<Exposure> frames, SceneModel model, Picture pilot, double smoothing, Progress progress) {
    DenoiserPrior solver = new DenoiserPrior(frames, model, smoothing);
    double sigma = solver.sigma();
    Picture scene =
        pilot.map(
            channel -> {
              Raster canvas = new Raster(solver.fft.shape());
              Canvas.extend(model.range().normalise(channel), canvas);
              return canvas;
            });
    for (int round = 0; round < PATCH_ROUNDS; round++) {
      Progress part = progress.step(round, PATCH_ROUNDS);
      scene =
          solver.step(
              scene, sigma, 3, noisy -> CollaborativeFilter.FAST.denoise(noisy, sigma, part));
    }
    return solver.image(scene);
  }

  private double sigma() {
    return STRENGTH * Math.sqrt(smoothing * model.disturbance() * model.gradient());
  }

  private Picture step(Picture scene, double sigma, int refills, UnaryOperator<Picture> denoiser) {
    double stiffness = STIFFNESS * smoothing * Math.pow(model.disturbance() / sigma, 2);
    for (int c = 0; c < terms.size(); c++) {
      Pointwise.addScaled(scene.channel(c), -1, dual.channel(c));
      fit(terms.get(c), scene.channel(c), stiffness, refills);
      Pointwise.addScaled(dual.channel(c), 1, scene.channel(c));
    }

    Picture clean = denoiser.apply(dual);
    for (int c = 0; c < terms.size(); c++) {
      Pointwise.addScaled(dual.channel(c), -1, clean.channel(c));
    }
    return clean;
  }

  /** Overwrites a target with the scene that fits the frames and stays near it. */
  private void fit(BlurredFrames data, Raster target, double stiffness, int refills) {
    Raster gain = data.power().copy();
    Pointwise.rescale(gain, 1, stiffness);
    Pointwise.invert(gain);
    Spectrum pull = fft.forward(target);
    Spectrum scene = pull.copy();
    scene.combine(stiffness, data.backProjection(), gain);
    for (int round = 0; round < refills; round++) {
      data.refill(scene);
      scene.copyFrom(pull);
      scene.combine(stiffness, data.backProjection(), gain);
    }
    fft.inverse(scene, target);
  }

  private Picture image(Picture scene) {
    Region visible = Region.of(terms.get(0).frameShape());
    return scene.map(channel -> model.range().restore(Border.ZERO.crop(channel, visible)));
  }
}
