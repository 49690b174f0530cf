package acuity.auto.register;

import acuity.auto.job.Axis;
import acuity.auto.job.FloatStack;
import acuity.auto.job.FrameSeries;
import acuity.auto.job.Journal;
import acuity.auto.job.Key;
import acuity.auto.job.MotionTable;
import acuity.auto.job.Planes;
import acuity.auto.job.ResultStack;
import acuity.auto.job.Sheet;
import acuity.auto.job.Values;
import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.core.task.BadInputException;
import acuity.core.task.LazyList;
import acuity.core.task.Progress;
import acuity.core.text.Numbers;
import acuity.model.motion.FrameMotion;
import acuity.model.motion.MotionModel;
import acuity.model.motion.Recording;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Aligns the Z stacks of a time series as wholes, along Z as well. */
record VolumeAlignment(Planes input, Values options, Journal journal) {
  /** In fewer slices, nothing can be followed along Z. */
  private static final int LEAST_SLICES = 3;

  /** A drift of this many slices shows another slice. */
  private static final double NOTABLE_DRIFT = 0.5;

  /** The aligned stacks. Their motions go into the journal's table {@code motion}. */
  FloatStack run(MotionModel model, double maxShift, String remedy, Progress progress) {
    if (!isSeriesOfStacks()) {
      throw new BadInputException(
          ("The option volumes needs frames along T that have at least %s slices each. The image"
                  + " has %s slices and %s time points. Leave volumes out, or correct the axes.")
              .formatted(LEAST_SLICES, input.size(Axis.Z), input.size(Axis.T)));
    }
    StackAlignment.requireMemory(input);
    int reference = FrameSeries.of(input, options, 2, journal).reference();
    int count = input.size(Axis.T);
    Shape plane = input.planeShape();
    Sheet given = options.find(Key.MOTION);
    if (given == null) {
      StackAlignment.requireSize(plane);
    }
    List<FrameMotion> motions =
        given != null
            ? MotionTable.read(given, plane, count, 0)
            : Recording.register(
                LazyList.of(count, this::guide), reference, model, maxShift, progress.part(0, 0.6));
    for (int t = 0; t < count; t++) {
      journal.addRow(
          "motion", MotionTable.VOLUME_COLUMNS, MotionTable.volumeRow(t, motions.get(t), plane));
    }
    new RegisterVerdict(motions).explain(remedy, journal);
    Shape shape = new Shape(plane.width(), plane.height(), input.size(Axis.Z));
    Resampler resampler = new Resampler(options, motions, List.of(), shape);
    ResultStack results = new ResultStack(input, 1);
    for (int t = 0; t < count; t++) {
      progress.report(0.6 + 0.4 * t / count);
      for (int c = 0; c < input.size(Axis.C); c++) {
        results.put(c, 0, t, resampler.align(input.volume(c, t), t));
      }
    }
    FloatStack aligned = results.build();
    return aligned.with(aligned.scales().within(resampler.kept()));
  }

  /** Tells of a drift along Z, which aligning slices leaves. It looks at four time points. */
  void noteDrift() {
    if (!isSeriesOfStacks()) {
      return;
    }
    int last = input.size(Axis.T) - 1;
    List<Integer> times = IntStream.of(0, last / 3, 2 * last / 3, last).distinct().boxed().toList();
    List<FrameMotion> motions =
        Recording.register(
            LazyList.map(times, this::guide),
            0,
            MotionModel.TRANSLATION,
            Double.POSITIVE_INFINITY,
            Progress.NONE);
    motions.stream()
        .filter(motion -> motion.confidence() > RegisterVerdict.LOW_CONFIDENCE)
        .map(motion -> Math.abs(motion.dz()))
        .max(Comparator.naturalOrder())
        .filter(drift -> drift >= NOTABLE_DRIFT)
        .ifPresent(
            drift ->
                journal.note(
                    "The stacks drift along Z, by %s slices, which was not corrected. Set volumes."
                        .formatted(Numbers.rounded(drift, 2))));
  }

  private boolean isSeriesOfStacks() {
    Axis axis = options.find(FrameSeries.FRAMES);
    return (axis == null || axis == Axis.T)
        && input.size(Axis.T) > 1
        && input.size(Axis.Z) >= LEAST_SLICES;
  }

  private Raster guide(int t) {
    return Raster.stack(
        LazyList.of(input.size(Axis.Z), z -> StackAlignment.guide(input.picture(z, t), options)));
  }
}
