package acuity.core.psf;

import acuity.core.task.Parallel;
import java.util.Arrays;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;

/**
 * The factor {@code U} of a positive definite matrix {@code U'U}.
 *
 * <p>PSF fits factor matrices with thousands of rows many times over. Unlike EJML's, this
 * factorisation is vectorised, uses all cores and can be cancelled.
 */
public final class Cholesky {
  /** So many finished rows stay in the cache while they are taken from all later ones. */
  private static final int PANEL = 16;

  /** Whole rows, so that loops share one index; only the part from the diagonal on is used. */
  private final double[][] rows;

  private Cholesky(double[][] rows) {
    this.rows = rows;
  }

  /** Factors {@code matrix + ridge I}; empty if that is not positive definite. */
  public static Optional<Cholesky> of(DMatrixRMaj matrix, double ridge) {
    int size = matrix.numRows;
    double[][] rows = new double[size][];
    for (int i = 0; i < size; i++) {
      rows[i] = Arrays.copyOfRange(matrix.data, i * size, (i + 1) * size);
      rows[i][i] += ridge;
    }
    for (int start = 0; start < size; start += PANEL) {
      int first = start;
      int end = Math.min(size, start + PANEL);
      for (int i = first; i < end; i++) {
        eliminate(rows, first, i, i);
        if (!(rows[i][i] > 0)) {
          return Optional.empty();
        }
        double scale = 1 / Math.sqrt(rows[i][i]);
        for (int x = i; x < size; x++) {
          rows[i][x] *= scale;
        }
      }
      // Taking long and short rows in turn gives all threads equal work.
      Parallel.forEach(
          size - end,
          (long) PANEL * (size - end) / 4,
          i -> eliminate(rows, first, end, i % 2 == 0 ? end + i / 2 : size - 1 - i / 2));
    }
    return Optional.of(new Cholesky(rows));
  }

  /** Takes the share of some finished rows out of a later one. */
  private static void eliminate(double[][] rows, int from, int to, int target) {
    int k = from;
    for (; k + 4 <= to; k += 4) {
      subtractFour(rows[target], target, rows[k], rows[k + 1], rows[k + 2], rows[k + 3]);
    }
    for (; k < to; k++) {
      subtract(rows[target], target, rows[k][target], rows[k]);
    }
  }

  private static void subtractFour(
      double[] row, int diagonal, double[] a, double[] b, double[] c, double[] d) {
    double p = a[diagonal];
    double q = b[diagonal];
    double r = c[diagonal];
    double s = d[diagonal];
    for (int x = diagonal; x < row.length; x++) {
      row[x] -= (p * a[x] + q * b[x]) + (r * c[x] + s * d[x]);
    }
  }

  private static void subtract(double[] row, int from, double factor, double[] other) {
    for (int x = from; x < row.length; x++) {
      row[x] -= factor * other[x];
    }
  }

  /** Overwrites a right-hand side with the solution. */
  public void solve(double[] values) {
    for (int i = 0; i < values.length; i++) {
      values[i] /= rows[i][i];
      subtract(values, i + 1, values[i], rows[i]);
    }
    for (int i = values.length - 1; i >= 0; i--) {
      values[i] = (values[i] - dot(rows[i], values, i + 1)) / rows[i][i];
    }
  }

  private static double dot(double[] a, double[] b, int from) {
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    int i = from;
    for (; i < a.length - 3; i += 4) {
      s0 += a[i] * b[i];
      s1 += a[i + 1] * b[i + 1];
      s2 += a[i + 2] * b[i + 2];
      s3 += a[i + 3] * b[i + 3];
    }
    for (; i < a.length; i++) {
      s0 += a[i] * b[i];
    }
    return (s0 + s1) + (s2 + s3);
  }
}
