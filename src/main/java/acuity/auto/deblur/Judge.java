package acuity.auto.deblur;

import acuity.auto.deconvolve.Deconvolver;
import acuity.core.image.Picture;
import acuity.core.image.Raster;
import acuity.core.image.Statistics;
import acuity.core.operator.Separable;
import acuity.core.task.Parallel;
import acuity.core.task.Progress;
import acuity.model.burst.BlurEvidence;
import acuity.model.burst.PsfShapes;
import acuity.model.burst.Sample;
import acuity.model.measure.EdgeSharpness;
import acuity.model.noise.NoiseLevel;
import acuity.model.restore.Exposure;
import acuity.published.deblur.burst.FourierBurst;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Chooses among candidate PSFs by one cost: minus the logarithm of their probability, per
 * frequency.
 *
 * <p>Its main part is how well the sharpest frame and the PSFs predict the other frames. That
 * cannot see a blur which all frames share, and a sparse prior finds one in any texture. So a claim
 * of shared blur is weighed as well: by the sharpest frame's spectrum, and by the odds that a
 * picture with such edges is blurred at all.
 */
final class Judge {
  /** Edges of this {@link EdgeSharpness} are as often blurred as not. */
  private static final double DOUBTFUL = 2;

  private static final double DOUBT_WIDTH = 0.03;

  /** From here on the odds against a blur rise quickly. */
  private static final double SHARP = 2.5;

  private static final double SHARP_SLOPE = 4;

  // The prior cost of a shared blur, by what the edges show.
  private static final double COST_IF_SOFT = -0.04;
  private static final double COST_IF_DOUBTFUL = 0.03;
  private static final double COST_IF_POINTS = 0.05;
  private static final double MOST_COST = 0.3;

  /**
   * Nearly sharp edges allow only a mild blur, whose removal raises the variance less than this.
   */
  private static final double MILD_VARIANCE_RATIO = 1.6;

  /** PSFs that are fitted to predict a frame gain about this by chance. */
  private static final double CHANCE_GAIN = 0.02;

  private static final double CLEAR_GAIN = 0.05;

  /** Skirts on the PSFs of frames that are sharp together must earn this much for each frame. */
  private static final double COST_OF_SKIRTS = 0.075;

  private static final double EMPTY_GROUND = 0.1;
  private static final int ROUNDS = 3;

  private final Sample sample;
  private final Raster accumulation;
  private final List<Integer> ranking;
  private final double sharpness;
  private final boolean points;
  private final BlurEvidence evidence;
  private final List<Raster> unblurred;
  private final Map<List<Raster>, Double> predictions = new ConcurrentHashMap<>();

  Judge(Sample sample) {
    this.sample = sample;
    unblurred = sample.unblurred();
    List<Raster> windows = sample.windows();
    FourierBurst.Result fused =
        FourierBurst.of(windows.stream().map(Picture::of).toList(), Progress.NONE);
    accumulation = fused.image().channel(0);
    ranking =
        IntStream.range(0, sample.count())
            .boxed()
            .sorted(Comparator.comparingDouble(k -> -fused.shares().get(k)))
            .toList();
    sharpness = EdgeSharpness.of(accumulation, NoiseLevel.of(accumulation));
    // Stars and beads on an empty ground look sharp by their edges even when they are blurred.
    double[] levels = Statistics.quantiles(Separable.smooth(accumulation, 1), 0.1, 0.8, 0.999);
    points = levels[1] - levels[0] < EMPTY_GROUND * (levels[2] - levels[0]);
    evidence = new BlurEvidence(List.of(windows.get(ranking.get(0))), sample.whiteNoise());
  }

  /** The Fourier burst accumulation of the windows: the sharpest scene to be had without PSFs. */
  Raster accumulation() {
    return accumulation;
  }

  /** The frames, sharpest first. */
  List<Integer> ranking() {
    return ranking;
  }

  boolean seesEdges() {
    return sharpness > 0;
  }

  boolean looksSoft() {
    return sharpness < DOUBTFUL;
  }

  /** From 0 to 1, as the accumulation's edges leave ever less room for a shared blur. */
  double certaintyOfSharpness() {
    return points ? 0 : Math.max(0, Math.min(1, (sharpness - DOUBTFUL) / (SHARP - DOUBTFUL)));
  }

  /** The candidate of least cost; the first of equal ones. */
  PsfEstimate best(List<PsfEstimate> candidates) {
    return least(candidates, one -> prediction(one) + (sample.count() - 1) * claim(one));
  }

  /** An estimate or its refinement, which was thinned by a strength from 0 to 1. */
  PsfEstimate eitherOf(PsfEstimate first, PsfEstimate refined, double thinning) {
    double gain = (prediction(first) - prediction(refined)) / (sample.count() - 1);
    return gain + thinning * COST_OF_SKIRTS > CHANCE_GAIN / 2 ? refined : first;
  }

  /** The same for candidates that were all believed elsewhere, so that only their fit counts. */
  PsfEstimate fittest(List<PsfEstimate> candidates) {
    return least(candidates, one -> prediction(one) + evidence.misfit(sharpestPsf(one)));
  }

  private static PsfEstimate least(
      List<PsfEstimate> candidates, ToDoubleFunction<PsfEstimate> cost) {
    List<Double> costs =
        Parallel.map(candidates.size(), i -> cost.applyAsDouble(candidates.get(i)));

    return candidates.get(costs.indexOf(Collections.min(costs)));
  }

  /** What a candidate's prediction gains over that of no blur, for each frame. */
  private double gain(PsfEstimate candidate) {
    return (prediction(PsfEstimate.without(PsfEstimate.Kind.NONE, sample.count()))
            - prediction(candidate))
        / (sample.count() - 1);
  }

  private double prediction(PsfEstimate candidate) {

    List<Raster> psfs = candidate.isBlurred() ? candidate.psfs() : unblurred;
    Double known = predictions.get(psfs);
    double cost = known != null ? known : sample.fit(psfs).settle(ROUNDS).costGiven(ranking.get(0));
    predictions.put(psfs, cost);
    return cost;
  }

  /** The cost of what a candidate says about the sharpest frame, against no blur. */
  private double claim(PsfEstimate candidate) {
    List<Raster> psf = sharpestPsf(candidate);
    return switch (candidate.kind()) {
      case NONE, UNEXPLAINED -> 0;
      case RELATIVE -> CHANCE_GAIN;
      case FREE -> sharedBlur(candidate, evidence.cost(psf));
      case PARAMETRIC -> sharedBlur(candidate, evidence.misfit(psf));
    };
  }

  private List<Raster> sharpestPsf(PsfEstimate candidate) {
    return List.of(candidate.psfs().get(ranking.get(0)));
  }

  private double sharedBlur(PsfEstimate candidate, double misfit) {
    double spectrum = misfit - evidence.misfit(PsfShapes.none(1));
    double likelySharp = points ? 0 : Math.max(0, 2 * doubt() - 1);
    double cost =
        priorCost()
            + (likelySharp == 0 ? 0 : likelySharp * excessContrast(sharpestPsf(candidate).get(0)));
    // Coloured noise makes the spectrum object to true PSFs, so good predictions overrule it.
    double objection = spectrum > 0 ? Math.exp(-Math.max(0, gain(candidate)) / CLEAR_GAIN) : 1;
    return Math.min(MOST_COST, cost) + objection * spectrum;
  }

  private double doubt() {
    return 1 / (1 + Math.exp((DOUBTFUL - sharpness) / DOUBT_WIDTH));
  }

  private double priorCost() {
    double ifNotSoft =
        points
            ? COST_IF_POINTS
            : COST_IF_DOUBTFUL + SHARP_SLOPE * Math.pow(Math.max(0, sharpness - SHARP), 2);
    return COST_IF_SOFT + doubt() * (ifNotSoft - COST_IF_SOFT);
  }

  /** The logarithm of the variance that undoing a PSF adds, beyond that of a mild blur. */
  private double excessContrast(Raster psf) {
    Raster window = evidence.frames().get(0);
    Deconvolver.Settings quick =
        Deconvolver.Settings.of(Deconvolver.Method.WIENER).forEstimatedPsfs();
    Picture restored =
        Deconvolver.restore(List.of(Exposure.of(Picture.of(window), psf)), quick, Progress.NONE)
            .image();
    double ratio = Statistics.variance(restored.channel(0)) / Statistics.variance(window);
    return Math.max(0, Math.log(ratio / MILD_VARIANCE_RATIO));
  }
}
