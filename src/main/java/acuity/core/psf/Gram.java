package acuity.core.psf;

import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.core.task.Parallel;
import org.ejml.data.DMatrixRMaj;

/**
 * Exact products of convolution matrices, in double precision.
 *
 * <p>{@code C{a}} is the matrix that takes a kernel, stored row after row, to the valid convolution
 * of the plane {@code a} with it. All entries with one lag between their taps sum the same products
 * over a window, so the window slides instead of being summed anew.
 */
public final class Gram {
  private Gram() {}

  /** {@code C{a}' C{b}} for planes of one shape. */
  public static DMatrixRMaj of(Raster a, Raster b, Shape kernel) {
    int side = Math.toIntExact(kernel.count());
    DMatrixRMaj gram = new DMatrixRMaj(side, side);
    double[][] first = shifted(a, 0);
    Parallel.forEach(
        2 * kernel.width() - 1,
        i -> {
          int lagX = i - kernel.width() + 1;
          double[][] second = shifted(b, lagX);
          for (int lagY = 1 - kernel.height(); lagY < kernel.height(); lagY++) {
            fillLag(first, second, lagX, lagY, kernel, gram);
          }
        });
    return gram;
  }

  /** {@code C{a}' y}, where {@code y} has the shape of the valid convolution. */
  public static double[] project(Raster a, Raster y) {
    Shape kernel = a.shape().shrunkBy(y.shape());
    double[] product = new double[Math.toIntExact(kernel.count())];
    double[][] target = shifted(y, 0);
    Parallel.forEach(
        kernel.width(),
        tapX -> {
          double[][] source = shifted(a, kernel.width() - 1 - tapX);
          for (int tapY = 0; tapY < kernel.height(); tapY++) {
            double[] columns = new double[y.width()];
            for (int row = 0; row < target.length; row++) {
              addProduct(columns, 1, target[row], source[row + kernel.height() - 1 - tapY]);
            }
            product[tapY * kernel.width() + tapX] = sum(columns, 0, columns.length);
          }
        });
    return product;
  }

  private static void fillLag(
      double[][] a, double[][] b, int lagX, int lagY, Shape kernel, DMatrixRMaj gram) {
    int width = a[0].length;
    int height = a.length;
    int firstX = Math.max(0, lagX);
    int firstY = Math.max(0, lagY);
    double[] columns = new double[width];
    for (int y = kernel.height() - 1 - firstY; y < height - firstY; y++) {
      addProduct(columns, 1, a[y], b[y + lagY]);
    }
    for (int tapY = firstY; tapY < kernel.height() + Math.min(0, lagY); tapY++) {
      if (tapY > firstY) {
        int top = kernel.height() - 1 - tapY;
        addProduct(columns, 1, a[top], b[top + lagY]);
        addProduct(columns, -1, a[height - tapY], b[height - tapY + lagY]);
      }
      double window = sum(columns, kernel.width() - 1 - firstX, width - firstX);
      for (int tapX = firstX; tapX < kernel.width() + Math.min(0, lagX); tapX++) {
        if (tapX > firstX) {
          window += columns[kernel.width() - 1 - tapX] - columns[width - tapX];
        }
        int tap = tapY * kernel.width() + tapX;
        gram.unsafe_set(tap, tap - lagY * kernel.width() - lagX, window);
      }
    }
  }

  /** The rows with {@code plane(x + shift)} at index x, and zero beyond the plane. */
  private static double[][] shifted(Raster plane, int shift) {
    double[][] rows = new double[plane.height()][plane.width()];
    for (int y = 0; y < rows.length; y++) {
      float[] row = plane.row(y);
      for (int x = Math.max(0, -shift); x < row.length - Math.max(0, shift); x++) {
        rows[y][x] = row[x + shift];
      }
    }
    return rows;
  }

  private static void addProduct(double[] target, double sign, double[] a, double[] b) {
    for (int x = 0; x < target.length; x++) {
      target[x] += sign * a[x] * b[x];
    }
  }

  private static double sum(double[] values, int from, int to) {
    double sum = 0;
    for (int i = from; i < to; i++) {
      sum += values[i];
    }
    return sum;
  }
}
