package acuity.core.psf;

import acuity.core.solver.Stop;
import acuity.core.task.BadInputException;
import acuity.core.task.Parallel;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;

/**
 * Minimises {@code h'Ah / 2 - b'h} over a convex set, by ADMM. The matrix is factored once, so
 * several right-hand sides and many iterations are cheap.
 */
public final class QuadraticFit {
  private final Cholesky factor;
  private final double stiffness;

  /**
   * Factors a symmetric, positive semi-definite matrix.
   *
   * @param stiffness the penalty that ties the free to the constrained copy; a hundredth of the
   *     mean diagonal entry does well
   */
  public QuadraticFit(DMatrixRMaj matrix, double stiffness) {
    this.stiffness = stiffness;
    factor =
        Cholesky.of(matrix, stiffness)
            .orElseThrow(
                () ->
                    new BadInputException(
                        "The frames hold too little detail to fit a PSF. Select a textured area."));
  }

  /** The constrained minimiser, starting from a guess. */
  public double[] solve(double[] right, double[] start, Constraint constraint, Stop stop) {
    return solve(taps -> right, start, constraint, stop);
  }

  /**
   * The same with a right-hand side that follows the current taps. That adds a concave term to the
   * cost, given by minus its gradient, without making the matrix indefinite.
   */
  public double[] solve(
      UnaryOperator<double[]> right, double[] start, Constraint constraint, Stop stop) {
    int count = start.length;
    double[] taps = start.clone();
    double[] dual = new double[count];
    double[] free = new double[count];
    double[] before = new double[count];
    for (int done = 0; done < stop.iterations(); done++) {
      Parallel.checkCancelled();
      double[] pull = right.apply(taps);
      Arrays.setAll(free, i -> pull[i] + stiffness * (taps[i] - dual[i]));
      factor.solve(free);
      System.arraycopy(taps, 0, before, 0, count);
      Arrays.setAll(taps, i -> free[i] + dual[i]);
      constraint.project(taps);
      double change = 0;
      double size = 0;
      for (int i = 0; i < count; i++) {
        double gap = free[i] - taps[i];
        dual[i] += gap;
        change += gap * gap + Math.pow(taps[i] - before[i], 2);
        size += taps[i] * taps[i];
      }
      if (change <= size * stop.tolerance() * stop.tolerance()) {
        break;
      }
    }
    return taps;
  }
}
