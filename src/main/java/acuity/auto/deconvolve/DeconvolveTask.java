package acuity.auto.deconvolve;

import acuity.auto.job.Axis;
import acuity.auto.job.Evidence;
import acuity.auto.job.Journal;
import acuity.auto.job.Key;
import acuity.auto.job.Planes;
import acuity.auto.job.ResultStack;
import acuity.auto.job.Task;
import acuity.auto.job.Values;
import acuity.core.image.Picture;
import acuity.core.image.Raster;
import acuity.core.psf.PsfGrid;
import acuity.core.task.LazyList;
import acuity.core.task.Memory;
import acuity.core.task.Progress;
import acuity.model.noise.NoiseLevel;
import acuity.model.response.Response;
import acuity.model.restore.Impulses;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/** Deconvolves a hyperstack, in groups of frames that give one image each, and reports on it. */
public final class DeconvolveTask {
  public static final Key<Deconvolver.Method> METHOD =
      Key.choice("method", Deconvolver.Method.AUTO);
  public static final Key<Integer> ITERATIONS = Key.whole("iterations", null, 1, 100_000);
  public static final Key<PsfImage.Slices> PSF_SLICES =
      Key.choice("psfSlices", PsfImage.Slices.AUTO);
  public static final Key<Boolean> FUSE = Key.flag("fuse", false);
  public static final List<String> REPORT =
      List.of("frame", "method", "iterations", "noise", "residual", "psf_error");

  private final Planes input;
  private final PsfImage kernels;
  private final Values options;
  private final Journal journal;
  private final int frames;
  private final int planes;
  private final int group;
  private final ResultStack results;
  private final Evidence evidence;
  private final Deconvolver.Settings settings;

  private DeconvolveTask(Planes input, PsfImage kernels, Values options, Journal journal) {
    this.input = input;
    this.kernels = kernels;
    this.options = options;
    this.journal = journal;
    frames = input.size(kernels.frameAxis());
    planes = kernels.isVolume() || kernels.frameAxis() == Axis.Z ? 1 : input.size(Axis.Z);
    group = options.get(FUSE) ? frames : 1;
    results = new ResultStack(input, 1);
    evidence = new Evidence(input, options, journal);
    settings =
        new Deconvolver.Settings(
            options.get(METHOD),
            options.get(Key.QUALITY),
            options.find(ITERATIONS),
            options.get(Key.SMOOTHING),
            spareMemory(input, options, group, planes * frames),
            false);
  }

  /** The task of undoing this blur. */
  public static Task of(Planes psf) {
    return (input, options, journal, progress) ->
        new DeconvolveTask(
                input, new PsfImage(psf, input, options.get(PSF_SLICES), journal), options, journal)
            .run(progress);
  }

  /**
   * What is left for the solver beside the input, the results and the parts that are being read.
   *
   * @param group how many of the input's equal parts give one result
   */
  public static double spareMemory(Planes input, Values options, int group, int parts) {
    double floats =
        4.0
            * input.planeShape().count()
            * input.size(Axis.Z)
            * input.size(Axis.T)
            * input.size(Axis.C);
    double needed =
        input.residentBytes()
            + floats / group * (options.get(Key.EVIDENCE) ? 2 : 1)
            + floats * group / parts;
    Memory.require(needed);
    return Memory.limit() - needed;
  }

  private void run(Progress progress) {
    journal.resolved(PSF_SLICES.name(), kernels.slices());
    if (kernels.lacksZStep()) {
      journal.warn(
          "Only one of the image and the PSF has a Z step, so their slices are taken as equally far apart. If they are not, set the step and its unit.");
    }
    if (kernels.isResampled()) {
      journal.note("The PSF was resampled to the image's pixel size.");
    }
    int count = planes * frames / group;
    for (int index = 0; index < count; index++) {
      journal.beginPart(index % planes, planes);
      restore(index % planes, index / planes, progress.step(index, count));
    }
    journal.image(Journal.MAIN, results.build());
    evidence.finish();
  }

  private void restore(int plane, int first, Progress progress) {
    int z = kernels.frameAxis() == Axis.Z ? first : plane;
    int t = kernels.frameAxis() == Axis.T ? first : 0;
    List<GridDeconvolver.View> views =
        IntStream.range(first, first + group).mapToObj(k -> view(plane, k)).toList();
    Response.Curve curve = options.find(Key.RESPONSE);
    Response response;
    Picture light;
    Deconvolver.Part part;
    double hiddenNoise = 1;
    if (settings.method() == Deconvolver.Method.AUTO
        && options.find(Key.NOISE) == null
        && BurstFusion.suits(views)) {
      BurstFusion fused = BurstFusion.of(views, curve, settings, progress);
      response = fused.response();
      light = fused.restored().light();
      part = fused.restored().part();
      hiddenNoise = fused.restored().hiddenNoise();
    } else {
      response =
          Response.of(
              Objects.requireNonNullElse(curve, Response.Curve.LINEAR),
              LazyList.map(views, GridDeconvolver.View::data));
      Deconvolver.Result result =
          GridDeconvolver.restore(
              views.stream().map(view -> view.decoded(response)).toList(), settings, progress);
      light = result.image();
      part = result.parts().get(0);
    }
    Picture image = response.encode(light);
    journal.resolved(METHOD.name(), part.method());
    journal.resolved(Key.RESPONSE.name(), response.curve());
    for (int k = 0; k < group; k++) {
      GridDeconvolver.View view = views.get(k).decoded(response);
      double noise = hiddenNoise * views.get(k).noise();
      // Most of a volume is lit from outside it, which only the solver can account for.
      Double own = kernels.isVolume() && k == 0 ? part.residual() : null;
      double misfit =
          response.encodeError(view.data(), own != null ? own : view.residualRms(light));
      journal.addRow(
          "report",
          REPORT,
          first + k + 1,
          part.method(),
          part.changes().size(),
          noise,
          misfit,
          part.model().psfError());
      if (plane + first + k == 0) {
        journal.note(DeconvolveVerdict.misfit(noise, misfit));
      }
    }
    if (curve == null && !response.isLinear()) {
      journal.note(DeconvolveVerdict.GAMMA_FOUND);
    }
    DeconvolveVerdict.explain(part, settings.quality(), journal);
    evidence.add(
        stack -> stack.adopt(z, t, views.get(0).decoded(response).residual(light, response)),
        part.changes());
    results.adopt(z, t, image);
  }

  private GridDeconvolver.View view(int plane, int frame) {
    List<Raster> channels = new ArrayList<>();
    List<PsfGrid> psfs = new ArrayList<>();
    for (int c = 0; c < input.size(Axis.C); c++) {
      psfs.add(kernels.grid(c, frame, options.get(Key.GRID)));
      if (kernels.isVolume()) {
        channels.add(input.volume(c, frame));
      } else {
        channels.add(
            kernels.frameAxis() == Axis.T
                ? input.plane(c, plane, frame)
                : input.plane(c, frame, 0));
      }
    }
    if (kernels.isVolume() || settings.method() == Deconvolver.Method.AUTO) {
      for (int c = 0; c < channels.size(); c++) {
        DeconvolveVerdict.explainImpulses(
            Impulses.repair(channels.get(c), psfs.get(c).psfs()), journal);
      }
    }
    Picture data = new Picture(channels);
    Double noise = options.find(Key.NOISE);
    return new GridDeconvolver.View(data, psfs, noise != null ? noise : NoiseLevel.of(data));
  }
}
