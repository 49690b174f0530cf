package acuity.auto.deblur;

import acuity.auto.job.Message;
import acuity.core.image.Picture;
import acuity.core.image.Raster;
import acuity.core.image.Region;
import acuity.core.image.Statistics;
import acuity.core.operator.Interpolation;
import acuity.core.operator.Separable;
import acuity.core.psf.Kernels;
import acuity.core.psf.PsfGrid;
import acuity.core.task.LazyList;
import acuity.core.task.Parallel;
import acuity.core.task.Progress;
import acuity.core.text.Numbers;
import acuity.model.Quality;
import acuity.model.air.Restored;
import acuity.model.air.Ripples;
import acuity.model.air.Speckles;
import acuity.model.air.Tracker;
import acuity.model.burst.LitFrames;
import acuity.model.frames.RegisteredFrame;
import acuity.model.frames.RegisteredFrames;
import acuity.model.motion.ChannelShifts;
import acuity.model.response.Lights;
import acuity.model.response.Response;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;

/** Restores frames with the model of the air that won their {@link Trial}, and says what it did. */
final class ThroughAir {
  // The offsets between colours, in pixels, that are put down to the air.
  private static final double LEAST_DISPERSION = 0.1;
  private static final double MOST_DISPERSION = 16;

  /** Residuals of this many times the noise are no longer the noise. */
  private static final double POOR_FIT = 2;

  /** A PSF needs a side of this many times the seeing. */
  private static final double LEAST_ROOM = 2;

  /** An error, as a share of white, over which a response is straight. */
  private static final double SMALL_ERROR = 1e-3;

  private static final int DIGITS = 2;

  private final RegisteredFrames tracked;
  private final BlindDeblur.Settings settings;
  private final Response response;
  private final List<Message> findings = new ArrayList<>();

  private ThroughAir(RegisteredFrames tracked, BlindDeblur.Settings settings) {
    this.settings = settings;
    response =
        Response.of(
            Objects.requireNonNullElse(settings.response(), Response.Curve.LINEAR),
            tracked.pictures());
    this.tracked =
        tracked.map(
            frame ->
                new RegisteredFrame(
                    frame.index(),
                    () -> response.decode(frame.picture()),
                    frame.motion(),
                    frame.brightness()));
  }

  /** Restores the frames that were tracked, out of {@code count}. */
  static BlindDeblur.Result run(
      RegisteredFrames tracked,
      int count,
      Trial trial,
      BlindDeblur.Settings settings,
      Progress progress) {
    ThroughAir job = new ThroughAir(tracked, settings);
    return trial.cause() == Trial.Cause.SPECKLES
        ? job.result(job.speckles(trial, progress), count, BlindDeblur.Source.SPECKLES)
        : job.result(job.ripples(progress), count, BlindDeblur.Source.RIPPLES);
  }

  private Restored speckles(Trial trial, Progress progress) {
    int room = Math.min(trial.speckleSide(), 2 * tracked.shape().shortSide() / 3) | 1;
    // The side is odd, and no larger than the one that was asked for.
    int side = (Objects.requireNonNullElse(settings.psfSize(), room) - 1) | 1;
    Restored restored =
        Speckles.restore(tracked, side, settings.restoration().smoothing(), progress);
    note(
        "The air has speckled the frames, with a seeing of %s pixels. Each frame's PSF was found and undone.",
        restored.width());
    if (side < LEAST_ROOM * restored.width()) {
      warn(
          "The speckles reach beyond the largest PSF, so distrust faint structure. "
              + (side < room
                  ? "Raise psf-size."
                  : "Give frames with more room around the object."));
    }
    double misfit =
        Statistics.median(
            restored.frames().stream().mapToDouble(f -> f.residual() / f.noise()).toArray());
    if (misfit > POOR_FIT) {
      warn(
          "One PSF for each frame leaves more than the noise unexplained, so distrust faint"
              + " structure. Crop to a smaller field, or use frames without compression.");
    }
    return restored;
  }

  private Restored ripples(Progress progress) {
    Restored restored = Ripples.restore(tracked, settings.restoration().smoothing(), progress);
    note(
        "Each part of the frames moves in its own way, as through turbulent air. They were"
            + " straightened and stacked, favouring the sharpest in each place. "
            + (restored.width() > 0
                ? "A blur %s pixels wide, judged from the spectrum, was then undone."
                : "The stack's spectrum shows no blur, so it was not sharpened."),
        restored.width());
    return restored;
  }

  private BlindDeblur.Result result(Restored restored, int count, BlindDeblur.Source source) {
    Picture light = withColoursAligned(restored.image(), source);
    checkAgainstFrames(light);
    if (settings.restoration().quality() == Quality.BEST) {
      note("The quality best has no effect on frames through the air.");
    }
    List<Raster> psfs = LazyList.map(restored.frames(), Restored.Frame::psf);
    double total = restored.frames().stream().mapToDouble(Restored.Frame::weight).sum();
    double small = SMALL_ERROR * response.white();
    double errorScale = response.encodeError(light, small) / small;
    int grid = settings.grid();
    List<FrameReport> reports =
        LazyList.map(
            restored.frames(),
            frame ->
                new FrameReport(
                    true,
                    new PsfGrid(grid, grid, Collections.nCopies(grid * grid, frame.psf())),
                    errorScale * frame.noise(),
                    errorScale * frame.residual(),
                    frame.weight() / total));
    return new BlindDeblur.Result(
        response.encode(light),
        source,
        new PsfEstimate(PsfEstimate.Kind.FREE, psfs),
        response.curve(),
        psfs.get(0).width(),
        false,
        FrameReport.among(count, tracked.indices(), reports),
        List.of(),
        () -> response.encodeError(light, restored.residual()),
        findings);
  }

  /** Other numbers of channels than three are not colours, and may differ for a reason. */
  private Picture withColoursAligned(Picture image, BlindDeblur.Source source) {
    if (image.channelCount() != 3) {
      return image;
    }
    boolean speckled = source == BlindDeblur.Source.SPECKLES;
    List<Kernels.Offset> offsets =
        speckled
            ? Tracker.colourOffsets(image)
            : ChannelShifts.of(
                image.map(channel -> Separable.smooth(channel, 1.5)),
                Region.of(image.shape()),
                LEAST_DISPERSION,
                MOST_DISPERSION);
    double most = offsets.stream().mapToDouble(o -> Math.hypot(o.x(), o.y())).max().orElseThrow();
    if (most < LEAST_DISPERSION) {
      return image;
    }
    note("The colours lay up to %s pixels from green, and were aligned.", most);
    // Restored stars are points, around which a sharper kernel would ring.
    return ChannelShifts.undone(
        image, offsets, speckled ? Interpolation.BILINEAR : Interpolation.LANCZOS);
  }

  private void checkAgainstFrames(Picture light) {
    List<RegisteredFrame> some = LazyList.spread(tracked.frames(), Trial.LEAST_FRAMES);
    RegisteredFrames aligned =
        new RegisteredFrames(Parallel.map(some.size(), k -> some.get(k).nearlyAligned()), 0);
    if (Rivals.of(LitFrames.of(aligned, Response.LINEAR, Lights.NONE), light, 1).win()) {
      warn(
          "Single frames show the detail more strongly than the result does. Lower keep, or try"
              + " the method fourier-burst.");
    }
  }

  private void note(String text, double... pixels) {
    Object[] numbers = Arrays.stream(pixels).mapToObj(p -> Numbers.rounded(p, DIGITS)).toArray();
    findings.add(new Message(text.formatted(numbers), false));
  }

  private void warn(String text) {
    findings.add(new Message(text, true));
  }
}
