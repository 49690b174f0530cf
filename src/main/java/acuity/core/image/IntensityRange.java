package acuity.core.image;

import java.util.List;

/**
 * Maps data to about 0..1 and back, so that a method's constants hold at any scale and offset.
 *
 * @param low the value that maps to 0
 * @param span the difference that maps to 1; always positive
 */
public record IntensityRange(double low, double span) {
  /** The share of pixels at each end, such as hot ones, that may fall outside 0..1. */
  private static final double TAIL = 0.001;

  /** The range that holds nearly all measured pixels of the rasters. */
  public static IntensityRange of(List<Raster> rasters) {
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (Raster raster : rasters) {
      double[] ends = Statistics.quantiles(raster, TAIL, 1 - TAIL);
      if (ends[0] == ends[1]) {
        ends = new double[] {Statistics.min(raster), Statistics.max(raster)};
      }
      if (Double.isFinite(ends[1] - ends[0])) {
        low = Math.min(low, ends[0]);
        high = Math.max(high, ends[1]);
      }
    }
    if (low > high) {
      return new IntensityRange(0, 1);
    }
    return new IntensityRange(low, high > low ? high - low : 1);
  }

  public static IntensityRange of(Raster raster) {
    return of(List.of(raster));
  }

  /** The same data mapped to 0..{@code peak}, for constants published in 8-bit units. */
  public IntensityRange withPeak(double peak) {
    return new IntensityRange(low, span / peak);
  }

  /** A copy in normalised units. */
  public Raster normalise(Raster raster) {
    Raster result = raster.copy();
    // Subtracting first keeps the digits of dim data on a large offset.
    Pointwise.rescale(result, 1, -low);
    Pointwise.scale(result, 1 / span);
    return result;
  }

  /** A copy in the units of the data. */
  public Raster restore(Raster raster) {
    Raster result = raster.copy();
    Pointwise.rescale(result, span, low);
    return result;
  }
}
