package acuity.auto.deblur;

import acuity.auto.deconvolve.DeconvolveVerdict;
import acuity.auto.deconvolve.Deconvolver;
import acuity.auto.job.Evidence;
import acuity.auto.job.FloatStack;
import acuity.auto.job.FrameSeries;
import acuity.auto.job.Frames;
import acuity.auto.job.Journal;
import acuity.auto.job.Key;
import acuity.auto.job.Planes;
import acuity.auto.job.Values;
import acuity.core.image.Picture;
import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.core.psf.Kernels;
import acuity.core.task.LazyList;
import acuity.core.task.Progress;
import acuity.core.text.Choices;
import acuity.model.frames.Selection;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;

/** Deblurs each set of frames in a hyperstack, and reports on it. */
public final class DeblurTask {
  public static final Key<Integer> PSF_SIZE = Key.whole("psfSize", null, 3, 1001);
  public static final Key<BlindDeblur.Method> METHOD =
      Key.choice("method", BlindDeblur.Method.AUTO);
  public static final Key<Boolean> FORCE = Key.flag("force", false);
  public static final List<String> REPORT =
      List.of("frame", "noise", "residual", "weight", "blur", "blur_radius");

  private final BlindDeblur.Settings settings;
  private final double keep;
  private final Journal journal;
  private final Evidence evidence;
  private final List<Raster> psfs = new ArrayList<>();

  private DeblurTask(Planes input, Values options, Journal journal) {
    settings =
        new BlindDeblur.Settings(
            options.get(METHOD),
            options.find(PSF_SIZE),
            options.get(Key.GRID),
            input.selection().orElse(null),
            options.get(FORCE),
            options.find(Key.RESPONSE),
            Deconvolver.Settings.of(Deconvolver.Method.TV)
                .with(options.get(Key.QUALITY), options.get(Key.SMOOTHING)));
    keep = options.get(Key.KEEP) / 100;
    this.journal = journal;
    evidence = new Evidence(input, options, journal);
  }

  /** See {@link Task#run}. */
  public static void run(Planes input, Values options, Journal journal, Progress progress) {
    DeblurTask task = new DeblurTask(input, options, journal);
    journal.image(
        Journal.MAIN,
        FrameSeries.of(input, options, 1, journal).process(1, task::deblur, progress));
    journal.image("psf", FloatStack.ofKernels(task.psfs, input.scales()));
    task.evidence.finish();
  }

  private List<Picture> deblur(Frames frames, Progress progress) {
    List<Picture> stored = frames.withGaps();
    // The method and the verdict share one conversion of the reference, so neither may change it.
    Picture reference = stored.get(frames.reference());
    List<Picture> pictures =
        LazyList.of(stored.size(), k -> k == frames.reference() ? reference : stored.get(k));
    List<Integer> kept =
        Selection.sharpest(LazyList.map(pictures, Picture::grey), frames.reference(), keep);
    BlindDeblur.Result ofKept =
        BlindDeblur.run(
            LazyList.map(kept, pictures::get),
            kept.indexOf(frames.reference()),
            settings,
            progress);
    BlindDeblur.Result result =
        ofKept.withFrames(FrameReport.among(pictures.size(), kept, ofKept.frames()));
    psfs.addAll(mosaics(result));
    tabulate(result, kept);
    journal.resolved(
        PSF_SIZE.name(), Objects.requireNonNullElse(settings.psfSize(), result.estimate().size()));
    journal.resolved(
        Key.RESPONSE.name(), Objects.requireNonNullElse(settings.response(), result.response()));
    DeblurVerdict.explain(result, kept, settings, journal);
    if (result.estimate().isBlurred() && frames.series() == 0) {
      FrameReport first = result.frames().get(frames.reference());
      journal.note(DeconvolveVerdict.misfit(first.noise(), first.residual()));
    }
    evidence.add(stack -> frames.store(stack, 0, result.residual().get()), result.changes());
    return List.of(result.image());
  }

  /** All of one size, so that a mosaic can be cut up again. */
  private List<Raster> mosaics(BlindDeblur.Result result) {
    int needed =
        result.frames().stream().mapToInt(f -> f.psfs().support().width()).max().orElseThrow();
    int side = Math.max(needed, Objects.requireNonNullElse(settings.psfSize(), needed + 2));
    return result.frames().stream()
        .map(frame -> frame.psfs().resized(new Shape(side, side)).mosaic())
        .toList();
  }

  private void tabulate(BlindDeblur.Result result, List<Integer> kept) {
    String kind =
        result.estimate().isBlurred() ? Choices.word(result.estimate().kind()) : "no blur found";
    String blur =
        switch (result.source()) {
          case MODEL, PHOTOGRAPH -> kind;
          case RIPPLES, SPECKLES -> Choices.word(result.source());
          case ACCUMULATION, FRAME -> "not estimated";
        };
    for (int k = 0; k < result.frames().size(); k++) {
      FrameReport frame = result.frames().get(k);
      double radius =
          frame.psfs().psfs().stream().mapToDouble(Kernels::spread).average().orElseThrow();
      journal.addRow(
          "report",
          REPORT,
          k + 1,
          frame.noise(),
          frame.residual(),
          frame.weight(),
          frame.used() ? blur : Collections.binarySearch(kept, k) < 0 ? "not kept" : "left out",
          radius);
    }
  }
}
