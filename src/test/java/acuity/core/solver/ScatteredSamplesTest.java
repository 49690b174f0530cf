package acuity.core.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import acuity.core.image.Picture;
import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.testing.Rasters;
import java.util.Random;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;

class ScatteredSamplesTest {
  private static final Shape GRID = new Shape(7, 40);
  private static final Shape SAMPLES = new Shape(30, 9);

  private final Random random = new Random(1);
  private final Raster xs = uniform(GRID.width() - 1);
  private final Raster ys = uniform(GRID.height() - 1);
  private final Raster weights = uniform(1);
  private final Raster values = uniform(10);

  private Raster uniform(double top) {
    return Raster.of(SAMPLES, random.doubles(SAMPLES.count(), 0, top).toArray());
  }

  /** The explicit matrix of bilinear interpolation, a row for each sample. */
  private RealMatrix interpolation() {
    double[] atX = xs.toArray();
    double[] atY = ys.toArray();
    RealMatrix matrix = MatrixUtils.createRealMatrix(atX.length, (int) GRID.count());
    for (int i = 0; i < atX.length; i++) {
      for (int j = 0; j < GRID.count(); j++) {
        int row = j / GRID.width();
        double across = Math.max(0, 1 - Math.abs(atX[i] - j % GRID.width()));
        matrix.setEntry(i, j, across * Math.max(0, 1 - Math.abs(atY[i] - row)));
      }
    }
    return matrix;
  }

  private static RealMatrix column(Raster raster) {
    return MatrixUtils.createColumnRealMatrix(raster.toArray());
  }

  @Test
  void holdsTheNormalEquationsOfBilinearInterpolation() {
    ScatteredSamples samples = new ScatteredSamples(GRID, 1);
    samples.add(xs, ys, weights, Picture.of(values));
    Raster image = Rasters.random(GRID, 2);
    Raster product = new Raster(GRID);
    samples.multiply(image, 0, product);

    RealMatrix back =
        interpolation()
            .transpose()
            .multiply(MatrixUtils.createRealDiagonalMatrix(weights.toArray()));
    RealMatrix expected = back.multiply(interpolation()).multiply(column(image));
    assertThat(column(product).subtract(expected).getFrobeniusNorm()).isLessThan(1e-4);
    assertThat(
            column(samples.sums().channel(0))
                .subtract(back.multiply(column(values)))
                .getFrobeniusNorm())
        .isLessThan(1e-4);
  }

  @Test
  void smoothingAddsMinusThePeriodicLaplacian() {
    Raster point = new Raster(GRID);
    point.set(0, 0, 1);
    Raster product = new Raster(GRID);
    new ScatteredSamples(GRID, 1).multiply(point, 0.5, product);

    assertThat(product.row(0)).containsExactly(2, -0.5f, 0, 0, 0, 0, -0.5f);
    assertThat(product.get(0, 1)).isEqualTo(-0.5f);
    assertThat(product.get(0, 39)).isEqualTo(-0.5f);
  }

  @Test
  void readsAPlaneExactlyAndRepeatsItsBorder() {
    Raster ramp = Raster.generate(GRID, (x, y) -> x + 10 * y);
    float[] read = new float[4];
    ScatteredSamples.read(
        ramp, new float[] {1.25f, 6, -3, 99}, new float[] {2.5f, 39, 1, -0.5f}, read);

    assertThat(read).containsExactly(new float[] {26.25f, 396, 10, 6}, within(1e-4f));
  }
}
