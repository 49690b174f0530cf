package acuity.auto.deblur;

import acuity.auto.deconvolve.GridDeconvolver;
import acuity.auto.job.Message;
import acuity.auto.photo.PhotoDeblur;
import acuity.auto.photo.Verdict;
import acuity.core.image.Picture;
import acuity.core.image.Region;
import acuity.core.task.Progress;
import acuity.core.text.Numbers;
import acuity.model.burst.PsfShapes;
import acuity.model.noise.NoiseLevel;
import acuity.model.response.Response;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;

/** Hands a single frame to {@link PhotoDeblur}, and words its verdict. */
final class OneFrame {
  private static final int LARGEST_AUTOMATIC_PSF = 181;

  /** The shorter side of the picture is this many times the automatic PSF size. */
  private static final double SIDES_PER_PSF = 3.5;

  private static final String REMEDY =
      " Select an area with clear edges, or set psf-size. If the camera rolled, set grid to 3.";

  private static final String VARIES = " The blur changes across the field. Set grid to 3.";

  private OneFrame() {}

  static BlindDeblur.Result run(Picture frame, BlindDeblur.Settings settings, Progress progress) {
    Region area = Objects.requireNonNullElse(settings.selection(), Region.of(frame.shape()));
    int largest =
        Objects.requireNonNullElse(
            settings.psfSize(),
            (int) Math.min(LARGEST_AUTOMATIC_PSF, area.shape().shortSide() / SIDES_PER_PSF) | 1);
    PhotoDeblur.Result result =
        PhotoDeblur.run(
            frame,
            new PhotoDeblur.Settings(
                largest,
                settings.grid(),
                area,
                settings.insist(),
                settings.response(),
                settings.restoration()),
            progress);
    Response response = result.response();
    double noise = NoiseLevel.of(frame);
    GridDeconvolver.View view =
        new GridDeconvolver.View(
                frame, Collections.nCopies(frame.channelCount(), result.psfs()), noise)
            .decoded(response);
    double residual = response.encodeError(view.data(), view.residualRms(result.light()));
    PsfEstimate estimate =
        new PsfEstimate(
            kind(result.verdict()),
            List.of(
                Collections.max(result.psfs().psfs(), Comparator.comparingInt(PsfShapes::size))));
    return new BlindDeblur.Result(
        result.image(),
        BlindDeblur.Source.PHOTOGRAPH,
        estimate,
        response.curve(),
        largest,
        false,
        List.of(new FrameReport(true, result.psfs(), noise, residual, 1)),
        result.changes(),
        () -> view.residual(result.light(), response),
        findings(result.verdict(), estimate.size()));
  }

  private static PsfEstimate.Kind kind(Verdict verdict) {
    if (verdict.share() == 0) {
      return verdict.isSharp() ? PsfEstimate.Kind.NONE : PsfEstimate.Kind.UNEXPLAINED;
    }
    return verdict.parametric() ? PsfEstimate.Kind.PARAMETRIC : PsfEstimate.Kind.FREE;
  }

  private static List<Message> findings(Verdict verdict, int size) {
    String support =
        " Its support in the picture is "
            + Numbers.rounded(Math.max(0, verdict.strength()), 2)
            + "; trust starts at "
            + Numbers.rounded(verdict.needed(), 2)
            + ".";
    String found = "Found a blur of up to " + size + " pixels";
    String remedy = verdict.varies() ? VARIES : REMEDY;
    if (verdict.share() == 0) {
      return List.of(
          verdict.isSharp()
              ? new Message("No blur was found. The image was left as it is.", false)
              : new Message(
                  "The image looks soft or noisy, but no blur was found that explains it, so it was left as it is."
                      + remedy,
                  true));
    }
    if (!verdict.isTrusted()) {
      String done =
          verdict.share() < 1
              ? "Only half of it was undone; force undoes all."
              : "Distrust ripples and fine structure.";
      return List.of(
          new Message(found + ", but it may be wrong." + support + " " + done + remedy, true));
    }
    Message success =
        new Message(
            verdict.parametric()
                ? "A line, disc or Gaussian explains both the edges and the spectrum, and was used."
                : found + "." + support,
            false);
    return verdict.varies()
        ? List.of(success, new Message(VARIES.strip(), false))
        : List.of(success);
  }
}
