package acuity.model.burst;

import acuity.core.image.Raster;
import acuity.core.image.Statistics;
import acuity.core.task.Parallel;
import acuity.model.blur.SpectralFit;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/**
 * Judges PSFs by the likelihood of the frames' power spectra, which a sparse prior does not look
 * at. A true PSF's weak frequencies are weak in the data too; an invented one's are not.
 */
public record BlurEvidence(List<Raster> frames, double noise) {
  /** The error, as a share of its energy, that any estimated PSF is granted. */
  private static final double TOLERATED_ERROR = 0.02;

  /** Each free tap can fit some of the spectrum by chance. */
  private static final double COST_PER_TAP = 3;

  /** The negative log-likelihood per frequency, with a charge for each tap. */
  public double cost(List<Raster> psfs) {
    double taps =
        psfs.stream()
            .flatMapToDouble(psf -> Arrays.stream(psf.toArray()))
            .filter(tap -> tap > 0)
            .count();
    return misfit(psfs) + COST_PER_TAP * taps / psfs.size() / frames.get(0).shape().count();
  }

  /** The negative log-likelihood per frequency, for PSFs with hardly any free parameter. */
  public double misfit(List<Raster> psfs) {
    return Parallel.sum(frames.size(), Integer.MAX_VALUE, k -> misfit(frames.get(k), psfs.get(k)))
        / frames.size();
  }

  private double misfit(Raster frame, Raster psf) {
    return new SpectralFit(frame, psf, noise).cost(TOLERATED_ERROR * Statistics.dot(psf, psf));
  }

  public List<Raster> best(List<List<Raster>> candidates) {
    List<Double> costs = candidates.stream().map(this::cost).toList();
    return candidates.get(costs.indexOf(Collections.min(costs)));
  }
}
