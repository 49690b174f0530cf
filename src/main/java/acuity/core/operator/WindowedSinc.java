package acuity.core.operator;

import java.util.function.DoubleUnaryOperator;

/** A windowed sinc, tabulated because a warp needs a dozen values for every pixel. */
final class WindowedSinc {
  static final WindowedSinc LANCZOS = new WindowedSinc(3, WindowedSinc::sinc);
  static final WindowedSinc BLACKMAN_HARRIS = new WindowedSinc(4, WindowedSinc::blackmanHarris);
  static final WindowedSinc BLACKMAN_HARRIS_32 = new WindowedSinc(16, WindowedSinc::blackmanHarris);

  /** Linear interpolation between so many samples a pixel errs by less than 1e-6. */
  private static final int SAMPLES = 1024;

  private final double[] table;

  private WindowedSinc(int radius, DoubleUnaryOperator window) {
    table = new double[radius * SAMPLES + 2];
    for (int i = 0; i < radius * SAMPLES; i++) {
      double t = (double) i / SAMPLES;
      table[i] = sinc(t) * window.applyAsDouble(t / radius);
    }
  }

  /** The kernel at a distance from 0 to its radius. */
  double at(double distance) {
    double position = distance * SAMPLES;
    int below = (int) position;
    return table[below] + (position - below) * (table[below + 1] - table[below]);
  }

  private static double sinc(double t) {
    if (t == Math.rint(t)) {
      return t == 0 ? 1 : 0;
    }
    return Math.sin(Math.PI * t) / (Math.PI * t);
  }

  private static double blackmanHarris(double t) {
    return 0.35875
        + 0.48829 * Math.cos(Math.PI * t)
        + 0.14128 * Math.cos(2 * Math.PI * t)
        + 0.01168 * Math.cos(3 * Math.PI * t);
  }
}
