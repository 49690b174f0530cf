package acuity.core.operator;

import acuity.core.fourier.CosineTransform;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Shape;
import java.util.function.IntToDoubleFunction;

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
    Raster coefficients = CosineTransform.forward(plane);
    Pointwise.scale(coefficients, factor);
    return CosineTransform.inverse(coefficients, output);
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
}
