package acuity.auto.deblur;

import acuity.auto.deconvolve.DeconvolveVerdict;
import acuity.auto.job.Journal;
import acuity.model.response.Response;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Says in plain words what a blind deblurring found, and what to distrust. */
final class DeblurVerdict {
  /** A PSF that fills this share of its limit may have been cut off. */
  private static final double CRAMPED = 0.95;

  private static final String IF_VARYING =
      " If the blur changes across the field, raise grid; or select an area with clear edges.";

  private static final int MOST_LISTED = 20;

  private DeblurVerdict() {}

  /** Explains a result that reports on all frames, of which some were kept. */
  static void explain(
      BlindDeblur.Result result,
      List<Integer> kept,
      BlindDeblur.Settings settings,
      Journal journal) {
    switch (result.source()) {
      case MODEL -> explainModel(result, journal);
      case RIPPLES, SPECKLES, PHOTOGRAPH -> result.findings().forEach(journal::add);
      case ACCUMULATION, FRAME -> {
        if (settings.method() == BlindDeblur.Method.AUTO) {
          journal.warn(
              "No set of PSFs explains the frames. The result is "
                  + rival(result)
                  + ", which is sharper than what they gave."
                  + IF_VARYING);
        }
      }
    }
    if (result.source() == BlindDeblur.Source.PHOTOGRAPH
        && result.frames().stream().filter(FrameReport::used).count() > 1) {
      journal.note("The frames are all alike, so their mean was taken as one picture.");
    }
    if (settings.method() == BlindDeblur.Method.FOURIER_BURST && result.frames().size() == 1) {
      journal.warn(
          "The method fourier-burst leaves a single frame as it is. Give several, or use auto.");
    }
    PsfEstimate estimate = result.estimate();
    if (estimate.kind() == PsfEstimate.Kind.FREE
        && estimate.size() >= CRAMPED * result.largestPsf()
        && (result.source() == BlindDeblur.Source.MODEL
            || result.source() == BlindDeblur.Source.PHOTOGRAPH)) {
      journal.warn(
          "The blur fills the largest PSF that was tried, so it may be cut off. Raise psf-size.");
    }
    if (kept.size() < Math.min(result.frames().size(), Trial.LEAST_FRAMES)) {
      journal.warn(
          "The option keep, a percentage, left only "
              + kept.size()
              + " of "
              + result.frames().size()
              + " frames. Raise it for frames through the air, which need "
              + Trial.LEAST_FRAMES
              + ".");
    }
    if (settings.response() == null && result.response() == Response.Curve.GAMMA) {
      journal.note(DeconvolveVerdict.GAMMA_FOUND);
    }
    String unrelated = frames(kept.stream().filter(k -> !result.frames().get(k).used()));
    if (!unrelated.isEmpty()) {
      journal.warn(
          "These frames do not match the reference and were left out: "
              + unrelated
              + ". Check that they show the same scene.");
    }
  }

  private static String rival(BlindDeblur.Result result) {
    return result.source() == BlindDeblur.Source.FRAME
        ? "frame "
            + frames(
                IntStream.range(0, result.frames().size())
                    .boxed()
                    .filter(k -> result.frames().get(k).weight() > 0))
        : "their Fourier burst accumulation";
  }

  private static String frames(Stream<Integer> positions) {
    List<String> numbers = positions.map(k -> String.valueOf(k + 1)).toList();
    return numbers.size() <= MOST_LISTED
        ? String.join(", ", numbers)
        : String.join(", ", numbers.subList(0, MOST_LISTED))
            + " and "
            + (numbers.size() - MOST_LISTED)
            + " more";
  }

  private static void explainModel(BlindDeblur.Result result, Journal journal) {
    PsfEstimate estimate = result.estimate();
    String kept = "the mean of the aligned frames";
    switch (estimate.kind()) {
      case NONE -> journal.note("No blur was found. The result is " + kept + ".");
      case UNEXPLAINED ->
          journal.warn(
              "The image looks soft, but no blur was found that explains it. The result is "
                  + kept
                  + ". Select an area with clear edges, or set psf-size.");
      case RELATIVE ->
          journal.note(
              "The frames' blurs differ by up to "
                  + estimate.size()
                  + " pixels, which was undone. No blur was found that they share.");
      case PARAMETRIC ->
          journal.note("A line, disc or Gaussian explains the blur best, and was used.");
      case FREE -> journal.note("Found a blur of up to " + estimate.size() + " pixels.");
    }
    if (result.contradicted()) {
      journal.warn(
          "The PSF does not explain the whole image, so distrust ripples and fine structure."
              + IF_VARYING);
    }
  }
}
