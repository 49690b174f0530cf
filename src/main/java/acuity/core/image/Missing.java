package acuity.core.image;

import acuity.core.task.Parallel;

/** Missing data, which images mark with NaN. */
public final class Missing {
  private Missing() {}

  /** Whether any pixel is NaN or infinite. */
  public static boolean any(Raster raster) {
    return !Double.isFinite(Statistics.dot(raster, raster));
  }

  /** 1 where a pixel was measured and 0 where it is missing. */
  public static Raster mask(Raster raster) {
    return Pointwise.map(raster, value -> Double.isFinite(value) ? 1 : 0);
  }

  /**
   * The raster with its gaps filled smoothly from their surroundings, plane by plane. A raster
   * without gaps is returned itself, and a plane without data becomes zero.
   */
  public static Raster filled(Raster raster) {
    if (!any(raster)) {
      return raster;
    }
    return Raster.stack(Parallel.map(raster.depth(), z -> fill(raster.plane(z))));
  }

  /** A copy with its gaps taken from another picture. */
  public static Picture filledFrom(Picture picture, Picture other) {
    return new Picture(
        Parallel.map(
            picture.channelCount(),
            c ->
                Pointwise.map(
                    picture.channel(c),
                    other.channel(c),
                    (own, spare) -> Double.isFinite(own) ? own : spare)));
  }

  /** Takes each gap from a half-size copy, which is filled in the same way. */
  private static Raster fill(Raster plane) {
    if (!any(plane)) {
      return plane.copy();
    }
    if (plane.shape().count() == 1) {
      return new Raster(1, 1);
    }
    Shape half = new Shape((plane.width() + 1) / 2, (plane.height() + 1) / 2);
    Raster coarse = fill(Raster.generate(half, (x, y) -> meanOfMeasured(plane, 2 * x, 2 * y)));
    return Raster.generate(
        plane.shape(),
        (x, y) -> Float.isFinite(plane.get(x, y)) ? plane.get(x, y) : interpolate(coarse, x, y));
  }

  private static double meanOfMeasured(Raster plane, int x, int y) {
    double sum = 0;
    int count = 0;
    for (int i = 0; i < 4; i++) {
      float value = Border.REPLICATE.get(plane, x + i % 2, y + i / 2);
      if (Float.isFinite(value)) {
        sum += value;
        count++;
      }
    }
    return count == 0 ? Double.NaN : sum / count;
  }

  private static double interpolate(Raster coarse, int x, int y) {
    int nearX = x / 2;
    int nearY = y / 2;
    int farX = nearX + 2 * (x % 2) - 1;
    int farY = nearY + 2 * (y % 2) - 1;
    return (9.0 * coarse.get(nearX, nearY)
            + 3.0 * Border.REPLICATE.get(coarse, farX, nearY)
            + 3.0 * Border.REPLICATE.get(coarse, nearX, farY)
            + Border.REPLICATE.get(coarse, farX, farY))
        / 16;
  }

  /** The mean square of the values that are not missing. */
  public static double meanSquare(Raster values) {
    double sum = Statistics.sum(Pointwise.map(values, v -> Double.isFinite(v) ? v * v : 0));
    return sum / Math.max(1, Statistics.sum(mask(values)));
  }

  /** A copy with 0 in place of NaN. */
  public static Raster zeroed(Raster raster) {
    Raster copy = raster.copy();
    for (float[] row : copy.rows()) {
      for (int x = 0; x < row.length; x++) {
        row[x] = Float.isNaN(row[x]) ? 0 : row[x];
      }
    }
    return copy;
  }

  /** A copy with NaN where the mask is zero. */
  public static Raster keep(Raster plane, Raster mask) {
    return Pointwise.map(plane, mask, (value, kept) -> kept > 0 ? value : Double.NaN);
  }

  /** The root mean square of the values that are not missing, over all channels. */
  public static double rms(Picture picture) {
    return Math.sqrt(
        picture.channels().stream().mapToDouble(Missing::meanSquare).average().orElseThrow());
  }
}
