package acuity.core.operator;

import acuity.core.image.Raster;
import acuity.core.image.Shape;

/** One operator after another. */
final class Chain implements Operator {
  private final Operator first;
  private final Operator second;
  private final Raster between;

  Chain(Operator first, Operator second) {
    if (!first.outputShape().equals(second.inputShape())) {
      throw new IllegalArgumentException(
          "Cannot feed " + first.outputShape() + " into " + second.inputShape());
    }
    this.first = first;
    this.second = second;
    between = new Raster(first.outputShape());
  }

  @Override
  public Shape inputShape() {
    return first.inputShape();
  }

  @Override
  public Shape outputShape() {
    return second.outputShape();
  }

  @Override
  public void apply(Raster input, Raster output) {
    first.apply(input, between);
    second.apply(between, output);
  }

  @Override
  public void adjoint(Raster output, Raster input) {
    second.adjoint(output, between);
    first.adjoint(between, input);
  }
}
