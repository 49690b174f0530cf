package acuity.core.psf;

import acuity.core.solver.Stop;
import acuity.core.task.BadInputException;
import acuity.core.task.Parallel;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;

/**
 * Minimises {@code h'Ah / 2 - b'h} over a convex set, by ADMM. The matrix is factored once, so
 * several right-hand sides and many iterations are cheap.
 */
public final class QuadraticFit {
  private final LinearSolverDense<DMatrixRMaj> factor;
  private final double stiffness;

  /**
   * Factors a symmetric, positive semi-definite matrix, and may overwrite it.
   *
   * @param stiffness the penalty that ties the free to the constrained copy; a hundredth of the
   *     mean diagonal entry does well
   */
  public QuadraticFit(DMatrixRMaj matrix, double stiffness) {
    this.stiffness = stiffness;
    for (int i = 0; i < matrix.numRows; i++) {
      matrix.add(i, i, stiffness);
    }
    factor = LinearSolverFactory_DDRM.chol(matrix.numRows);
    if (!factor.setA(matrix)) {
      throw new BadInputException(
          "The frames hold too little detail to fit a PSF. Select a textured area.");
    }
  }

  /** The constrained minimiser, starting from a guess. */
  public double[] solve(double[] right, double[] start, Constraint constraint, Stop stop) {
    int count = right.length;
    double[] taps = start.clone();
    double[] dual = new double[count];
    DMatrixRMaj pulled = new DMatrixRMaj(count, 1);
    DMatrixRMaj free = new DMatrixRMaj(count, 1);
    for (int done = 0; done < stop.iterations(); done++) {
      Parallel.checkCancelled();
      Arrays.setAll(pulled.data, i -> right[i] + stiffness * (taps[i] - dual[i]));
      factor.solve(pulled, free);
      double[] before = taps.clone();
      Arrays.setAll(taps, i -> free.data[i] + dual[i]);
      constraint.project(taps);
      double change = 0;
      double size = 0;
      for (int i = 0; i < count; i++) {
        double gap = free.data[i] - taps[i];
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
