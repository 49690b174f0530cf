package acuity.model.motion;

import acuity.core.fourier.CosineTransform;
import acuity.core.image.Border;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Region;
import acuity.core.image.Shape;
import acuity.core.image.Statistics;
import acuity.core.operator.Mapping;
import acuity.core.solver.ConjugateGradient;
import acuity.core.solver.Stop;
import java.util.List;

/**
 * The smooth field that best suits the votes of a frame's cells. Waves of the field cost the sixth
 * power of their frequency. It is solved for its cosine coefficients, on a grid with a margin, so
 * that it may slope at the frame's edges.
 */
final class FieldFit {
  private static final Stop STOP = new Stop(30, 0.01);
  private static final double MARGIN = 0.15;

  private final Shape frame;
  private final Region cells;
  private final Shape grid;

  /** The stiffness of each cell: a volume of the products xx, xy and yy. */
  private final Raster stiffness;

  /** The present field and what the cells ask for, times their stiffness: x, then y. */
  private final Raster pull;

  /** Prepares the votes on a frame that was read through a field. */
  FieldFit(CellVotes votes, Mapping field) {
    frame = votes.shape();
    List<Raster> own = votes.sums();
    Shape nodes = own.get(0).shape();
    grid = nodes.scaled(1 + 2 * MARGIN);
    cells = Region.centred(nodes, grid);
    Region outer = Region.of(grid).moved(-cells.x(), -cells.y());
    Deformation now = Deformation.of(field, nodes, frame);
    List<Raster> sums = own.stream().map(sum -> Border.ZERO.crop(sum, outer)).toList();
    stiffness = Raster.stack(sums.subList(0, 3));
    pull =
        times(
            stiffness,
            Raster.stack(
                List.of(Border.ZERO.crop(now.dx(), outer), Border.ZERO.crop(now.dy(), outer))));
    Pointwise.addScaled(pull, 1, Raster.stack(sums.subList(3, 5)));
  }

  /**
   * The field.
   *
   * @param wavelength that of the waves that a cell of mean stiffness lets half through, in pixels
   */
  Deformation solve(double wavelength) {
    Raster field = solve(stiffness, pull, wavelength);
    return new Deformation(
        Border.ZERO.crop(field.plane(0), cells), Border.ZERO.crop(field.plane(1), cells), frame);
  }

  /** How badly each colour of a chessboard of cells is foretold by the other, up to a constant. */
  double surprise(double wavelength) {
    double sum = 0;
    for (int colour = 0; colour < 2; colour++) {
      Raster field = solve(only(colour, stiffness), only(colour, pull), wavelength);
      sum += Statistics.dot(field, times(only(1 - colour, stiffness), field));
      sum -= 2 * Statistics.dot(field, only(1 - colour, pull));
    }
    return sum;
  }

  private Raster only(int colour, Raster sums) {
    Raster kept = sums.copy();
    for (int r = 0; r < kept.shape().rows(); r++) {
      for (int x = (r % grid.height() + colour) % 2; x < grid.width(); x += 2) {
        kept.set(x, r, 0);
      }
    }
    return kept;
  }

  private Raster solve(Raster weights, Raster right, double wavelength) {
    double usual =
        (Statistics.sum(stiffness.plane(0)) + Statistics.sum(stiffness.plane(2)))
            / (2.0 * cells.shape().count());
    Raster coefficients = new Raster(right.shape());
    if (!(usual > 0)) {
      return coefficients;
    }
    double unitX = wavelength * cells.width() / frame.width() / (2 * grid.width());
    double unitY = wavelength * cells.height() / frame.height() / (2 * grid.height());
    Raster cost =
        Raster.generate(
            grid,
            (i, j) ->
                usual
                    * Math.pow(
                        Math.pow(i * unitX, 2) + Math.pow(j * unitY, 2) + unitX * unitY / 2, 3));
    Raster costs = Raster.stack(List.of(cost, cost));
    Raster diagonal = costs.copy();
    Pointwise.rescale(diagonal, 1, usual / 2);
    new ConjugateGradient(right.shape())
        .solve(
            (trial, product) -> {
              product.copyFrom(toWaves(times(weights, toField(trial))));
              Pointwise.addProduct(product, costs, trial);
            },
            (residual, step) -> {
              step.copyFrom(residual);
              Pointwise.divide(step, diagonal);
            },
            toWaves(right),
            coefficients,
            STOP);
    return toField(coefficients);
  }

  private static Raster times(Raster weights, Raster field) {
    Raster product = new Raster(field.shape());
    for (int i = 0; i < 4; i++) {
      Pointwise.addProduct(product.plane(i / 2), weights.plane(i / 2 + i % 2), field.plane(i % 2));
    }
    return product;
  }

  private static Raster toWaves(Raster field) {
    return Raster.stack(
        List.of(CosineTransform.forward(field.plane(0)), CosineTransform.forward(field.plane(1))));
  }

  private Raster toField(Raster waves) {
    return Raster.stack(
        List.of(
            CosineTransform.inverse(waves.plane(0), grid),
            CosineTransform.inverse(waves.plane(1), grid)));
  }
}
