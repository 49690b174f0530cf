package acuity.model.air;

import acuity.core.image.IntensityRange;
import acuity.core.image.Raster;
import acuity.core.image.Statistics;
import acuity.core.operator.Separable;

/** Finds the level below which no part of a scene lies. */
public final class Sky {
  private static final double SMOOTHING = 3;

  /** Undoing a blur deepens the darkest parts by less than this many times their contrast. */
  private static final double DEEPENING = 3;

  // An empty sky covers this share of an image, and varies by less than that share of its range.
  private static final double EMPTY_AREA = 0.4;
  private static final double EMPTY_CONTRAST = 0.02;

  private Sky() {}

  /** Whether an image without gaps shows objects on an empty sky. */
  public static boolean isEmpty(Raster image) {
    double[] levels = Statistics.quantiles(Separable.smooth(image, SMOOTHING), 0.01, EMPTY_AREA, 1);
    return levels[1] - levels[0] < EMPTY_CONTRAST * (levels[2] - levels[0]);
  }

  /**
   * The range from that level to the brightest part of a blurred image without gaps. Where the
   * darkest parts are flat, they are the sky and the level is theirs. In a scene that fills the
   * view it lies far below them, and so constrains nothing.
   */
  static IntensityRange range(Raster image) {
    Raster smooth = Separable.smooth(image, SMOOTHING);
    double[] dark = Statistics.quantiles(smooth, 0.01, 0.15);
    double floor = dark[0] - DEEPENING * (dark[1] - dark[0]);
    double span = Statistics.max(smooth) - floor;
    return new IntensityRange(floor, span > 0 ? span : 1);
  }
}
