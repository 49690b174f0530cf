package acuity.core.image;

import acuity.core.task.BadInputException;
import java.util.List;
import net.imglib2.Cursor;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.Img;
import net.imglib2.img.planar.PlanarImgs;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.view.Views;

/** Copies between rasters and ImgLib2 images. */
public final class ImgLib {
  private ImgLib() {}

  /** A copy of a 2-D or 3-D image of real numbers, whatever its origin. */
  public static Raster toRaster(RandomAccessibleInterval<?> image) {
    int dimensions = image.numDimensions();
    if (dimensions < 2 || dimensions > 3) {
      throw new BadInputException(
          "The image has " + dimensions + " dimensions. Give a plane or a volume.");
    }
    int depth = dimensions == 3 ? Math.toIntExact(image.dimension(2)) : 1;
    Raster raster =
        new Raster(
            new Shape(
                Math.toIntExact(image.dimension(0)), Math.toIntExact(image.dimension(1)), depth));
    Cursor<?> cursor = Views.flatIterable(image).cursor();
    for (float[] row : raster.rows()) {
      for (int x = 0; x < row.length; x++) {
        if (!(cursor.next() instanceof RealType<?> pixel)) {
          throw new BadInputException(
              "The image's pixels are not real numbers. Split colours into a channel axis.");
        }
        row[x] = pixel.getRealFloat();
      }
    }
    return raster;
  }

  /** A copy with two dimensions for a plane and three for a volume. */
  public static Img<FloatType> toImg(Raster raster) {
    return raster.depth() == 1
        ? toImg(List.of(raster), raster.width(), raster.height())
        : toImg(List.of(raster), raster.width(), raster.height(), raster.depth());
  }

  /** A copy of rasters, one after the other, in an image of the given dimensions. */
  public static Img<FloatType> toImg(List<Raster> rasters, long... dimensions) {
    Img<FloatType> image = PlanarImgs.floats(dimensions);
    Cursor<FloatType> cursor = image.cursor();
    for (Raster raster : rasters) {
      for (float[] row : raster.rows()) {
        for (float value : row) {
          cursor.next().set(value);
        }
      }
    }
    return image;
  }
}
