package acuity.auto.superres;

import acuity.core.image.Region;

/**
 * Decides how much blur to undo. Too much rings, while too little only leaves the image soft. So it
 * takes less than the spectrum shows, the more so the less sure that is, and no more than the edges
 * allow: a scene of a few smooth objects has sharp edges, but a spectrum that looks blurred.
 */
final class BlurWidth {
  /** How many standard deviations of the spectrum's estimate are left alone. */
  private static final double CAUTION = 0.3;

  /** Lines and corners make many edges look sharper than they are. */
  private static final double EDGE_QUANTILE = 0.75;

  /** Errors of local motion soften some edges and not others, and a lone disc has no corners. */
  private static final double MEDIAN = 0.5;

  /**
   * Compression softens edges too, but what it dropped cannot be undone. It takes this many times
   * as much from the signal as from the noise, to which it adds errors of its own.
   */
  private static final double SIGNAL_LOSS = 2;

  private BlurWidth() {}

  /** The sigma of the Gaussian to undo, in frame pixels. */
  static double toUndo(Alignment aligned, Region subject, SceneSpectrum spectrum) {
    boolean lone = 2 * subject.shape().count() < aligned.template().grid().frame().count();
    double quantile = aligned.local() || lone ? MEDIAN : EDGE_QUANTILE;
    double sigma = Math.sqrt(Math.max(0, spectrum.variance() - CAUTION * spectrum.doubt()));
    // Under local motion, the residuals' colour is that of its errors.
    double dropped = aligned.local() ? 0 : SIGNAL_LOSS * spectrum.cameraVariance();
    double edges = Math.pow(EdgeWidth.of(aligned, subject, quantile), 2) - dropped;

    return Math.min(sigma, Math.sqrt(Math.max(0, edges)));
  }
}
