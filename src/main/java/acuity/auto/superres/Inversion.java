package acuity.auto.superres;

import acuity.core.image.Picture;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.solver.ScatteredDeblur;
import acuity.core.solver.ScatteredSamples;
import acuity.core.task.Progress;
import acuity.model.Quality;
import acuity.model.noise.NoiseModel;
import acuity.model.noise.NoiseSpectrum;
import acuity.model.patches.CollaborativeFilter;
import acuity.model.restore.Restoration;
import java.util.List;

/**
 * Finds the most probable scene for fused frames, under total variation and then, for the best
 * quality, with a patch denoiser as the prior (Venkatakrishnan, Bouman and Wohlberg, GlobalSIP
 * 2013). Departure: the denoiser's level falls from round to round and has no dual variable, which
 * gains more in few rounds. All weights follow from the noise and the detail of the frames.
 */
final class Inversion {
  /** It starts warm, and further iterations only flatten texture. */
  private static final int ITERATIONS = 8;

  /** Raw frames tie the colours together, which settle more slowly. */
  private static final int RAW_ITERATIONS = 12;

  private static final double PENALTY = 0.3;
  private static final double TV_WEIGHT = 1.5;

  /**
   * The more of the scene noise and blur hide, the more of the rest is texture, which total
   * variation flattens. Its weight halves at this ratio of the fused frames' noise to the contrast.
   */
  private static final double HALVING_NOISE = 0.2;

  /** In cycles per frame pixel: the band in which the colour of the noise matters most. */
  private static final double MIDDLE_BAND = 0.2;

  // Both are shares of the scene's typical gradient.
  private static final double THRESHOLD = 0.6;
  private static final double CORNER = 0.3;

  /** The part of the contrast that the model gets wrong alike in all frames. */
  private static final double COMMON_ERROR = 0.01;

  /** The typical error of local motion, in frame pixels. */
  private static final double LOCAL_ERROR = 0.12;

  private static final int PATCH_ROUNDS = 4;
  private static final int STEPS_PER_ROUND = 5;
  private static final double LAST_LEVEL = 0.4;
  private static final double PATCH_WEIGHT = 0.7;

  /** The two priors err differently, and total variation is the better one on flat shapes. */
  private static final double TV_SHARE = 0.25;

  private final ColourBasis basis;
  private final ScatteredDeblur solver;
  private final int iterations;
  private final double density;
  private final double variance;
  private final double contrast;
  private final double gradient;
  private final double weight;

  /** The side of this grid's pixels over that of the template's. */
  private final double pitch;

  /** The gradient is that of the sharp scene, or NaN if it is unknown. */
  Inversion(
      Burst burst, Alignment aligned, Fusion fusion, Grid grid, Optics optics, double gradient) {
    Template template = aligned.template();
    Picture start =
        grid.equals(template.grid())
            ? template.image().copy()
            : template.image().map(channel -> grid.resample(channel, template.grid()));
    contrast = burst.contrast();
    this.gradient = gradient > 0 ? gradient : contrast;
    double fusedNoise = aligned.noise().sigma() / Math.sqrt(fusion.frames());
    // A raw pixel holds one value of three, so the same prior would outweigh it.
    double values = Math.sqrt(1.0 / fusion.samples().size());
    weight =
        values
            * TV_WEIGHT
            * Math.exp(-optics.sigma())
            / (1 + fusedNoise / contrast / HALVING_NOISE);
    pitch = Template.FACTOR / grid.factor();
    density = fusion.frames() / fusion.samples().size() / grid.factor() / grid.factor();
    variance =
        middlePower(aligned.noise())
            + fusion.frames() * Math.pow(COMMON_ERROR * contrast, 2)
            + (aligned.local() ? Math.pow(LOCAL_ERROR * contrast, 2) : 0);
    basis = new ColourBasis(template.image());
    List<ScatteredSamples> samples = fusion.samples();
    boolean raw = fusion.isRaw();
    iterations = raw ? RAW_ITERATIONS : ITERATIONS;
    ScatteredDeblur.Problem problem =
        new ScatteredDeblur.Problem(
            raw ? new MosaicNormals(samples, basis) : samples.get(0),
            basis.components(fusion.sums()),
            optics.transfer(grid.canvas()),
            basis.scales());
    solver = new ScatteredDeblur(problem, basis.components(start), PENALTY * density);
  }

  /** The variance of white noise that would do the same harm. */
  private static double middlePower(NoiseModel noise) {
    NoiseSpectrum colour = noise.spectrum();
    double sum =
        colour.power(MIDDLE_BAND, 0)
            + colour.power(0, MIDDLE_BAND)
            + colour.power(MIDDLE_BAND, MIDDLE_BAND);
    return noise.sigma() * noise.sigma() * Math.max(1, sum / 3);
  }

  Restoration solve(Settings settings, Progress progress) {
    boolean best = settings.quality() == Quality.BEST;
    double noise = settings.smoothing() * variance;
    solver.totalVariation(
        weight * noise / gradient * Math.sqrt(pitch),
        THRESHOLD * gradient * pitch,
        CORNER * gradient * pitch,
        iterations,
        progress.part(0, best ? 0.1 : 1));
    Picture scene = best ? withPatches(noise, progress.part(0.1, 1)) : solver.scene();
    return new Restoration(basis.channels(scene), solver.changes());
  }

  private Picture withPatches(double noise, Progress progress) {
    Picture scene = solver.scene().copy();
    // Between the noise of the fused frames and the contrast lies the error that is left.
    double first = Math.sqrt(Math.sqrt(variance / density) * contrast);
    for (int round = 0; round < PATCH_ROUNDS; round++) {
      double level = first * Math.pow(LAST_LEVEL, round / (PATCH_ROUNDS - 1.0));
      Picture clean =
          CollaborativeFilter.FAST.denoise(
              solver.scene(), level, progress.step(round, PATCH_ROUNDS));
      solver.approach(clean, PATCH_WEIGHT * noise / level / level * pitch, STEPS_PER_ROUND);
    }
    for (int c = 0; c < scene.channelCount(); c++) {
      Raster channel = scene.channel(c);
      Pointwise.combine(channel, TV_SHARE, channel, 1 - TV_SHARE, solver.scene().channel(c));
    }
    return scene;
  }
}
