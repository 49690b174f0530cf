package acuity.auto.deblur;

import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.core.psf.Kernels;
import acuity.core.task.Progress;
import acuity.model.burst.ParametricPsfs;
import acuity.model.burst.PsfShapes;
import acuity.model.burst.Sample;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds the PSFs of a sample. It makes complete candidates, and a {@link Judge} chooses among them:
 *
 * <ul>
 *   <li>no blur, which gives the mean;
 *   <li>the blur beyond the sharpest frame;
 *   <li>the blur beyond the Fourier burst accumulation, refined;
 *   <li>the blur of the scene with the fewest edges, which may be one that all frames share;
 *   <li>a line, disc or Gaussian like that blur.
 * </ul>
 */
final class PsfSearch {
  /** More frames add little to the scene with the fewest edges, so others are only fitted to it. */
  private static final int MOST_LEADING_FRAMES = 4;

  /** Noise beyond this many times that of the finest detail is the misfit of rough PSFs. */
  private static final double MOST_HIDDEN_NOISE = 12;

  private static final int ROUNDS = 6;
  private static final int LAST_ROUNDS = 4;

  private final Sample sample;
  private final Judge judge;

  PsfSearch(Sample sample) {
    this.sample = sample;
    judge = new Judge(sample);
  }

  /** The estimate. With {@code insist}, the frames are taken to be blurred whatever they show. */
  PsfEstimate run(boolean insist, Progress progress) {
    if (!judge.seesEdges()) {
      return PsfEstimate.without(PsfEstimate.Kind.NONE, sample.count());
    }
    List<PsfEstimate> plain = plainCandidates();
    progress.report(0.2);
    double noise = noiseUnder(plain.get(plain.size() - 1));
    List<PsfEstimate> candidates = new ArrayList<>(insist ? List.of() : plain);
    candidates.addAll(fromEdges(noise, progress.part(0.2, 0.9)));
    PsfEstimate best = judge.best(candidates);

    double thinning = judge.certaintyOfSharpness();
    // Two frames cannot outvote each other's errors, so refining only wears their PSFs down.
    if (sample.count() < (thinning > 0 ? 2 : 3)
        || !best.isBlurred()
        || best.kind() == PsfEstimate.Kind.PARAMETRIC) {
      return best;
    }
    return judge.eitherOf(
        best, new PsfEstimate(best.kind(), refined(best.psfs(), LAST_ROUNDS, thinning)), thinning);
  }

  /** The one of several believed estimates that suits this sample. */
  PsfEstimate fittest(List<PsfEstimate> candidates) {
    return judge.fittest(candidates);
  }

  private List<PsfEstimate> plainCandidates() {
    PsfEstimate none =
        PsfEstimate.without(
            judge.looksSoft() ? PsfEstimate.Kind.UNEXPLAINED : PsfEstimate.Kind.NONE,
            sample.count());

    Shape support = new Shape(sample.largest() | 1, sample.largest() | 1);
    Raster sharpest = sample.windows().get(judge.ranking().get(0));
    List<Raster> beyondSharpest = sample.psfsFrom(sharpest, Kernels.delta(support));

    return List.of(
        none,
        new PsfEstimate(PsfEstimate.Kind.RELATIVE, PsfShapes.centred(beyondSharpest)),
        beyondAccumulation());
  }

  /** The quickest candidate that explains unlike shakes. */
  PsfEstimate beyondAccumulation() {
    // The accumulation holds each frame's own noise, which would keep a start from a point there.
    Raster nothing = new Raster(sample.largest() | 1, sample.largest() | 1);
    return new PsfEstimate(
        PsfEstimate.Kind.RELATIVE,
        refined(sample.psfsFrom(judge.accumulation(), nothing), ROUNDS, 0));
  }

  /** Compression hides most of the noise from a single frame, but not from several. */
  private double noiseUnder(PsfEstimate rough) {
    double white = sample.whiteNoise();
    double measured = sample.fit(rough.psfs()).settle(2).sensorNoise().sigma();
    return Math.max(white, Math.min(MOST_HIDDEN_NOISE * white, measured));
  }

  private List<Raster> refined(List<Raster> psfs, int rounds, double thinning) {
    return PsfShapes.centred(sample.fit(psfs).settle(1).refine(rounds, sample.largest(), thinning));
  }

  private List<PsfEstimate> fromEdges(double noise, Progress progress) {
    List<Integer> leaders = judge.ranking().stream().limit(MOST_LEADING_FRAMES).sorted().toList();
    List<Raster> free =
        new PsfPyramid(pick(sample.frames(), leaders), noise, sample.largest()).estimate(progress);
    List<PsfEstimate> candidates = new ArrayList<>();
    ParametricPsfs.like(free, sample.windows().get(leaders.get(0)), sample.largest())
        .ifPresent(
            psfs ->
                candidates.add(forAllFrames(PsfEstimate.Kind.PARAMETRIC, leaders, psfs, noise)));
    candidates.add(forAllFrames(PsfEstimate.Kind.FREE, leaders, free, noise));
    return candidates;
  }

  private PsfEstimate forAllFrames(
      PsfEstimate.Kind kind, List<Integer> leaders, List<Raster> psfs, double noise) {
    List<Integer> others =
        IntStream.range(0, sample.count()).filter(k -> !leaders.contains(k)).boxed().toList();
    List<Raster> fitted =
        others.isEmpty()
            ? List.of()
            : PsfPyramid.extend(
                pick(sample.windows(), leaders),
                psfs,
                pick(sample.windows(), others),
                noise,
                sample.largest());
    return new PsfEstimate(
        kind,
        PsfShapes.centred(
            IntStream.range(0, sample.count())
                .mapToObj(
                    k ->
                        leaders.contains(k)
                            ? psfs.get(leaders.indexOf(k))
                            : fitted.get(others.indexOf(k)))
                .toList()));
  }

  private static List<Raster> pick(List<Raster> all, List<Integer> indices) {
    return indices.stream().map(all::get).toList();
  }
}
