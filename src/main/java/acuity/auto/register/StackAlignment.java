package acuity.auto.register;

import acuity.auto.job.Axis;
import acuity.auto.job.FloatStack;
import acuity.auto.job.FrameSeries;
import acuity.auto.job.Frames;
import acuity.auto.job.Journal;
import acuity.auto.job.Key;
import acuity.auto.job.MotionTable;
import acuity.auto.job.Planes;
import acuity.auto.job.Sheet;
import acuity.auto.job.Values;
import acuity.core.image.Picture;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.core.operator.Interpolation;
import acuity.core.task.BadInputException;
import acuity.core.task.LazyList;
import acuity.core.task.Memory;
import acuity.core.task.Progress;
import acuity.model.motion.Deformation;
import acuity.model.motion.FrameMotion;
import acuity.model.motion.LocalRegistration;
import acuity.model.motion.Registration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Finds each frame's motion on one channel, by any method, and moves all channels back. */
public final class StackAlignment {
  /** What becomes of the area that a moved frame does not cover. */
  public enum Edges {
    FILL,
    NAN,
    ZERO,
    CROP
  }

  /** A way to find motion. */
  @FunctionalInterface
  public interface Estimator {
    /** The motions of planes with NaN for missing data. The list is lazy. */
    List<FrameMotion> estimate(List<Raster> planes, int reference, Progress progress);
  }

  public static final Key<Integer> CHANNEL =
      Key.whole("channel", null, 1, Double.POSITIVE_INFINITY);
  public static final Key<Edges> EDGES = Key.choice("edges", Edges.FILL);
  public static final Key<Interpolation> INTERPOLATION =
      Key.choice("interpolation", Interpolation.B_SPLINE);
  public static final Key<Boolean> MATCH_BRIGHTNESS = Key.flag("matchBrightness", false);
  public static final Key<Boolean> SLICES_TOGETHER = Key.flag("slicesTogether", false);
  public static final Key<Planes> FIELD = Key.optional("motionField", Planes.class);

  private final Values options;
  private final Estimator estimator;
  private final String remedy;
  private final Journal journal;
  private final boolean local;
  private final List<List<Deformation>> found = new ArrayList<>();
  private @Nullable Resampler resampler;

  /** An alignment that runs once. The remedy tells what to try when frames match badly. */
  public StackAlignment(Values options, Estimator estimator, String remedy, Journal journal) {
    this(options, estimator, false, remedy, journal);
  }

  /** With {@code local}, the smooth motion that the estimator leaves is found too. */
  StackAlignment(
      Values options, Estimator estimator, boolean local, String remedy, Journal journal) {
    this.options = options;
    this.estimator = estimator;
    this.local = local;
    this.remedy = remedy;
    this.journal = journal;
  }

  /**
   * The aligned frames. Their motions go into the journal's table {@code motion}, and fields that
   * were found into its image {@code field}.
   */
  public FloatStack run(Planes input, Progress progress) {
    requireMemory(input);
    FloatStack aligned =
        FrameSeries.of(input, options, 2, journal).process(1, this::process, progress);
    if (!found.isEmpty()) {
      journal.image("field", FieldImage.of(found));
    }
    return aligned.with(aligned.scales().within(Objects.requireNonNull(resampler).kept()));
  }

  static void requireMemory(Planes input) {
    Memory.require(
        4.0
            * input.planeShape().count()
            * (1.0 * input.size(Axis.C) * input.size(Axis.Z) * input.size(Axis.T) + 8));
  }

  static void requireSize(Shape plane) {
    if (plane.shortSide() < Registration.LEAST_SIDE) {
      throw new BadInputException(
          "Frames of %s pixels are too small to register. Give at least %s pixels on each side."
              .formatted(plane, Registration.LEAST_SIDE));
    }
  }

  private List<Picture> process(Frames views, Progress progress) {
    boolean crop = options.get(EDGES) == Edges.CROP;
    boolean slicesTogether = options.get(SLICES_TOGETHER);
    if (crop && !slicesTogether && Frames.seriesCount(views.input(), views.axis()) > 1) {
      throw new BadInputException(
          "Slices that move separately cannot share a crop. Set slices-together, or other edges.");
    }
    if (resampler == null || !slicesTogether) {
      if (slicesTogether) {
        journal.beginPart(0, 1);
      }
      resampler = resampler(views, progress.part(0, 0.8));
    }
    Resampler mover = resampler;
    List<Picture> pictures = views.withGaps();
    return LazyList.of(
        views.count(),
        index -> {
          progress.report(0.8 + 0.2 * index / views.count());
          return pictures.get(index).map(plane -> mover.align(plane, index));
        });
  }

  private Resampler resampler(Frames views, Progress progress) {
    Planes stored = options.find(FIELD);
    List<Deformation> fields = stored == null ? List.of() : FieldImage.read(stored, views);
    boolean bend = local && stored == null;
    List<Raster> planes = LazyList.of(views.count(), index -> guide(views, index));
    Sheet given = options.find(Key.MOTION);
    if (bend || (given == null && stored == null)) {
      requireSize(views.shape());
    }
    List<FrameMotion> motions =
        given != null
            ? MotionTable.read(given, views.shape(), views.count(), views.series())
            : stored != null
                ? fields.stream().map(field -> FrameMotion.of(field.shiftOfCentre())).toList()
                : estimator.estimate(planes, views.reference(), progress.part(0, bend ? 0.3 : 1));
    for (int index = 0; index < motions.size(); index++) {
      journal.addRow(
          "motion", MotionTable.COLUMNS, MotionTable.row(index, motions.get(index), views.shape()));
    }
    new RegisterVerdict(motions).explain(remedy, journal);
    if (bend) {
      fields = LocalRegistration.fit(planes, motions, views.reference(), progress.part(0.3, 1));
      found.add(fields);
    }
    return new Resampler(options, motions, fields, views.shape());
  }

  private Raster guide(Frames views, int index) {
    if (!options.get(SLICES_TOGETHER)) {
      return guide(views.withGaps().get(index), options);
    }
    return Pointwise.mean(
        LazyList.of(
            Frames.seriesCount(views.input(), views.axis()),
            series ->
                guide(
                    new Frames(views.input(), views.axis(), series, 0).withGaps().get(index),
                    options)));
  }

  /** The plane that shows a picture's motion. */
  static Raster guide(Picture picture, Values options) {
    Integer channel = options.find(CHANNEL);
    if (channel == null) {
      return picture.grey();
    }
    if (channel > picture.channelCount()) {
      throw new BadInputException(
          "There is no channel " + channel + ". Choose 1 to " + picture.channelCount() + ".");
    }
    return picture.channel(channel - 1);
  }
}
