package acuity.core.image;

import acuity.core.task.Parallel;

/**
 * Finds the level at which a sensor clipped, from the data alone, so any pixel type behaves alike.
 */
public final class Saturation {
  private static final double LEAST_SHARE = 2e-4;
  private static final int LEAST_COUNT = 12;

  private Saturation() {}

  /** The greatest value if many pixels have exactly that, else infinity. */
  public static float level(Raster raster) {
    float top = (float) Statistics.max(raster);
    double count =
        Parallel.sum(raster.shape().rows(), raster.width(), r -> countOf(top, raster.row(r)));
    boolean clipped = count >= Math.max(LEAST_COUNT, LEAST_SHARE * raster.shape().count());
    return clipped ? top : Float.POSITIVE_INFINITY;
  }

  private static int countOf(float level, float[] row) {
    int count = 0;
    for (float value : row) {
      if (value == level) {
        count++;
      }
    }
    return count;
  }
}
