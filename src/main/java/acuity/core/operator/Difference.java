package acuity.core.operator;

import acuity.core.image.Border;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Region;
import acuity.core.image.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The difference to a neighbour, {@code u(p + d) - u(p)}; zero where the neighbour lies outside.
 * Threads may share it.
 */
public record Difference(Shape shape, int dx, int dy, int dz) implements Operator {
  /** The forward differences along each axis that is longer than one pixel, and always along x. */
  public static List<Difference> gradient(Shape shape) {
    List<Difference> axes = new ArrayList<>(List.of(new Difference(shape, 1, 0, 0)));
    if (shape.height() > 1) {
      axes.add(new Difference(shape, 0, 1, 0));
    }
    if (shape.depth() > 1) {
      axes.add(new Difference(shape, 0, 0, 1));
    }
    return axes;
  }

  /**
   * The central difference of a plane, {@code (u(p + d) - u(p - d)) / 2}, with repeated borders.
   */
  public static Raster central(Raster plane, int dx, int dy) {
    Region all = Region.of(plane.shape());
    Raster slope = Border.REPLICATE.crop(plane, all.moved(dx, dy));
    Pointwise.combine(slope, 0.5, slope, -0.5, Border.REPLICATE.crop(plane, all.moved(-dx, -dy)));
    return slope;
  }

  /** The distance to the neighbour. */
  public double length() {
    return Math.sqrt(dx * dx + dy * dy + dz * dz);
  }

  @Override
  public Shape inputShape() {
    return shape;
  }

  @Override
  public Shape outputShape() {
    return shape;
  }

  @Override
  public void apply(Raster input, Raster output) {
    Pointwise.forRows(
        output,
        r -> {
          copyNeighbours(input, r, 1, output.row(r));
          subtractWherePaired(input.row(r), r, output.row(r));
        });
  }

  @Override
  public void adjoint(Raster output, Raster input) {
    Pointwise.forRows(
        input,
        r -> {
          copyNeighbours(output, r, -1, input.row(r));
          subtractWherePaired(output.row(r), r, input.row(r));
        });
  }

  private void copyNeighbours(Raster source, int r, int sign, float[] target) {
    Arrays.fill(target, 0);
    int neighbour = neighbourRow(r, sign);
    int count = shape.width() - Math.abs(dx);
    if (neighbour >= 0 && count > 0) {
      System.arraycopy(
          source.row(neighbour), Math.max(0, sign * dx), target, Math.max(0, -sign * dx), count);
    }
  }

  private void subtractWherePaired(float[] source, int r, float[] target) {
    int end = neighbourRow(r, 1) < 0 ? 0 : shape.width() - Math.max(0, dx);
    for (int x = Math.max(0, -dx); x < end; x++) {
      target[x] -= source[x];
    }
  }

  private int neighbourRow(int r, int sign) {
    int y = r % shape.height() + sign * dy;
    int z = r / shape.height() + sign * dz;
    return y < 0 || y >= shape.height() || z < 0 || z >= shape.depth()
        ? -1
        : z * shape.height() + y;
  }
}
