package acuity.auto.deblur;

import acuity.core.fourier.Fft;
import acuity.core.image.Border;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.core.image.Statistics;
import acuity.core.operator.Separable;
import acuity.core.psf.Kernels;
import acuity.core.task.Parallel;
import acuity.model.burst.PsfDescent;
import java.util.List;

/**
 * Decides how much softness a result gets back. Estimated PSFs also hold the softness that a sharp
 * picture of the scene would have; undoing that too gives halos and false detail.
 *
 * <p>A shake is a curve without width, so several frames' PSFs show that softness as their own
 * width: it is the widest Gaussian that can be taken out of them all.
 */
final class Softness {
  /** The sigma in sharp photographs, which stands in where the PSFs do not tell. */
  private static final double USUAL = 0.5;

  /** Beyond this width, PSFs are ever more likely blurs of the optics, which are to be undone. */
  private static final double WIDEST_SHAKE = 0.7;

  /** The relative error up to which a Gaussian counts as a part of the PSFs. */
  private static final double TOLERANCE = 0.075;

  private static final double NARROWEST = 0.3;
  private static final double WIDEST = 0.9;
  private static final int HALVINGS = 5;

  private Softness() {}

  /** The sigma of a Gaussian, in pixels; 0 for none. */
  static double of(PsfEstimate estimate) {
    if (estimate.kind() == PsfEstimate.Kind.PARAMETRIC) {
      return 0;
    }

    List<Raster> psfs = estimate.psfs().stream().map(psf -> Border.ZERO.pad(psf, 3)).toList();
    double low = NARROWEST;
    double high = WIDEST;
    for (int i = 0; i < HALVINGS; i++) {
      double sigma = (low + high) / 2;
      if (misfit(psfs, sigma) < TOLERANCE) {
        low = sigma;
      } else {
        high = sigma;
      }
    }
    double width = (low + high) / 2;
    return width < WIDEST_SHAKE ? width : Math.max(USUAL, WIDEST_SHAKE - (width - WIDEST_SHAKE));
  }

  /** How far the PSFs are from non-negative ones that a Gaussian has blurred. */
  private static double misfit(List<Raster> psfs, double sigma) {
    Shape support = psfs.get(0).shape();
    Fft fft = Fft.atLeast(support.grownBy(support));
    Raster gaussian = Separable.smooth(Kernels.delta(support), sigma);
    PsfDescent descent = new PsfDescent(fft, fft.transfer(gaussian).power(), support);
    double error =
        Parallel.sum(
            psfs.size(),
            Integer.MAX_VALUE,
            k -> {
              Raster psf = psfs.get(k);
              Raster thin = descent.descend(psf, Separable.smooth(psf, sigma));
              return Math.pow(
                  Statistics.norm(Pointwise.difference(Separable.smooth(thin, sigma), psf)), 2);
            });
    return Math.sqrt(error / psfs.stream().mapToDouble(psf -> Statistics.dot(psf, psf)).sum());
  }
}
