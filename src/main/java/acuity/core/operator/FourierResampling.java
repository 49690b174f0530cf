package acuity.core.operator;

import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.core.task.Parallel;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.jtransforms.dct.DoubleDCT_1D;

/**
 * Ideal interpolation by padding the spectrum with zeros, and the two-stage resampling built on it
 * (M. Seppä, 2007). The cosine transform mirrors the borders, as the finite kernels do, so opposite
 * edges do not ring into each other.
 */
public final class FourierResampling {
  private FourierResampling() {}

  /** A plane enlarged so that input pixel {@code i} lies at {@code factor (i + 1/2) - 1/2}. */
  public static Raster enlarge(Raster plane, double factor) {
    Shape output = plane.shape().scaled(factor);
    if (output.width() != factor * plane.width() || output.height() != factor * plane.height()) {
      // No padded spectrum has this pixel pitch.
      return enlarge(plane, factor, Interpolation.BLACKMAN_HARRIS_32, 2);
    }
    return stretchRows(stretchRows(plane, output.width()), output.height());
  }

  /** Two-stage enlargement: ideally by {@code oversampling}, and the rest with a finite kernel. */
  public static Raster enlarge(
      Raster plane, double factor, Interpolation kernel, int oversampling) {
    Raster fine = enlarge(plane, oversampling);
    Shape output = plane.shape().scaled(factor);
    IntToDoubleFunction position = i -> (i + 0.5) * oversampling / factor - 0.5;
    return new Separable(
            kernel.along(fine.width(), output.width(), position),
            kernel.along(fine.height(), output.height(), position))
        .apply(fine);
  }

  /** A two-stage {@link Warp}: the finite kernel reads an ideally enlarged copy. */
  public static Raster warp(
      Raster plane, Shape output, Homography source, Interpolation kernel, int oversampling) {
    Raster fine = enlarge(plane, oversampling);
    Homography toFine = source.then(Homography.enlargement(oversampling));
    return Warp.of(fine.shape(), output, toFine, kernel).apply(fine);
  }

  /** Stretches each row to a length, and transposes the result for the next pass. */
  private static Raster stretchRows(Raster plane, int length) {
    int width = plane.width();
    Raster result = new Raster(plane.height(), length);
    double gain = Math.sqrt((double) length / width);
    Parallel.forRanges(
        plane.height(),
        100L * length,
        (from, to) -> {
          DoubleDCT_1D analysis = new DoubleDCT_1D(width);
          DoubleDCT_1D synthesis = new DoubleDCT_1D(length);
          double[] line = new double[Math.max(width, length)];
          for (int y = from; y < to; y++) {
            float[] row = plane.row(y);
            Arrays.setAll(line, x -> x < width ? gain * row[x] : 0);
            analysis.forward(line, true);
            synthesis.inverse(line, true);
            for (int x = 0; x < length; x++) {
              result.row(x)[y] = (float) line[x];
            }
          }
        });
    return result;
  }
}
