package acuity.core.solver;

import acuity.core.image.Picture;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.core.operator.Difference;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;

/** A potential of the differences between neighbours, in 2-D or 3-D. */
public final class EdgePrior implements Prior {
  private final Potential potential;
  private final Function<Shape, List<Difference>> neighbours;
  private final boolean isotropic;

  private EdgePrior(
      Potential potential, Function<Shape, List<Difference>> neighbours, boolean isotropic) {
    this.potential = potential;
    this.neighbours = neighbours;
    this.isotropic = isotropic;
  }

  /** The potential of the gradient's length. */
  public static EdgePrior isotropic(Potential potential) {
    return new EdgePrior(potential, Difference::gradient, true);
  }

  /** The potential of each difference to an axial neighbour. */
  public static EdgePrior fourNeighbours(Potential potential) {
    return new EdgePrior(potential, Difference::gradient, false);
  }

  /** The potential of each axial and diagonal difference, divided by the distance. */
  public static EdgePrior eightNeighbours(Potential potential) {
    return new EdgePrior(
        potential,
        shape ->
            List.of(
                new Difference(shape, 1, 0, 0),
                new Difference(shape, 0, 1, 0),
                new Difference(shape, 1, 1, 0),
                new Difference(shape, -1, 1, 0)),
        false);
  }

  @Override
  public LinearSystem at(Picture image) {
    List<Difference> differences = neighbours.apply(image.shape());
    List<Raster> weights =
        isotropic
            ? Collections.nCopies(differences.size(), weights(image, differences))
            : differences.stream().map(one -> weights(image, List.of(one))).toList();
    Raster steps = new Raster(image.shape());
    Raster term = new Raster(image.shape());
    return (input, product) -> {
      for (int i = 0; i < differences.size(); i++) {
        differences.get(i).apply(input, steps);
        Pointwise.multiply(steps, weights.get(i));
        differences.get(i).adjoint(steps, i == 0 ? product : term);
        if (i > 0) {
          Pointwise.addScaled(product, 1, term);
        }
      }
    };
  }

  private Raster weights(Picture image, List<Difference> differences) {
    Raster squares = new Raster(image.shape());
    Raster steps = new Raster(image.shape());
    for (Difference difference : differences) {
      for (Raster channel : image.channels()) {
        difference.apply(channel, steps);
        Pointwise.addProduct(squares, steps, steps);
      }
    }
    double share = 1.0 / image.channelCount();
    double length = differences.get(0).length();
    return Pointwise.map(squares, sum -> potential.weight(Math.sqrt(sum * share)) / length);
  }
}
