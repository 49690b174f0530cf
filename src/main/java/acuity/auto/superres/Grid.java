package acuity.auto.superres;

import acuity.core.fourier.Fft;
import acuity.core.image.Raster;
import acuity.core.image.Region;
import acuity.core.image.Shape;
import acuity.core.operator.Interpolation;
import acuity.core.operator.Separable;
import java.util.function.IntToDoubleFunction;

/**
 * A fine grid over the reference frame, on a periodic canvas with a margin on all sides.
 *
 * @param frame the shape of the frames
 * @param factor how many of its pixels make the side of a frame pixel
 */
record Grid(Shape frame, double factor) {
  /** Samples up to so many frame pixels outside the reference still sharpen its border. */
  static final int REACH = 2;

  /** Beyond the samples, the scene needs room to change from one edge to the opposite one. */
  private static final int MARGIN = REACH + 4;

  int margin() {
    return (int) Math.ceil(MARGIN * factor);
  }

  /** The part of the canvas that the reference covers. */
  Region inside() {
    return new Region(margin(), margin(), 0, frame.scaled(factor));
  }

  /** The part of the canvas that a part of the reference covers. */
  Region covering(Region part) {
    return new Region(
        margin() + (int) (factor * part.x()),
        margin() + (int) (factor * part.y()),
        0,
        part.shape().scaled(factor));
  }

  Shape canvas() {
    return Fft.fastShape(inside().grown(margin()).shape());
  }

  /** Where the centre of the reference's first pixel lies on each axis of the canvas. */
  double origin() {
    return margin() + (factor - 1) / 2;
  }

  /** An image of another grid, interpolated onto this one. */
  Raster resample(Raster image, Grid source) {
    return resample(image, source.factor(), source.origin());
  }

  /** A frame, interpolated onto the canvas. */
  Raster enlarge(Raster image) {
    return resample(image, 1, 0);
  }

  private Raster resample(Raster image, double sourceFactor, double sourceOrigin) {
    IntToDoubleFunction position = i -> sourceOrigin + (i - origin()) * sourceFactor / factor;
    return new Separable(
            Interpolation.BICUBIC.along(image.width(), canvas().width(), position),
            Interpolation.BICUBIC.along(image.height(), canvas().height(), position))
        .apply(image);
  }
}
