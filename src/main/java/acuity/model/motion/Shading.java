package acuity.model.motion;

import acuity.core.image.Missing;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.core.operator.AxisMap;
import acuity.core.operator.Interpolation;
import acuity.core.operator.Separable;

/** Takes the slow changes of level off planes or volumes of one shape. Threads may share it. */
final class Shading {
  /** Changes that are slower than a Gaussian of this deviation are shading. */
  static final double SIGMA = 10;

  private static final int BINNING = 4;

  private final Separable down;
  private final Separable up;

  Shading(Shape shape) {
    down = new Separable(down(shape.width()), down(shape.height()), shape.depth());
    up = new Separable(up(shape.width()), up(shape.height()), shape.depth());
  }

  private static int coarse(int size) {
    return (size + BINNING - 1) / BINNING;
  }

  private static AxisMap down(int size) {
    return AxisMap.binning(size, coarse(size), BINNING, 0)
        .then(AxisMap.gaussian(coarse(size), SIGMA / BINNING));
  }

  private static AxisMap up(int size) {
    return Interpolation.BILINEAR.along(coarse(size), size, i -> (i + 0.5) / BINNING - 0.5);
  }

  /** The local mean of the pixels that are not NaN. */
  Raster of(Raster image) {
    Raster level = down.apply(Missing.zeroed(image));
    Raster cover = down.apply(Missing.mask(image));
    Pointwise.rescale(cover, 1, 1e-6);
    Pointwise.divide(level, cover);
    return up.apply(level);
  }

  /** A copy without its shading. */
  Raster removedFrom(Raster image) {
    return Pointwise.difference(image, of(image));
  }
}
