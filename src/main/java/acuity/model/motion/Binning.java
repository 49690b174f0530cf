package acuity.model.motion;

import acuity.core.image.Missing;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.core.operator.Separable;

/** Copies with larger pixels, which bound the time that a frame takes. Slices are not merged. */
final class Binning {
  private Binning() {}

  /** The least factor that leaves at most so many pixels, as far as the shorter side allows. */
  static int toFit(Shape shape, long mostPixels, int leastSide) {
    int factor = (int) Math.ceil(Math.sqrt((double) shape.count() / mostPixels));
    return Math.max(1, Math.min(factor, shape.shortSide() / leastSide));
  }

  /** A pixel is missing if half of its parts are. A factor of 1 gives the image itself. */
  static Raster of(Raster image, int factor) {
    if (factor == 1) {
      return image;
    }
    Raster binned = Separable.bin(Missing.filled(image), factor);
    if (!Missing.any(image)) {
      return binned;
    }
    Raster measured = Separable.bin(Missing.mask(image), factor);
    return Pointwise.map(binned, measured, (value, share) -> share > 0.5 ? value : Double.NaN);
  }
}
