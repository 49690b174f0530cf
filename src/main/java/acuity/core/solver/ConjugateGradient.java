package acuity.core.solver;

import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.core.image.Statistics;

/** Preconditioned conjugate gradients. It owns its scratch space, so reuse it between solves. */
public final class ConjugateGradient {
  private final Raster residual;
  private final Raster direction;
  private final Raster product;

  public ConjugateGradient(Shape shape) {
    residual = new Raster(shape);
    direction = new Raster(shape);
    product = new Raster(shape);
  }

  /** Solves without a preconditioner. */
  public int solve(LinearSystem system, Raster right, Raster solution, Stop stop) {
    return solve(system, (image, copy) -> copy.copyFrom(image), right, solution, stop);
  }

  /**
   * Improves a solution of {@code system * solution = right} in place.
   *
   * @param preconditioner an approximate inverse of the system
   * @param stop its tolerance is relative to the first residual
   * @return the number of iterations
   */
  public int solve(
      LinearSystem system, LinearSystem preconditioner, Raster right, Raster solution, Stop stop) {
    system.multiply(solution, product);
    Pointwise.combine(residual, 1, right, -1, product);
    preconditioner.multiply(residual, direction);
    double energy = Statistics.dot(residual, direction);
    double goal = energy * stop.tolerance() * stop.tolerance();
    int done = 0;
    while (done < stop.iterations() && energy > goal) {
      system.multiply(direction, product);
      double curvature = Statistics.dot(direction, product);
      if (!(curvature > 0)) {
        break;
      }
      Pointwise.addScaled(solution, energy / curvature, direction);
      if (++done < stop.iterations()) {
        Pointwise.addScaled(residual, -energy / curvature, product);
        preconditioner.multiply(residual, product);
        double next = Statistics.dot(residual, product);
        Pointwise.combine(direction, 1, product, next / energy, direction);
        energy = next;
      }
    }
    return done;
  }
}
