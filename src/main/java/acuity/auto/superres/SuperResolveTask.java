package acuity.auto.superres;

import acuity.auto.job.Axis;
import acuity.auto.job.Evidence;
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
import acuity.core.task.LazyList;
import acuity.core.task.Memory;
import acuity.core.task.Progress;
import acuity.model.motion.FrameMotion;
import acuity.model.motion.MotionModel;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/** Super-resolves each set of frames in a hyperstack, and reports on it. */
public final class SuperResolveTask {
  public static final Key<Double> FACTOR = Key.number("factor", 2.0, 1, 8);

  public static final Key<Integer> WINDOW = Key.whole("window", 0, 0, 100_000);
  public static final Key<Settings.Method> METHOD = Key.choice("method", Settings.Method.AUTO);
  public static final Key<MotionModel> MODEL = Key.optional("model", MotionModel.class);
  public static final Key<Settings.Local> LOCAL_MOTION =
      Key.choice("localMotion", Settings.Local.AUTO);
  public static final Key<Double> BLUR = Key.number("blur", null, 0, 4);
  public static final Key<Double> SMOOTHING = Key.number("smoothing", 1.0, 0.01, 100);
  public static final Key<Boolean> ALIGN_CHANNELS = Key.flag("alignChannels", true);

  public static final List<String> REPORT =
      List.of(
          "frame",
          "frames_used",
          "noise",
          "blur",
          "finest_period",
          "diversity_x",
          "diversity_y",
          "local_motion");
  private static final List<String> MOTION =
      Stream.concat(MotionTable.COLUMNS.stream(), Stream.of("weight")).toList();

  private final Values options;
  private final Settings settings;
  private final int window;
  private final Journal journal;
  private final Evidence evidence;
  private final List<Raster> psfs = new ArrayList<>();

  private SuperResolveTask(Planes input, Values options, Journal journal) {
    this.options = options;
    settings =
        new Settings(
            options.get(FACTOR),
            options.get(METHOD),
            options.get(Key.QUALITY),
            options.get(LOCAL_MOTION),
            options.find(Key.MOTION) == null,
            options.get(ALIGN_CHANNELS),
            options.get(Key.KEEP) / 100,
            options.find(BLUR),
            options.get(SMOOTHING),
            options.get(WINDOW) > 0,
            options.find(FrameSeries.FRAMES) == Axis.C ? null : input.mosaic());
    window = options.get(WINDOW);
    this.journal = journal;
    evidence = new Evidence(input, options, journal);
  }

  /** See {@link Task#run}. */
  public static void run(Planes input, Values options, Journal journal, Progress progress) {
    SuperResolveTask task = new SuperResolveTask(input, options, journal);
    FloatStack image =
        FrameSeries.of(input, options, 1, journal)
            .process(options.get(FACTOR), task::resolve, progress);
    journal.image(Journal.MAIN, image);
    journal.image("psf", FloatStack.ofKernels(task.psfs, image.scales()));
    task.evidence.finish();
  }

  private List<Picture> resolve(Frames frames, Progress progress) {
    requireMemory(frames);
    List<FrameMotion> motions = register(frames, progress.part(0, window == 0 ? 0.3 : 0.1));
    if (window > 0) {
      return slide(frames, motions, progress.part(0.1, 1));
    }
    SuperResolution.Result result =
        SuperResolution.run(
            frames.withGaps(), frames.reference(), motions, settings, progress.part(0.3, 1));
    listMotion(result.motions(), result.findings().weights(), frames.shape());
    addReport(frames.reference(), result.findings());
    conclude(result, frames);
    return List.of(result.image());
  }

  private void requireMemory(Frames frames) {
    Planes input = frames.input();
    int channels = frames.axis() == Axis.C ? 1 : input.size(Axis.C);
    double factor = settings.factor();
    double images =
        (double) Frames.seriesCount(input, frames.axis()) * (window > 0 ? frames.count() : 1);
    double results = 4 * factor * factor * frames.shape().count() * channels * images;
    Memory.require(
        input.residentBytes() + results + SuperResolution.memory(frames.shape(), channels, factor));
  }

  private List<FrameMotion> register(Frames frames, Progress progress) {
    Sheet given = options.find(Key.MOTION);
    if (given != null) {
      return MotionTable.read(given, frames.shape(), frames.count(), frames.series());
    }
    MotionModel model = options.find(MODEL);
    GlobalMotion found =
        model == null
            ? GlobalMotion.of(frames.withGaps(), frames.reference(), progress)
            : GlobalMotion.of(frames.withGaps(), frames.reference(), model, progress);
    journal.resolved(MODEL.name(), found.model());
    return found.motions();
  }

  /**
   * Restores each frame from its neighbours. The reference's blur holds for all, against flicker.
   */
  private List<Picture> slide(Frames frames, List<FrameMotion> motions, Progress progress) {
    int count = frames.count();
    listMotion(motions, Collections.nCopies(count, Double.NaN), frames.shape());
    SuperResolution.Result first =
        around(frames.reference(), frames, motions, settings, progress.step(0, count + 1));
    conclude(first, frames);
    Settings fixed = settings.withBlur(first.findings().blur());
    return LazyList.of(
        count,
        k -> {
          SuperResolution.Result result =
              k == frames.reference()
                  ? first
                  : around(k, frames, motions, fixed, progress.step(k + 1, count + 1));
          addReport(k, result.findings());
          return result.image();
        });
  }

  private SuperResolution.Result around(
      int frame, Frames frames, List<FrameMotion> motions, Settings chosen, Progress progress) {
    int size = Math.min(window, frames.count());
    int from = Math.max(0, Math.min(frame - size / 2, frames.count() - size));
    return SuperResolution.run(
        frames.withGaps().subList(from, from + size),
        frame - from,
        motions.subList(from, from + size),
        chosen,
        progress);
  }

  /** Fills the motion table. A frame that was not among the sharpest has no weight at all. */
  private void listMotion(List<FrameMotion> motions, List<Double> weights, Shape shape) {
    List<Integer> strangers = new ArrayList<>();
    for (int k = 0; k < motions.size(); k++) {
      List<Object> cells = new ArrayList<>(List.of(MotionTable.row(k, motions.get(k), shape)));
      double weight = weights.get(k);
      cells.add(weight);
      journal.addRow("motion", MOTION, cells.toArray());
      if (!motions.get(k).registered() || (weight > 0 && weight < Findings.LEAST_WEIGHT)) {
        strangers.add(k);
      }
    }
    if (!strangers.isEmpty()) {
      journal.warn(SuperResolveVerdict.leftOut(strangers));
    }
  }

  private void addReport(int frame, Findings found) {
    journal.addRow(
        "report",
        REPORT,
        frame + 1,
        found.framesUsed(),
        found.noise(),
        found.blur(),
        found.finestPeriod(),
        found.diversity().alongX(),
        found.diversity().alongY(),
        found.localMotion());
  }

  private void conclude(SuperResolution.Result result, Frames frames) {
    evidence.add(
        stack -> frames.store(stack, 0, result.residual().map(SuperResolveTask::withoutGaps)),
        result.history());
    psfs.add(result.psf());
    Findings found = result.findings();
    journal.resolved(BLUR.name(), found.blur());
    journal.resolved(LOCAL_MOTION.name(), found.localMotion() > 0 ? "on" : "off");
    SuperResolveVerdict verdict =
        new SuperResolveVerdict(
            found, settings.factor(), settings.method() == Settings.Method.AUTO);
    verdict.notes().forEach(journal::note);
    long usable = result.motions().stream().filter(FrameMotion::registered).count();
    verdict.ofKeep(options.get(Key.KEEP), usable).ifPresent(journal::warn);
    verdict.ofTransients().ifPresent(journal::warn);
    verdict.limits().forEach(journal::warn);
  }

  private static Raster withoutGaps(Raster residual) {
    return Pointwise.map(residual, value -> Double.isFinite(value) ? value : 0);
  }
}
