package acuity.core.psf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import acuity.core.image.Shape;
import acuity.core.solver.Stop;
import acuity.testing.Rasters;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;

class QuadraticFitTest {
  @Test
  void theConstrainedMinimumIsNotTheClippedFreeOne() {
    // The free minimum is (2, -1); with the second tap held at 0, the first is 3/2.
    QuadraticFit fit = new QuadraticFit(new DMatrixRMaj(new double[][] {{2, 1}, {1, 2}}), 1);
    double[] taps =
        fit.solve(new double[] {3, 0}, new double[2], Constraint.NON_NEGATIVE, Stop.after(200));
    assertThat(taps).containsExactly(new double[] {1.5, 0}, within(1e-4));
  }

  @Test
  void eachRunIsProjectedOntoItsOwnSimplex() {
    double[] taps = {1, 0.5, -1, 0, 0, 0.4};
    Constraint.unitSum(3).project(taps);
    assertThat(taps).containsExactly(new double[] {0.75, 0.25, 0, 0.2, 0.2, 0.6}, within(1e-12));
  }

  @Test
  void theFactorSolvesSystemsOfSeveralPanels() {
    DMatrixRMaj root =
        new DMatrixRMaj(53, 53, true, Rasters.random(new Shape(53, 53), 1).toArray());
    DMatrixRMaj matrix = CommonOps_DDRM.multTransA(root, root, null);
    double[] truth = Rasters.random(new Shape(53, 1), 2).toArray();
    double[] values = CommonOps_DDRM.mult(matrix, new DMatrixRMaj(truth), null).data;
    Cholesky.of(matrix, 0).orElseThrow().solve(values);
    assertThat(values).containsExactly(truth, within(1e-7));
    assertThat(Cholesky.of(matrix, -10)).isEmpty();
  }
}
