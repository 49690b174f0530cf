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

  /** {@code (a, b) = (p a + q b, r a + s b)}. */
  static void mix(float[] a, float[] b, float p, float q, float r, float s, int from, int to) {
    for (int i = from; i < to; i++) {
      float x = a[i];
      float y = b[i];
      a[i] = p * x + q * y;
      b[i] = r * x + s * y;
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

  /** The three-point transform of real rows: b gets the real and c the negated imaginary part. */
  static void real3(float[] a, float[] b, float[] c, int from, int to) {
    for (int i = from; i < to; i++) {
      float x = a[i];
      float y = b[i];
      float z = c[i];
      float sum = y + z;
      a[i] = x + sum;
      b[i] = x - 0.5f * sum;
      c[i] = (y - z) * 0.8660254f;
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

  /** Copies the first {@code columns} values of {@code rows} rows, transposed. */
  static void transpose(
      float[][] source, int sourceRow, float[][] target, int targetRow, int rows, int columns) {
    int r = 0;
    for (; r + 8 <= rows; r += 8) {
      transpose8(source, sourceRow + r, target, targetRow, r, columns);
    }
    for (; r < rows; r++) {
      float[] row = source[sourceRow + r];
      for (int c = 0; c < columns; c++) {
        target[targetRow + c][r] = row[c];
      }
    }
  }

  private static void transpose8(
      float[][] source, int row, float[][] target, int targetRow, int at, int count) {
    float[] r0 = source[row];
    float[] r1 = source[row + 1];
    float[] r2 = source[row + 2];
    float[] r3 = source[row + 3];
    float[] r4 = source[row + 4];
    float[] r5 = source[row + 5];
    float[] r6 = source[row + 6];
    float[] r7 = source[row + 7];
    for (int c = 0; c < count; c++) {
      float[] out = target[targetRow + c];
      out[at + 7] = r7[c];
      out[at] = r0[c];
      out[at + 1] = r1[c];
      out[at + 2] = r2[c];
      out[at + 3] = r3[c];
      out[at + 4] = r4[c];
      out[at + 5] = r5[c];
      out[at + 6] = r6[c];
    }
  }
}
