package acuity.core.fourier;

/**
 * Moves columns of a buffer to and from rows of a spectrum. The spectrum is seldom in the cache, so
 * both directions run along eight of its rows at once, which the processor can fetch ahead.
 */
final class Transposition {
  private static final int BLOCK = 8;

  private Transposition() {}

  /** Fills {@code count} rows of the spectrum, from {@code first} on, with the buffer's columns. */
  static void gather(float[][] buffer, int length, float[][] spectrum, int first, int count) {
    int column = 0;
    for (; column + BLOCK <= count; column += BLOCK) {
      gatherBlock(buffer, column, length, spectrum, first + column);
    }
    for (; column < count; column++) {
      float[] row = spectrum[first + column];
      for (int k = 0; k < length; k++) {
        row[k] = buffer[k][column];
      }
    }
  }

  /** The reverse of {@link #gather}. */
  static void scatter(float[][] spectrum, int first, int count, float[][] buffer, int length) {
    int column = 0;
    for (; column + BLOCK <= count; column += BLOCK) {
      scatterBlock(buffer, column, length, spectrum, first + column);
    }
    for (; column < count; column++) {
      float[] row = spectrum[first + column];
      for (int k = 0; k < length; k++) {
        buffer[k][column] = row[k];
      }
    }
  }

  private static void gatherBlock(
      float[][] buffer, int at, int length, float[][] spectrum, int row) {
    float[] r0 = spectrum[row];
    float[] r1 = spectrum[row + 1];
    float[] r2 = spectrum[row + 2];
    float[] r3 = spectrum[row + 3];
    float[] r4 = spectrum[row + 4];
    float[] r5 = spectrum[row + 5];
    float[] r6 = spectrum[row + 6];
    float[] r7 = spectrum[row + 7];
    for (int k = 0; k < length; k++) {
      float[] line = buffer[k];
      r7[k] = line[at + 7];
      r0[k] = line[at];
      r1[k] = line[at + 1];
      r2[k] = line[at + 2];
      r3[k] = line[at + 3];
      r4[k] = line[at + 4];
      r5[k] = line[at + 5];
      r6[k] = line[at + 6];
    }
  }

  private static void scatterBlock(
      float[][] buffer, int at, int length, float[][] spectrum, int row) {
    float[] r0 = spectrum[row];
    float[] r1 = spectrum[row + 1];
    float[] r2 = spectrum[row + 2];
    float[] r3 = spectrum[row + 3];
    float[] r4 = spectrum[row + 4];
    float[] r5 = spectrum[row + 5];
    float[] r6 = spectrum[row + 6];
    float[] r7 = spectrum[row + 7];
    for (int k = 0; k < length; k++) {
      float[] line = buffer[k];
      line[at + 7] = r7[k];
      line[at] = r0[k];
      line[at + 1] = r1[k];
      line[at + 2] = r2[k];
      line[at + 3] = r3[k];
      line[at + 4] = r4[k];
      line[at + 5] = r5[k];
      line[at + 6] = r6[k];
    }
  }
}
