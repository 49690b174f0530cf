package acuity.auto.photo;

import acuity.core.image.Raster;
import acuity.core.psf.Kernels;
import acuity.core.task.Parallel;
import java.util.List;

/**
 * How well a photograph bears out a PSF, in log-likelihood per frequency of its {@link Forecast}.
 *
 * <p>The main witness is the PSF's mirror image. It passes each frequency as strongly, so it
 * removes as much noise and adds as much contrast, but it draws ghosts where the true PSF draws
 * edges. A wrong PSF does no better than its mirror image.
 *
 * @param overMirror the gain over the PSF turned by half a circle
 * @param overSharp the gain over no blur
 */
record Support(double overMirror, double overSharp) {
  /** Below this strength a PSF is no better than a wrong one. */
  static final double HINT = 0.015;

  /** From this strength on, a PSF is trusted. */
  static final double ENOUGH = 0.052;

  /** With this strength no other PSF is looked for. Partly found ones stay well below it. */
  static final double CONVINCING = 0.13;

  private static final int WINDOW = 320;

  /** A straight shake is its own mirror image, so a share of any large gain counts as well. */
  private static final double GAIN_OF_ANY_BLOB = 0.13;

  private static final double SHARE_OF_GAIN = 0.5;

  static Support of(Shot shot, Raster psf) {
    int level = Shot.levelOf(psf);
    Raster small = Shot.shrunk(psf, level);
    Patch patch = shot.textured(level, Math.max(WINDOW, 3 * small.width()));
    Forecast forecast = new Forecast(patch, small.width(), Forecast.Use.JUDGING);
    List<Double> costs =
        Parallel.map(
            3,
            i ->
                i == 2
                    ? forecast.costIfSharp()
                    : forecast.cost(i == 0 ? small : Kernels.reversed(small)));
    return new Support(costs.get(1) - costs.get(0), costs.get(2) - costs.get(0));
  }

  /** Both witnesses in one figure. */
  double strength() {
    return overMirror
        + SHARE_OF_GAIN * Math.max(0, overSharp - GAIN_OF_ANY_BLOB)
        + Math.min(0, overSharp);
  }
}
