package acuity.core.fourier;

import java.util.stream.IntStream;

/**
 * Complex transforms down many columns at once, for lengths with factors 2, 3 and 5.
 *
 * <p>Each butterfly runs along whole rows, so it vectorises. The recursion is depth first, so it
 * soon fits the cache. Swapping the real and imaginary rows gives the unscaled inverse.
 */
final class ColumnFft {
  private static final float SIN_60 = 0.8660254f;
  private static final float SIN_72 = 0.95105654f;
  private static final float SIN_144 = 0.58778524f;

  /** Stands in for a cosine of zero, whose tangent would be infinite. */
  private static final double LEAST_COSINE = 0x1p-30;

  private final int length;
  private final float[] cos;
  private final float[] sin;
  private final float[] tan;
  private final int[] swaps;

  ColumnFft(int length) {
    this.length = length;
    cos = new float[length];
    sin = new float[length];
    tan = new float[length];
    for (int k = 0; k < length; k++) {
      double angle = -2 * Math.PI * k / length;
      double cosine = StrictMath.cos(angle);
      cos[k] = (float) (Math.abs(cosine) < LEAST_COSINE ? LEAST_COSINE : cosine);
      sin[k] = (float) StrictMath.sin(angle);
      tan[k] = (float) (StrictMath.sin(angle) / cos[k]);
    }
    swaps = sortingSwaps(length);
  }

  static boolean supports(int length) {
    int rest = length;
    while (rest > 1 && rest % radix(rest) == 0) {
      rest /= radix(rest);
    }
    return rest == 1;
  }

  /** The odd radices go first: their several loops then reuse rows that were just fetched. */
  private static int radix(int length) {
    return length % 5 == 0 ? 5 : length % 3 == 0 ? 3 : 2;
  }

  /**
   * Transforms the columns {@code from..to-1} of the rows {@code first + k * stride}, in place. The
   * rows are left scrambled until {@link #sort} is called.
   */
  void transform(float[][] re, float[][] im, int first, int stride, int from, int to) {
    new Strip(re, im, stride, from, to).transform(first, length);
  }

  /** Puts the rows in order of frequency. Only their references move. */
  void sort(float[][] re, float[][] im, int first, int stride) {
    for (int k = 0; k < length; k++) {
      swap(re, first + k * stride, re, first + swaps[k] * stride);
      swap(im, first + k * stride, im, first + swaps[k] * stride);
    }
  }

  static void swap(float[][] a, int i, float[][] b, int j) {
    float[] row = a[i];
    a[i] = b[j];
    b[j] = row;
  }

  private static int[] sortingSwaps(int length) {
    int[] swaps = IntStream.range(0, length).toArray();
    for (int k = 0; k < length; k++) {
      int position = scrambled(k, length);
      // Earlier swaps have moved the rows before k elsewhere.
      while (position < k) {
        position = swaps[position];
      }
      swaps[k] = position;
    }
    return swaps;
  }

  private static int scrambled(int frequency, int length) {
    if (length == 1) {
      return 0;
    }
    int radix = radix(length);
    return frequency % radix * (length / radix) + scrambled(frequency / radix, length / radix);
  }

  /** Decimation in frequency on one strip of columns. */
  private final class Strip {
    private final float[][] re;
    private final float[][] im;
    private final int stride;
    private final int from;
    private final int to;

    Strip(float[][] re, float[][] im, int stride, int from, int to) {
      this.re = re;
      this.im = im;
      this.stride = stride;
      this.from = from;
      this.to = to;
    }

    void transform(int first, int size) {
      if (size == 1) {
        return;
      }
      int radix = radix(size);
      int part = size / radix;
      int gap = part * stride;
      for (int j = 0; j < part; j++) {
        int a = first + j * stride;
        int turn = j * (length / size);
        switch (radix) {
          case 2 ->
              Butterflies.radix2(
                  re[a], im[a], re[a + gap], im[a + gap], cos[turn], tan[turn], from, to);
          case 3 -> radix3(a, gap, turn);
          default -> radix5(a, gap, turn);
        }
      }
      for (int k = 0; k < radix && part > 1; k++) {
        transform(first + k * gap, part);
      }
    }

    private void radix3(int a, int gap, int turn) {
      int b = a + gap;
      int c = b + gap;
      real3(re[a], re[b], re[c]);
      real3(im[a], im[b], im[c]);
      finishPair(b, turn, c, 2 * turn);
    }

    /**
     * Row b gets the real and row c the negated imaginary part. As one loop it would stay scalar.
     */
    private void real3(float[] a, float[] b, float[] c) {
      Butterflies.mix(b, c, 1, 1, SIN_60, -SIN_60, from, to);
      Butterflies.mix(a, b, 1, 1, 1, -0.5f, from, to);
    }

    private void radix5(int a, int gap, int turn) {
      real5(re, a, gap);
      real5(im, a, gap);
      finishPair(a + gap, turn, a + 4 * gap, 4 * turn);
      finishPair(a + 2 * gap, 2 * turn, a + 3 * gap, 3 * turn);
    }

    private void real5(float[][] rows, int a, int gap) {
      float[] b = rows[a + gap];
      float[] c = rows[a + 2 * gap];
      float[] d = rows[a + 3 * gap];
      float[] e = rows[a + 4 * gap];
      Butterflies.sumDifference(b, e, from, to);
      Butterflies.sumDifference(c, d, from, to);
      Butterflies.cosines5(rows[a], b, c, from, to);
      Butterflies.mix(e, d, SIN_72, SIN_144, SIN_144, -SIN_72, from, to);
    }

    /** Turns the cosine sum in row m and the sine sum in row n into twiddled m - in and m + in. */
    private void finishPair(int m, int turnM, int n, int turnN) {
      Butterflies.cross(re[m], im[m], re[n], im[n], from, to);
      if (turnM > 0) {
        Butterflies.mix(re[m], im[m], cos[turnM], -sin[turnM], sin[turnM], cos[turnM], from, to);
        Butterflies.mix(re[n], im[n], cos[turnN], -sin[turnN], sin[turnN], cos[turnN], from, to);
      }
    }
  }
}
