package acuity.core.fourier;

import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.core.task.Parallel;
import java.util.Arrays;
import org.jtransforms.dct.DoubleDCT_1D;

/**
 * The orthonormal cosine transform (type II) of a plane of any size: its spectrum under mirrored
 * borders. Index {@code k} along an axis of {@code n} pixels has {@code k / 2n} cycles per pixel.
 */
public final class CosineTransform {
  private CosineTransform() {}

  public static Raster forward(Raster plane) {
    return pass(pass(plane, plane.width(), true), plane.height(), true);
  }

  /** Undoes {@link #forward}. A larger shape pads the coefficients with zeros. */
  public static Raster inverse(Raster coefficients, Shape shape) {
    return pass(pass(coefficients, shape.width(), false), shape.height(), false);
  }

  /** Transforms each row, and transposes the result for the next pass. */
  private static Raster pass(Raster plane, int length, boolean forward) {
    Raster result = new Raster(plane.height(), length);
    Parallel.forRanges(
        plane.height(),
        50L * length,
        (from, to) -> {
          DoubleDCT_1D transform = new DoubleDCT_1D(length);
          double[] line = new double[length];
          for (int y = from; y < to; y++) {
            float[] row = plane.row(y);
            Arrays.setAll(line, x -> x < row.length ? row[x] : 0);
            if (forward) {
              transform.forward(line, true);
            } else {
              transform.inverse(line, true);
            }
            for (int x = 0; x < length; x++) {
              result.row(x)[y] = (float) line[x];
            }
          }
        });
    return result;
  }
}
