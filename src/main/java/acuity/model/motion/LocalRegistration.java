package acuity.model.motion;

import acuity.core.image.IntensityRange;
import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.core.operator.Homography;
import acuity.core.operator.Interpolation;
import acuity.core.operator.Mapping;
import acuity.core.operator.Warp;
import acuity.core.task.LazyList;
import acuity.core.task.Parallel;
import acuity.core.task.Progress;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Finds the smooth motion that the frames of a recording have beyond their global one, against a
 * {@link Template} and from coarse to fine. Cross-validation sets how smooth it is, so noise alone
 * bends nothing. {@link LocalMotion}, in contrast, lets objects break away from their ground.
 */
public final class LocalRegistration {
  private static final long MOST_PIXELS = 640 * 640;
  private static final int LEAST_SIDE = 24;
  private static final int ROUGH_SIDE = 80;
  private static final int MOST_MEMBERS = 16;
  private static final int JUDGES = 3;
  private static final int COARSE_ROUNDS = 5;
  private static final int FINE_ROUNDS = 3;
  private static final int BATCH = 16;

  /** The pixels from node to node of a result, on the finest level. */
  private static final int SPACING = 8;

  /** The ratio of the wavelengths that are tried. */
  private static final double WAVELENGTH_STEP = Math.sqrt(2);

  private final List<Raster> frames;
  private final List<FrameMotion> motions;
  private final Shape shape;
  private final IntensityRange range;

  /** From the template's pixels to where each frame's global map takes over, at full size. */
  private final Mapping[] bends;

  private double wavelength;

  private LocalRegistration(List<Raster> frames, List<FrameMotion> motions, int reference) {
    this.frames = frames;
    this.motions = motions;
    Raster first = frames.get(reference);
    shape = first.shape();
    range = IntensityRange.of(first);
    bends = new Mapping[frames.size()];
    Arrays.fill(bends, Homography.IDENTITY);
    wavelength = shape.shortSide();
  }

  /**
   * Rigid motions to start from, as {@link Recording#register} gives them. A frame that is too bent
   * for its detail to match is tried again on a small copy.
   */
  public static List<FrameMotion> start(
      List<Raster> frames, int reference, double maxShift, Progress progress) {
    MotionModel model = MotionModel.RIGID;
    List<FrameMotion> fine = Recording.register(frames, reference, model, maxShift, progress);
    int binning = frames.get(reference).shape().shortSide() / ROUGH_SIDE;
    if (binning < 2 || fine.stream().allMatch(FrameMotion::registered)) {
      return fine;
    }
    List<Raster> small = LazyList.map(frames, frame -> Binning.of(frame, binning));
    List<FrameMotion> rough =
        Recording.register(small, reference, model, maxShift / binning, Progress.NONE);
    return IntStream.range(0, frames.size())
        .mapToObj(
            k ->
                fine.get(k).registered() || !rough.get(k).registered()
                    ? fine.get(k)
                    : rough.get(k).withMap(rough.get(k).map().scaled(binning)))
        .toList();
  }

  /**
   * The whole motion of each frame. One that is not registered only keeps its global motion.
   *
   * @param frames planes of one size, with NaN where data are missing; the list may be lazy
   * @param reference an index from 0
   */
  public static List<Deformation> fit(
      List<Raster> frames, List<FrameMotion> motions, int reference, Progress progress) {
    LocalRegistration fit =
        new LocalRegistration(Pairs.cleaned(frames, reference), motions, reference);
    Shape shape = fit.shape;
    List<Integer> others =
        IntStream.range(0, frames.size())
            .filter(k -> k != reference && motions.get(k).registered())
            .boxed()
            .toList();
    Roster roster = Roster.of(reference, others, MOST_MEMBERS);
    int finest = Binning.toFit(shape, MOST_PIXELS, LEAST_SIDE);
    int levels = 1;
    while (shape.shortSide() / (finest << levels) >= LEAST_SIDE) {
      levels++;
    }
    for (int level = levels - 1; level >= 0 && !others.isEmpty(); level--) {
      fit.improve(
          roster,
          finest << level,
          level == 0 ? FINE_ROUNDS : COARSE_ROUNDS,
          progress.part(Math.pow(4, -level - 1.0), Math.pow(4, -level)));
    }
    Shape nodes = shape.scaled(1.0 / (SPACING * finest));
    Mapping back = Deformation.of(fit.bends[reference], nodes, shape).inverse();
    return Parallel.map(
        frames.size(),
        k -> {
          boolean bent = k != reference && motions.get(k).registered();
          Mapping map = motions.get(k).map();
          return Deformation.of(bent ? back.andThen(fit.bends[k]).andThen(map) : map, nodes, shape);
        });
  }

  private void improve(Roster roster, int binning, int rounds, Progress progress) {
    List<Integer> members = roster.members();
    Template template = new Template(List.copyOf(LazyList.map(members, k -> copy(k, binning))));
    // Among very long waves, which all allow nothing, the search would find no slope.
    wavelength = Math.min(wavelength, shape.shortSide() / 2.0);
    Template.State state = round(template, members, binning);
    for (int round = 1; round < rounds; round++) {
      state = round(template, members, binning);
    }
    Template.State last = state;
    List<Integer> rest = roster.rest();
    Parallel.map(rest.size(), BATCH, i -> follow(rest.get(i), last, binning, rounds), progress);
    progress.report(1);
  }

  private Template.State round(Template template, List<Integer> members, int binning) {
    Template.State state = template.learn(LazyList.map(members, k -> undo(k, binning)));
    List<FieldFit> fits =
        Parallel.map(members.size(), i -> equations(members.get(i), state.votes(i), binning));
    chooseWavelength(Roster.spread(fits, JUDGES), binning);
    Parallel.forEach(members.size(), i -> bend(members.get(i), fits.get(i), binning));
    return state;
  }

  private Mapping follow(int k, Template.State template, int binning, int rounds) {
    Raster frame = copy(k, binning);
    for (int round = 1; round < rounds; round++) {
      bend(k, equations(k, template.votes(frame, undo(k, binning)), binning), binning);
    }
    return bends[k];
  }

  /** Walks from the last choice for as long as left-out cells are foretold better. */
  private void chooseWavelength(List<FieldFit> judges, int binning) {
    double least = surprise(judges, wavelength / binning);
    for (double factor : new double[] {1 / WAVELENGTH_STEP, WAVELENGTH_STEP}) {
      double next = wavelength * factor;
      while (next > 2 * SPACING * binning && next < 8 * shape.shortSide()) {
        double surprise = surprise(judges, next / binning);
        if (!(surprise < least)) {
          break;
        }
        least = surprise;
        wavelength = next;
        next *= factor;
      }
    }
  }

  private static double surprise(List<FieldFit> judges, double wavelength) {
    return Parallel.map(judges.size(), i -> judges.get(i).surprise(wavelength)).stream()
        .reduce(0.0, Double::sum);
  }

  private Raster copy(int k, int binning) {
    return range.normalise(Binning.of(frames.get(k), binning));
  }

  private UnaryOperator<Raster> undo(int k, int binning) {
    Mapping whole = scaled(bends[k].andThen(motions.get(k).map()), 1.0 / binning);
    return image -> {
      Shape nodes = image.shape().scaled(2.0 / SPACING);
      return Warp.resample(
          image, Deformation.of(whole, nodes, image.shape()), Interpolation.B_SPLINE);
    };
  }

  private FieldFit equations(int k, CellVotes votes, int binning) {
    return new FieldFit(votes, scaled(bends[k], 1.0 / binning));
  }

  private void bend(int k, FieldFit fit, int binning) {
    bends[k] = scaled(fit.solve(wavelength / binning), binning);
  }

  /** The same map between images that are enlarged by a factor. */
  private static Mapping scaled(Mapping map, double factor) {
    return Homography.enlargement(1 / factor).andThen(map).andThen(Homography.enlargement(factor));
  }
}
