package acuity.model.noise;

import acuity.core.fourier.PatchDct;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Recognises noise that a slow detector has smeared along the scan lines. It stays white across
 * them, so its whole spectrum shows in the finest detail across the lines, where no scene hides it.
 */
final class ScanLines {
  private static final int SIDE = PatchDct.SIDE;

  /** The coefficients from this one on are the finest. */
  private static final int FINE = 5;

  /** Noise is smeared if its power falls by this factor from coarse to fine. */
  private static final double LEAST_FALL = 1.7;

  /** Across the lines, it falls by less than this power of that factor. */
  private static final double MOST_ACROSS = 0.3;

  private ScanLines() {}

  /** The spectrum of smeared noise, if a measured one is that along either axis. */
  static Optional<NoiseSpectrum> smear(NoiseSpectrum measured) {
    float[] variances = measured.variances();
    double[] alongX = profile(variances, 1, SIDE);
    double[] alongY = profile(variances, SIDE, 1);
    double stronger = Math.max(fall(alongX), fall(alongY));
    double weaker = Math.min(fall(alongX), fall(alongY));

    if (!(stronger > LEAST_FALL && weaker < Math.pow(stronger, MOST_ACROSS))) {
      return Optional.empty();
    }
    boolean rows = fall(alongX) > fall(alongY);
    return Optional.of(new NoiseSpectrum(i -> rows ? alongX[i % SIDE] : alongY[i / SIDE]));
  }

  private static double[] profile(float[] variances, int along, int across) {
    double[] profile = new double[SIDE];
    Arrays.setAll(
        profile,
        u ->
            IntStream.range(FINE, SIDE)
                .mapToDouble(v -> variances[u * along + v * across])
                .average()
                .orElseThrow());
    return profile;
  }

  private static double fall(double[] profile) {
    return Arrays.stream(profile, 0, SIDE - FINE).sum() / Arrays.stream(profile, FINE, SIDE).sum();
  }
}
