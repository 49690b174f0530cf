package acuity.model.air;

import acuity.core.fourier.Canvas;
import acuity.core.fourier.Fft;
import acuity.core.fourier.Spectrum;
import acuity.core.image.Border;
import acuity.core.image.IntensityRange;
import acuity.core.image.Missing;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Region;
import acuity.core.image.Shape;
import acuity.core.image.Statistics;
import acuity.core.operator.Separable;
import acuity.core.psf.Kernels;
import acuity.core.psf.PsfModels;
import acuity.core.solver.DataTerm;
import acuity.core.task.LazyList;
import acuity.core.task.Parallel;
import acuity.core.task.Progress;
import acuity.model.noise.NoiseEstimator;
import acuity.model.noise.NoiseLevel;
import acuity.model.noise.NoiseModel;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Fits one scene, and a speckle pattern for each frame, to one channel: multi-frame blind
 * deconvolution (Schulz, J. Opt. Soc. Am. A 10, 1993), here by alternating steps of ADMM.
 *
 * <p>Neither may be negative, and the scene lies on the {@link Sky}. The {@link Seeing} is the
 * PSFs' prior and decides how much blur they all share, so no prior on edges is needed, and a soft
 * limb stays soft. Frames come in batches, of which only the normal equations are kept.
 */
final class SpeckleFit {
  /** Rounds before the PSFs are good enough to show the seeing. */
  private static final int BLIND_ROUNDS = 3;

  /** Rounds in which the fit follows a change of its model. */
  private static final int SETTLING_ROUNDS = 4;

  private static final int THINNINGS = 3;

  /**
   * From narrower PSFs, the sharpest frame would make its own noise and gaps the scene's detail.
   */
  private static final double FIRST_SIGMA = 3;

  /** Smooths the steps around small gaps away. */
  private static final double GAP = 2;

  private static final int SCENE_STEPS = 5;

  // The band that is clean enough to show the scene's spectrum, as shares of the cutoff.
  private static final double BAND_FROM = 0.1;
  private static final double BAND_TO = 0.5;

  // The search for the width of the seeing.
  private static final double WIDENING = 1.08;
  private static final int MOST_WIDENINGS = 4;
  private static final double CLEARLY_LESS = 0.992;

  private static final double LEAST_VARIANCE = 1e-8;
  private static final int NOISE_FRAMES = 4;

  private final Fft fft;
  private final int side;
  private final double smoothing;
  private final IntensityRange range;
  private final Raster mean;
  private final PositiveScene scene;
  private final Raster pastPrecision;
  private final Spectrum pastEvidence;

  private List<SpeckleFrame> frames;
  private Seeing seeing = Seeing.calm();
  private PsfPrior prior;

  /** The inverse of the scene's expected power. */
  private Raster roughness;

  private double variance;
  private DataTerm photons = DataTerm.GAUSSIAN;

  /**
   * Fits the first batch.
   *
   * @param batch nearly aligned frames, with NaN where they are missing
   * @param side of the PSFs, odd
   * @param smoothing multiplies the weight of the scene's prior
   */
  SpeckleFit(List<Raster> batch, int side, double smoothing, int rounds, Progress progress) {
    this.side = side;
    this.smoothing = smoothing;
    Raster rough = Missing.filled(WeightedMean.of(batch));
    // The rough mean has a step around each gap, which the PSFs would take for the scene's detail.
    Raster plain =
        Pointwise.mean(
            Parallel.map(batch.size(), k -> filled(batch.get(k), Separable.smooth(rough, GAP))));
    range = Sky.range(plain);
    mean = range.normalise(plain);
    fft = Fft.atLeast(mean.shape().grownBy(new Shape(side, side)));
    prior = PsfPrior.none(PsfModels.gaussian(new Shape(side, side), FIRST_SIGMA), fft.shape());
    frames = prepare(batch);
    double noise = NoiseLevel.average(batch.get(batch.size() / 2)) / range.span();
    variance = LEAST_VARIANCE + noise * noise;
    Raster canvas = new Raster(fft.shape());
    Canvas.extend(mean, canvas);
    scene = new PositiveScene(fft, fft.forward(rolled(canvas, side / 2, fft.shape())));
    roughness = roughness(PowerLaw.usual(Statistics.variance(mean) + variance));
    pastPrecision = new Raster(roughness.shape());
    pastEvidence = new Spectrum(fft.shape());
    for (int round = 0; round < rounds; round++) {
      improvePsfs(round > 0 ? DataTerm.GAUSSIAN : null);
      if (round >= BLIND_ROUNDS && (rounds - round) % 2 == 1 && round < rounds - 1) {
        Seeing.Moments moments = moments();
        shareBlur(Seeing.of(moments), moments);
      }
      improveScene();
      progress.report((round + 1.0) / rounds);
    }
  }

  /** Settles the seeing and the noise on the first batch. */
  void finish() {
    adjustWidth();
    measureNoise();
    settle(photons);
  }

  /** Fits another batch together with what the earlier ones said. */
  void add(List<Raster> batch, int rounds) {
    frames.forEach(frame -> frame.addTo(pastPrecision, pastEvidence));
    // The old batch may go before the new one is made.
    frames = List.of();
    frames = prepare(batch);
    improvePsfs(null);
    for (int left = rounds - 1; left > 0; left--) {
      improvePsfs(left > SETTLING_ROUNDS ? DataTerm.GAUSSIAN : photons);
    }
    improveScene();
  }

  /** Gives up the air's statistics, and keeps each PSF to its crests. */
  void thin() {
    prior = PsfPrior.none(prior.envelope(), fft.shape());
    for (int i = 0; i < THINNINGS; i++) {
      frames.forEach(SpeckleFrame::confine);
      settle(DataTerm.GAUSSIAN);
    }
  }

  private List<SpeckleFrame> prepare(List<Raster> batch) {
    return Parallel.map(
        batch.size(),
        k -> {
          Raster data = range.normalise(batch.get(k));
          return new SpeckleFrame(fft, data, filled(data, mean), prior.envelope());
        });
  }

  /** A frame whose gaps continue it, with the structure of a guide. */
  private static Raster filled(Raster frame, Raster guide) {
    Raster filled = Missing.filled(Pointwise.difference(frame, guide));
    Pointwise.addScaled(filled, 1, guide);
    return filled;
  }

  private void settle(DataTerm noise) {
    for (int round = 0; round < SETTLING_ROUNDS; round++) {
      improvePsfs(noise);
      improveScene();
    }
  }

  /** One round for all PSFs. Without a data term, the frames keep their present completion. */
  private void improvePsfs(@Nullable DataTerm noise) {
    SpeckleFrame.Step step = prior.step(scene.spectrum(), variance);
    Parallel.forRanges(
        frames.size(),
        100 * fft.shape().count(),
        (from, to) -> {
          Raster canvas = new Raster(fft.shape());
          for (SpeckleFrame frame : frames.subList(from, to)) {
            if (noise != null) {
              frame.complete(step.scene(), noise, canvas);
            }
            frame.improvePsf(step);
          }
        });
  }

  private void improveScene() {
    Raster precision = pastPrecision.copy();
    Spectrum evidence = pastEvidence.copy();
    frames.forEach(frame -> frame.addTo(precision, evidence));
    double stiffness = Radial.typical(precision, fft.shape()) + LEAST_VARIANCE;
    Pointwise.addScaled(precision, smoothing * variance, roughness);
    scene.improve(precision, evidence, stiffness, SCENE_STEPS);
  }

  private Seeing.Moments moments() {
    return Seeing.Moments.of(LazyList.map(frames, SpeckleFrame::psf));
  }

  /** Moves blur between the PSFs and the scene, until the PSFs have the power of a seeing. */
  private void shareBlur(Seeing assumed, Seeing.Moments moments) {
    Raster excess = assumed.excess(moments, fft.shape());
    Pointwise.scale(excess, brightness());
    Parallel.forEach(frames.size(), k -> frames.get(k).divide(excess));
    scene.filter(excess);
    seeing = assumed;
    prior = PsfPrior.of(seeing, side, fft.shape());
    Raster power = scene.spectrum().power();
    Pointwise.scale(power, 1.0 / fft.shape().count());
    Radial rings = Radial.of(power, fft.shape());
    roughness =
        roughness(PowerLaw.of(rings, BAND_FROM * seeing.cutoff(), BAND_TO * seeing.cutoff()));
  }

  private Raster roughness(PowerLaw law) {
    return Radial.filter(fft.shape(), f -> 1 / law.at(f));
  }

  /**
   * The spectral ratio gives the width to about a tenth. Where the scene touches the sky, the
   * frames know better: too little shared blur leaves a halo, and too much needs negative light.
   */
  private void adjustWidth() {
    Seeing first = seeing;
    Seeing best = first;
    double least = misfitWith(first);
    for (double factor : new double[] {WIDENING, 1 / WIDENING}) {
      for (int step = 0; step < MOST_WIDENINGS; step++) {
        double misfit = misfitWith(best.widened(factor));
        if (!(misfit < CLEARLY_LESS * least)) {
          break;
        }
        least = misfit;
        best = seeing;
      }
      if (!best.equals(first)) {
        break;
      }
    }
    misfitWith(best);
  }

  private double misfitWith(Seeing assumed) {
    for (int round = 0; round < SETTLING_ROUNDS; round++) {
      if (round % 2 == 0) {
        shareBlur(assumed, moments());
      }
      improveScene();
      improvePsfs(DataTerm.GAUSSIAN);
    }
    improveScene();
    return misfit();
  }

  /** Pixels above the level at which most of the light is found count less, if they are noisier. */
  private void measureNoise() {
    int count = Math.min(NOISE_FRAMES, frames.size());
    NoiseModel model =
        NoiseEstimator.ofResiduals(
            Parallel.map(count, k -> frames.get(k).residual(scene.spectrum())),
            Parallel.map(count, k -> frames.get(k).predicted(scene.spectrum())));
    variance = Math.max(variance, model.sigma() * model.sigma());
    if (model.gain() > 0) {
      double bright = Math.max(model.level(), Statistics.dot(mean, mean) / Statistics.sum(mean));
      photons = DataTerm.poisson(model.level() - variance / model.gain(), bright);
    }
  }

  /** The mean square of what the last batch leaves unexplained. */
  double misfit() {
    double sum =
        Parallel.sum(
            frames.size(),
            Integer.MAX_VALUE,
            k -> Missing.meanSquare(frames.get(k).residual(scene.spectrum())));
    return sum / frames.size() * range.span() * range.span();
  }

  /** The mean sum of the PSFs, with which the scene shares its scale. */
  private double brightness() {
    double sum = frames.stream().mapToDouble(frame -> Statistics.sum(frame.psf())).sum();
    return sum > 0 ? sum / frames.size() : 1;
  }

  /** The PSFs' centres lie off the origin, so the scene lies as far off the other way. */
  private static Raster rolled(Raster canvas, int by, Shape shape) {
    return Border.PERIODIC.crop(canvas, Region.of(shape).moved(by, by));
  }

  Raster scene() {
    Raster image = rolled(scene.image(), -(side / 2), mean.shape());
    Pointwise.scale(image, brightness());
    return range.restore(image);
  }

  Seeing seeing() {
    return seeing;
  }

  /** The PSF of a frame of the last batch. */
  Raster psf(int k) {
    return Kernels.cleaned(frames.get(k).psf());
  }

  /** What the fit makes of a frame of the last batch, also where that is missing. */
  Raster predicted(int k) {
    return range.restore(frames.get(k).predicted(scene.spectrum()));
  }
}
