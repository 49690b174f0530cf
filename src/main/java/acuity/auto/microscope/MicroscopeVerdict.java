package acuity.auto.microscope;

import acuity.auto.deconvolve.DeconvolveVerdict;
import acuity.auto.deconvolve.Deconvolver;
import acuity.auto.job.Journal;
import acuity.core.text.Numbers;
import acuity.model.optics.Aberrations;
import acuity.model.optics.Microscope;
import acuity.model.optics.Voxel;
import java.util.Collections;
import java.util.Comparator;
import java.util.Locale;

/** Says in plain words what was found of a microscope, and what to distrust. */
final class MicroscopeVerdict {
  /** Little light lies near the optics' limit, so a slightly coarser grid loses nothing. */
  private static final double FINE_ENOUGH = 1.25;

  private static final double TOO_COARSE = 2;

  /** Beyond so many waves, the PSF has hardly a core left. */
  private static final double IMPLAUSIBLE = 0.25;

  private MicroscopeVerdict() {}

  /** Judges the voxels against the channel that needs the finest. */
  static void sampling(Instrument instrument, Journal journal) {
    Microscope finest =
        Collections.min(instrument.channels(), Comparator.comparingDouble(Microscope::emission));
    Voxel voxel = instrument.voxel();
    double lateral = Math.max(voxel.width(), voxel.height()) / finest.nyquistPixel();
    double coarseness = Math.max(lateral, voxel.depth() / finest.nyquistStep());
    String needed =
        "pixels of up to "
            + Numbers.rounded(finest.nyquistPixel(), 2)
            + " nm"
            + (voxel.depth() > 0
                ? " and Z steps of up to " + Numbers.rounded(finest.nyquistStep(), 2) + " nm."
                : ".");
    if (coarseness > TOO_COARSE) {
      journal.warn(
          "The sampling is far too coarse for these optics, so deconvolution can remove haze but"
              + " add little detail. Record with "
              + needed);
    } else {
      journal.note(
          (coarseness > FINE_ENOUGH
                  ? "The sampling is somewhat coarse, and loses the finest detail"
                  : "The sampling is fine enough")
              + ": the optics ask for "
              + needed);
    }
    if (voxel.depth() == 0) {
      journal.note("The image has one slice, so it was taken as a thin specimen in focus.");
    }
  }

  /** Tells the aberrations of a channel, counted from 1, or of the only one for 0. */
  static void aberrations(AberrationFit.Found found, int channel, Journal journal) {
    String data = channel > 0 ? "The data of channel " + channel : "The data";
    Aberrations terms = found.aberrations();
    if (found.gain() == 0) {
      journal.note(data + " do not speak against the ideal PSF, so it was kept.");
      return;
    }
    journal.note(
        String.format(
            Locale.ROOT,
            "%s show spherical aberration of %.2f, coma of %.2f and astigmatism of %.2f waves."
                + " They remove %.0f %% of the ideal PSF's misfit.",
            data,
            terms.spherical(),
            Math.hypot(terms.comaX(), terms.comaY()),
            Math.hypot(terms.astigmatism(), terms.obliqueAstigmatism()),
            100 * found.gain()));
    if (terms.total() > IMPLAUSIBLE) {
      journal.warn(
          "The aberrations are so strong that the PSF is in doubt. Check the optics and the voxel"
              + " size, or measure the PSF from beads.");
    }
  }

  static void fit(Deconvolver.Part part, Journal journal) {
    DeconvolveVerdict.explainTiles(part, journal);
    if (part.contradicted()) {
      journal.warn(
          "The image holds detail that these optics would have removed, so distrust fine structure."
              + " Check the kind of microscope, the aperture, the immersion and the voxel size.");
    }
  }
}
