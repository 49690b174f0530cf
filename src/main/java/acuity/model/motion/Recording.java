package acuity.model.motion;

import acuity.core.image.IntensityRange;
import acuity.core.image.Missing;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.core.image.Statistics;
import acuity.core.operator.Warp;
import acuity.core.task.LazyList;
import acuity.core.task.Parallel;
import acuity.core.task.Progress;
import acuity.model.brightness.Brightness;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Registers the planes or volumes of a recording against a template of many, and tells the chance
 * that each motion is right to within a pixel.
 *
 * <p>The {@link Tracker} finds shifts where single frames mislead, and {@link Registration} finds
 * turns and zooms where they do not. The {@link Umpire} picks one start for each frame, which
 * {@link TemplateFit} refines. All but {@code Registration} work on binned copies of bounded size.
 */
public final class Recording {
  private static final long MOST_PIXELS = 300 * 300;
  private static final long MOST_VOXELS = 1 << 20;
  private static final int MOST_MEMBERS = 32;
  private static final long TEMPLATE_VOXELS = 8 * MOST_VOXELS;

  /** Copies with this many pixels on each side are halved once more for their landmarks. */
  private static final int LARGE_SIDE = 64;

  /** A frame that shows less of the reference's view than this is not fitted to the template. */
  private static final double LEAST_OVERLAP = 0.3;

  /** Binning leaves errors of up to this many of its pixels that the scatter does not show. */
  private static final double HIDDEN_ERROR = 0.05;

  private static final int BATCH = 16;

  private final List<Raster> frames;
  private final int reference;
  private final MotionModel model;
  private final Shape shape;
  private final int binning;
  private final int markBinning;
  private final IntensityRange range;

  private Recording(List<Raster> frames, int reference, MotionModel model) {
    this.reference = reference;
    this.model = model;
    Raster first = frames.get(reference);
    shape = first.shape();
    this.frames = frames;
    binning = Binning.toFit(shape, shape.depth() > 1 ? MOST_VOXELS : MOST_PIXELS, LARGE_SIDE);
    markBinning = shape.shortSide() / binning < LARGE_SIDE ? binning : 2 * binning;
    range = IntensityRange.of(first);
  }

  /**
   * The motion of every frame. Frames that are blank or unrelated come back as not registered.
   *
   * @param frames two or more planes or volumes of one size, with NaN where data are missing; the
   *     list may be lazy, and is read from several threads
   * @param reference an index from 0
   * @param maxShift the longest shift within the plane, in pixels; may be infinite
   */
  public static List<FrameMotion> register(
      List<Raster> frames, int reference, MotionModel model, double maxShift, Progress progress) {
    boolean flat = frames.get(reference).depth() == 1;
    List<Raster> repaired = flat ? StuckPixels.removedFrom(frames) : frames;
    Pairs pairs = new Pairs(flat ? repaired : List.of(), reference, model);
    Recording recording = new Recording(pairs.withoutRim(repaired), reference, model);
    List<Raster> marks = recording.landmarks(progress.part(0, 0.1));
    double scale = recording.markBinning;
    List<Sighting> tracked =
        Tracker.track(marks, reference, maxShift / scale + 1, progress.part(0.1, 0.3));
    Umpire umpire = new Umpire(marks, tracked, reference, scale);
    List<KeyFrame.Match> matches =
        pairs.all(umpire::believes, progress.part(0.3, 0.6)).stream()
            .map(match -> match.with(match.motion().limitedTo(maxShift, recording.shape)))
            .toList();
    List<Sighting> starts = umpire.choose(LazyList.map(matches, KeyFrame.Match::motion));
    List<FrameMotion> motions = recording.refined(starts, matches, umpire, progress.part(0.6, 1));
    return Registration.limited(motions, reference, maxShift, recording.shape);
  }

  private Raster copy(int k, int factor) {
    return range.normalise(Binning.of(frames.get(k), factor));
  }

  private List<Raster> landmarks(Progress progress) {
    List<Raster> copies = LazyList.of(frames.size(), k -> Missing.filled(copy(k, markBinning)));
    Landmarks landmarks = new Landmarks(Roster.spread(copies, MOST_MEMBERS / 2));
    return Parallel.map(frames.size(), BATCH, k -> landmarks.of(copies.get(k)), progress);
  }

  private List<FrameMotion> refined(
      List<Sighting> starts, List<KeyFrame.Match> pairs, Umpire umpire, Progress progress) {
    TemplateFit.Result[] fits = fitted(starts, pairs, progress.part(0, 0.9));
    Pyramid first = new Pyramid(projection(reference));
    IntFunction<FrameMotion> motion =
        k -> {
          Sighting start = starts.get(k);
          if (!start.isRelated()) {
            return FrameMotion.NONE.asStandIn(start.chance());
          }
          TemplateFit.Result fit =
              umpire.strayed(k, start.pose(), fits[k].pose()) ? rough(start) : fits[k];
          if (isFiner(pairs, k, fit)) {
            FrameMotion pair = pairs.get(k).motion();
            double chance = start.chance() * within(variance(pairs.get(k)));
            return new FrameMotion(pair.map(), pair.brightness(), chance, true);
          }
          Pose pose = fit.pose();
          Brightness brightness =
              first
                  .brightnessOf(new Pyramid(projection(k)), pose.scaled(1.0 / binning).map())
                  .restored(range, range);
          double chance = start.chance() * within(doubt(fit, start.pose()));
          return new FrameMotion(pose.map(), pose.dz(), brightness, chance, true);
        };
    return Parallel.map(
        frames.size(),
        BATCH,
        k -> k == reference ? FrameMotion.NONE : motion.apply(k),
        progress.part(0.9, 1));
  }

  /** The chance that a normal error of this mean square, in two dimensions, is below a pixel. */
  private static double within(double variance) {
    return -Math.expm1(-1 / variance);
  }

  /**
   * The mean square error of a fit. In simulations it is at least twice what the scatter says,
   * since the template has learnt some of the noise, and more if the fit has moved far.
   */
  private double doubt(TemplateFit.Result fit, Pose start) {
    double moved = fit.pose().map().distance(start.map(), shape);
    return 2 * fit.variance() + Math.min(moved * moved / 4, 6 * fit.variance());
  }

  /** Whether the match of a pair, which saw the frames at full size, agrees and errs less. */
  private boolean isFiner(List<KeyFrame.Match> pairs, int k, TemplateFit.Result fit) {
    if (pairs.isEmpty()) {
      return false;
    }
    KeyFrame.Match pair = pairs.get(k);
    double error = Math.sqrt(fit.variance());
    // The corners err about twice as much as the middle.
    return pair.motion().registered()
        && variance(pair) < fit.variance()
        && pair.motion().map().distance(fit.pose().map(), shape)
            < 4 * error + HIDDEN_ERROR * binning;
  }

  /** Over both axes. In simulations, tiles err twice as much as their scatter says. */
  private static double variance(KeyFrame.Match pair) {
    return 2 * Math.pow(2 * pair.error(), 2);
  }

  private Raster projection(int k) {
    Raster copy = copy(k, binning);
    return Pointwise.mean(LazyList.of(copy.depth(), copy::plane));
  }

  /** The poses in full-size pixels. A frame that cannot be fitted keeps its start. */
  private TemplateFit.Result[] fitted(
      List<Sighting> starts, List<KeyFrame.Match> pairs, Progress progress) {
    TemplateFit.Result[] results = new TemplateFit.Result[frames.size()];
    Arrays.setAll(results, k -> rough(starts.get(k)));
    List<Integer> others =
        IntStream.range(0, frames.size())
            .filter(k -> k != reference && starts.get(k).isRelated())
            .filter(k -> overlap(starts.get(k).pose()) >= LEAST_OVERLAP)
            .boxed()
            .toList();
    if (others.isEmpty()) {
      return results;
    }
    long room = TEMPLATE_VOXELS * binning * binning / shape.count();
    Roster roster = Roster.of(reference, others, (int) Math.max(3, Math.min(MOST_MEMBERS, room)));
    List<Integer> members = roster.members();
    List<Pose> poses = LazyList.map(starts, start -> start.pose().scaled(1.0 / binning));
    TemplateFit template =
        new TemplateFit(
            LazyList.map(members, k -> copy(k, binning)),
            LazyList.map(members, poses::get),
            model,
            progress.part(0, 0.5));
    for (int i = 0; i < members.size(); i++) {
      results[members.get(i)] = template.member(i).scaled(binning);
    }
    // In large, clean frames the template only confirms the pairs, and the others can do without.
    boolean pairsWin =
        members.stream().filter(k -> isFiner(pairs, k, results[k])).count() > 0.75 * members.size();
    List<Integer> rest =
        roster.rest().stream().filter(k -> !pairsWin || !isFiner(pairs, k, results[k])).toList();
    List<TemplateFit.Result> fits =
        Parallel.map(
            rest.size(),
            BATCH,
            i -> template.fit(copy(rest.get(i), binning), poses.get(rest.get(i))),
            progress.part(0.5, 1));
    for (int i = 0; i < rest.size(); i++) {
      results[rest.get(i)] = fits.get(i).scaled(binning);
    }
    return results;
  }

  private TemplateFit.Result rough(Sighting start) {
    return new TemplateFit.Result(start.pose(), binning * binning);
  }

  private double overlap(Pose pose) {
    double factor = Math.max(1, shape.shortSide() / 16);
    Shape small = shape.scaled(1 / factor);
    return Statistics.mean(Warp.coverage(small, small, pose.scaled(1 / factor).map()))
        * (1 - Math.abs(pose.dz()) / shape.depth());
  }
}
