package acuity.model.air;

import acuity.core.fourier.Fft;
import acuity.core.fourier.Spectrum;
import acuity.core.image.Border;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.core.operator.Interpolation;
import acuity.core.psf.Kernels;
import acuity.core.task.LazyList;
import acuity.core.task.Parallel;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The telescope and the air behind a set of speckle patterns.
 *
 * <p>Frames cannot tell a blur that all their PSFs share from the scene. But that blur cancels in
 * the share of each frequency's power that changes from frame to frame, and this share gives the
 * seeing (the spectral ratio of von der Lühe, J. Opt. Soc. Am. A 1, 1984). The seeing in turn gives
 * the power that true PSFs have.
 *
 * @param cutoff the finest frequency that the aperture passes, in cycles per pixel
 */
record Seeing(double cutoff, Kolmogorov air) {
  /** Cameras are usually set up to sample the aperture about so. */
  private static final double USUAL_CUTOFF = 0.35;

  private static final double PULL_TO_USUAL = 0.05;
  private static final double LEAST_CUTOFF = 0.08;
  private static final double MOST_CUTOFF = 0.7;
  private static final double CUTOFF_STEP = 1.05;

  // Between these, the fluctuation is neither noise nor saturated.
  private static final double LEAST_FLUCTUATION = 0.01;
  private static final double MOST_FLUCTUATION = 0.93;
  private static final double HIGHEST_FREQUENCY = 0.25;

  /** Beyond this share of the cutoff, estimated PSFs hold too much noise to be compared. */
  private static final double TRUSTED = 0.3;

  /** The factor by which the cutoff may be underestimated. */
  private static final double CUTOFF_ERROR = 1.3;

  /** The moments of the transfer functions of several PSFs, each moved to its centroid. */
  record Moments(Radial variance, Radial power) {
    static Moments of(List<Raster> psfs) {
      Fft fft = Fft.atLeast(psfs.get(0).shape().scaled(2));
      List<Spectrum> transfers = Parallel.map(psfs.size(), k -> fft.forward(centred(psfs.get(k))));
      Spectrum mean = new Spectrum(fft.shape());
      transfers.forEach(transfer -> mean.addScaled(1.0 / psfs.size(), transfer));
      Raster power = Pointwise.mean(LazyList.map(transfers, Spectrum::power));
      Raster variance = Pointwise.difference(power, mean.power());
      Pointwise.scale(variance, psfs.size() / (psfs.size() - 1.0));
      return new Moments(Radial.of(variance, fft.shape()), Radial.of(power, fft.shape()));
    }

    private static Raster centred(Raster psf) {
      Raster whole = Kernels.cleaned(Border.ZERO.pad(psf, psf.width() / 4));
      Kernels.Offset centroid = Kernels.centroid(whole);
      return Interpolation.LANCZOS.shift(whole, -centroid.x(), -centroid.y());
    }

    double fluctuation(int ring) {
      return variance.get(ring) / power.get(ring);
    }
  }

  static Seeing calm() {
    return new Seeing(USUAL_CUTOFF, Kolmogorov.all().get(0));
  }

  /** The seeing whose PSFs fluctuate as these do. */
  static Seeing of(Moments psfs) {
    int[] rings =
        IntStream.range(1, psfs.power().count())
            .takeWhile(
                ring ->
                    psfs.fluctuation(ring) < MOST_FLUCTUATION
                        && psfs.power().frequency(ring) < HIGHEST_FREQUENCY)
            .filter(ring -> psfs.fluctuation(ring) > LEAST_FLUCTUATION)
            .toArray();
    Seeing best = calm();
    double least = Double.POSITIVE_INFINITY;
    for (double cutoff = LEAST_CUTOFF; cutoff < MOST_CUTOFF; cutoff *= CUTOFF_STEP) {
      for (Kolmogorov air : Kolmogorov.all()) {
        Seeing candidate = new Seeing(cutoff, air);
        double misfit = candidate.misfit(psfs, rings);
        if (misfit < least) {
          least = misfit;
          best = candidate;
        }
      }
    }
    return best;
  }

  private double misfit(Moments psfs, int[] rings) {
    double sum = 0;
    for (int ring : rings) {
      double expected = air.fluctuation(psfs.power().frequency(ring) / cutoff);
      sum += Math.pow(Math.log(odds(expected) / odds(psfs.fluctuation(ring))), 2) / rings.length;
    }
    return sum + PULL_TO_USUAL * Math.pow(Math.log(cutoff / USUAL_CUTOFF), 2);
  }

  /** The odds stay finite, since the mean of a few frames never vanishes. */
  private static double odds(double share) {
    return Math.max(1e-9, share) / (1.05 - share);
  }

  /** The width of a long exposure's star at half its height, in pixels. */
  double width() {
    return air.strength() / cutoff;
  }

  Seeing widened(double factor) {
    return new Seeing(cutoff / factor, air);
  }

  /** The power of the PSFs at a frequency, with room for an error of the cutoff. Never zero. */
  double mostPower(double frequency) {
    return air.power().at(frequency / cutoff / CUTOFF_ERROR) + 1e-6;
  }

  /** The mean PSF. */
  Raster envelope(int side) {
    return Radial.kernel(side, f -> air.mean().at(f / cutoff));
  }

  /** By how much some PSFs pass each frequency more strongly than true ones do. */
  Raster excess(Moments psfs, Shape canvas) {
    return Radial.filter(
        canvas,
        frequency -> {
          double f = Math.min(frequency, TRUSTED * cutoff);
          return Math.sqrt(psfs.power().at(f) / air.power().at(f / cutoff));
        });
  }
}
