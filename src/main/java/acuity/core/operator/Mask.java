package acuity.core.operator;

import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Rows;
import acuity.core.image.Shape;

/** Multiplies by a weight per pixel, which is zero for missing data. Threads may share it. */
public record Mask(Raster weights) implements Operator {
  @Override
  public Shape inputShape() {
    return weights.shape();
  }

  @Override
  public Shape outputShape() {
    return weights.shape();
  }

  @Override
  public void apply(Raster input, Raster output) {
    Pointwise.forRows(output, r -> Rows.multiply(output.row(r), input.row(r), weights.row(r)));
  }

  @Override
  public void adjoint(Raster output, Raster input) {
    apply(/* input= */ output, /* output= */ input);
  }
}
