package acuity.auto.deconvolve;

import acuity.auto.job.Journal;
import acuity.core.text.Choices;
import acuity.core.text.Numbers;
import acuity.model.Quality;
import acuity.model.optics.MeasuredPsf;
import java.util.Arrays;
import java.util.stream.Collectors;

/** Says in plain words what a deconvolution found, gained and should be distrusted for. */
public final class DeconvolveVerdict {
  public static final String GAMMA_FOUND =
      "The input has a gamma. It was restored in linear light, and the result is encoded in the same way.";

  private static final int DIGITS = 2;

  /** Less negative light than this is rounding. */
  private static final double NOTABLE_SHARE = 1e-3;

  private DeconvolveVerdict() {}

  static void explain(MeasuredPsf measured, Journal journal) {
    if (measured.offset() != 0) {
      journal.note(
          "An offset of " + Numbers.rounded(measured.offset(), 3) + " was taken off the PSF.");
    }
    if (measured.negative() > NOTABLE_SHARE) {
      journal.note("The PSF's negative values were taken for noise, and removed.");
    }
    double[] shift = measured.displacement();
    if (shift.length > 0) {
      journal.note(
          "The PSF lies off the centre of its image, by "
              + Arrays.stream(shift)
                  .mapToObj(pixels -> String.valueOf(Math.round(pixels)))
                  .collect(Collectors.joining(", "))
              + (shift.length > 2 ? " along X, Y and Z" : " along X and Y")
              + ", so the result is moved as far the other way. To avoid that, crop the PSF"
              + " evenly round its core.");
    }
  }

  /** Says that pixels were repaired, if any were. */
  public static void explainImpulses(int count, Journal journal) {
    if (count > 0) {
      journal.note(
          "Hot pixels or cosmic rays, sharper than the PSF allows, were replaced by their"
              + " neighbours' median.");
    }
  }

  /** Says so if the image was too large to restore at once. */
  public static void explainTiles(Deconvolver.Part part, Journal journal) {
    if (part.tiles() > 1) {
      journal.note(
          "To fit into memory, the image was restored in " + part.tiles() + " overlapping tiles.");
    }
  }

  static void explain(Deconvolver.Part part, Quality quality, Journal journal) {
    explainTiles(part, journal);
    if (quality == Quality.BEST
        && part.method() != Deconvolver.Method.TV
        && part.method() != Deconvolver.Method.COSINES) {
      journal.note(
          "The quality best only affects the methods tv and cosines, but "
              + Choices.word(part.method())
              + " was run.");
    }
    if (part.contradicted()) {
      journal.warn(
          "The image holds detail that this PSF would have removed, so the PSF is too wide or of the"
              + " wrong shape. Distrust ripples and fine structure. Check the PSF's pixel size and"
              + " orientation, or try Identify Blur or Blind Deblur.");
    }
  }

  /** What a restoration left unexplained. */
  public static String misfit(double noise, double residual) {
    return "Blurred again, the result differs from the data by "
        + Numbers.rounded(residual, DIGITS)
        + "; the noise is "
        + Numbers.rounded(noise, DIGITS)
        + ".";
  }
}
