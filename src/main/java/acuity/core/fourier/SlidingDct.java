package acuity.core.fourier;

import acuity.core.image.Raster;
import acuity.core.image.Rows;
import acuity.core.task.Parallel;

/**
 * Shrinks the cosine transform of every 4x4 patch of a periodic plane, and averages the patches (Yu
 * and Sapiro 2011). All patches of a row are transformed at once, so every loop vectorises.
 */
public final class SlidingDct {
  private static final int SIDE = 4;
  private static final float OUTER = (float) (Math.cos(Math.PI / 8) / Math.sqrt(2));
  private static final float INNER = (float) (Math.cos(3 * Math.PI / 8) / Math.sqrt(2));

  private final float[][] down;
  private final float[][] across;
  private final float square;

  private SlidingDct(int width, double threshold) {
    down = new float[SIDE][width];
    across = new float[SIDE][width];
    square = (float) (threshold * threshold);
  }

  /**
   * A copy in which each coefficient c but the mean is scaled by {@code 1 - (threshold / c)^2}, or
   * dropped if it is below the threshold.
   */
  public static Raster shrink(Raster plane, double threshold) {
    Raster result = new Raster(plane.shape());
    Parallel.forRanges(
        plane.height(),
        30L * plane.width(),
        (from, to) -> new SlidingDct(plane.width(), threshold).fill(plane, result, from, to));
    return result;
  }

  private void fill(Raster plane, Raster result, int from, int to) {
    for (int top = from - SIDE + 1; top < to; top++) {
      for (int j = 0; j < SIDE; j++) {
        System.arraycopy(
            plane.row(Math.floorMod(top + j, plane.height())), 0, down[j], 0, plane.width());
      }
      forward(down);
      for (int j = 0; j < SIDE; j++) {
        shrinkAlong(down[j], j == 0);
      }
      inverse(down);
      for (int y = Math.max(from, top); y < Math.min(to, top + SIDE); y++) {
        Rows.addScaled(result.row(y), 1f / (SIDE * SIDE), down[y - top]);
      }
    }
  }

  private void shrinkAlong(float[] row, boolean holdsMean) {
    for (int i = 0; i < SIDE; i++) {
      Rows.rotate(across[i], row, i);
    }
    forward(across);
    for (int i = holdsMean ? 1 : 0; i < SIDE; i++) {
      garrote(across[i], square);
    }
    inverse(across);
    System.arraycopy(across[0], 0, row, 0, row.length);
    for (int i = 1; i < SIDE; i++) {
      Rows.rotate(across[0], across[i], -i);
      Rows.addScaled(row, 1, across[0]);
    }
  }

  private static void garrote(float[] row, float square) {
    for (int x = 0; x < row.length; x++) {
      row[x] *= Math.max(0, 1 - square / (row[x] * row[x] + Float.MIN_NORMAL));
    }
  }

  private static void forward(float[][] rows) {
    fold(rows);
    turn(rows);
  }

  /** Both steps are symmetric, and together orthonormal. */
  private static void inverse(float[][] rows) {
    turn(rows);
    fold(rows);
  }

  private static void fold(float[][] rows) {
    Butterflies.sumDifference(rows[0], rows[3], 0, rows[0].length);
    Butterflies.sumDifference(rows[1], rows[2], 0, rows[0].length);
  }

  private static void turn(float[][] rows) {
    Butterflies.mix(rows[0], rows[1], 0.5f, 0.5f, 0.5f, -0.5f, 0, rows[0].length);
    Butterflies.mix(rows[3], rows[2], OUTER, INNER, INNER, -OUTER, 0, rows[0].length);
  }
}
