package acuity.core.fourier;

/**
 * The inner loops of the transform, each over the columns {@code from..to-1} of a few rows.
 *
 * <p>They are as large as the JIT of Java 17 will vectorise; merging any two makes them scalar.
 */
final class Butterflies {
  private Butterflies() {}

  /** {@code (a, b) = (a + b, a - b)}. */
  static void sumDifference(float[] a, float[] b, int from, int to) {
    for (int i = from; i < to; i++) {
      float x = a[i];
      float y = b[i];
      a[i] = x + y;
      b[i] = x - y;
    }
  }

  /**
   * {@code (a, b) = (p a + q b, r a + s b)}, where neither p nor s is zero. Written out with four
   * products, the loop would stay scalar.
   */
  static void mix(float[] a, float[] b, float p, float q, float r, float s, int from, int to) {
    float across = q / p;
    float back = r / s;
    for (int i = from; i < to; i++) {
      float x = a[i];
      float y = b[i];
      a[i] = (x + across * y) * p;
      b[i] = (y + back * x) * s;
    }
  }

  /**
   * {@code (a, b) = (a + b, (a - b) w)} for complex rows, with {@code w = cos (1 + i tan)}. In this
   * form neither part of the difference is multiplied twice.
   */
  static void radix2(
      float[] aRe, float[] aIm, float[] bRe, float[] bIm, float cos, float tan, int from, int to) {
    for (int i = from; i < to; i++) {
      float ar = aRe[i];
      float ai = aIm[i];
      float br = bRe[i];
      float bi = bIm[i];
      float x = ar - br;
      float y = ai - bi;
      aRe[i] = ar + br;
      aIm[i] = ai + bi;
      bRe[i] = (x - tan * y) * cos;
      bIm[i] = (y + tan * x) * cos;
    }
  }

  /** The real parts of a five-point transform, from row 0 and the sums of rows 1, 4 and 2, 3. */
  static void cosines5(float[] a, float[] b, float[] c, int from, int to) {
    for (int i = from; i < to; i++) {
      float x = a[i];
      float s = b[i];
      float t = c[i];
      a[i] = x + s + t;
      b[i] = x + 0.309017f * s - 0.809017f * t;
      c[i] = x - 0.809017f * s + 0.309017f * t;
    }
  }

  /** {@code (a, b) = (a - i b, a + i b)} for complex rows. */
  static void cross(float[] aRe, float[] aIm, float[] bRe, float[] bIm, int from, int to) {
    for (int i = from; i < to; i++) {
      float ar = aRe[i];
      float ai = aIm[i];
      float br = bRe[i];
      float bi = bIm[i];
      aRe[i] = ar + bi;
      aIm[i] = ai - br;
      bRe[i] = ar - bi;
      bIm[i] = ai + br;
    }
  }
}
