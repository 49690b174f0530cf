package acuity.core.operator;

import acuity.core.image.Raster;
import acuity.core.image.Shape;

/**
 * A linear map between rasters.
 *
 * <p>Input and output must be different rasters. An operator may keep scratch space, so only one
 * thread may use it at a time; it uses all cores itself.
 */
public interface Operator {
  Shape inputShape();

  Shape outputShape();

  /** Overwrites {@code output} with the map of {@code input}. */
  void apply(Raster input, Raster output);

  /** Overwrites {@code input} with the transposed map of {@code output}. */
  void adjoint(Raster output, Raster input);

  default Raster apply(Raster input) {
    Raster output = new Raster(outputShape());
    apply(input, output);
    return output;
  }

  default Raster adjoint(Raster output) {
    Raster input = new Raster(inputShape());
    adjoint(output, input);
    return input;
  }

  /** This operator followed by another. */
  default Operator then(Operator next) {
    return new Chain(this, next);
  }
}
