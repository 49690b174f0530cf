package acuity.core.psf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.testing.Rasters;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;

class GramTest {
  private static DMatrixRMaj explicit(Raster plane, Shape kernel) {
    Shape valid = plane.shape().shrunkBy(kernel);
    DMatrixRMaj matrix = new DMatrixRMaj((int) valid.count(), (int) kernel.count());
    for (int pixel = 0; pixel < matrix.numRows; pixel++) {
      for (int tap = 0; tap < matrix.numCols; tap++) {
        int x = pixel % valid.width() + kernel.width() - 1 - tap % kernel.width();
        int y = pixel / valid.width() + kernel.height() - 1 - tap / kernel.width();
        matrix.set(pixel, tap, plane.get(x, y));
      }
    }
    return matrix;
  }

  @Property(tries = 12, seed = "1")
  void equalsTheProductOfExplicitMatrices(
      @ForAll @IntRange(min = 1, max = 5) int width,
      @ForAll @IntRange(min = 1, max = 5) int height) {
    Shape kernel = new Shape(width, height);
    Raster a = Rasters.random(new Shape(13, 9), 1);
    Raster b = Rasters.random(a.shape(), 2);
    DMatrixRMaj gram = CommonOps_DDRM.multTransA(explicit(a, kernel), explicit(b, kernel), null);
    assertThat(MatrixFeatures_DDRM.isIdentical(Gram.of(a, b, kernel), gram, 1e-10)).isTrue();

    Raster y = Rasters.random(a.shape().shrunkBy(kernel), 3);
    DMatrixRMaj product =
        CommonOps_DDRM.multTransA(explicit(a, kernel), new DMatrixRMaj(y.toArray()), null);
    assertThat(Gram.project(a, y)).containsExactly(product.data, within(1e-10));

    CommonOps_DDRM.multTransA(explicit(a, kernel), explicit(a, kernel), gram);
    assertThat(MatrixFeatures_DDRM.isIdentical(Gram.of(a, a, kernel), gram, 1e-10)).isTrue();
    Raster mask = Pointwise.map(y, value -> value > 0 ? 1 : 0);
    DMatrixRMaj kept = explicit(a, kernel);
    CommonOps_DDRM.multRows(mask.toArray(), kept);
    CommonOps_DDRM.multTransA(kept, explicit(b, kernel), gram);
    assertThat(MatrixFeatures_DDRM.isIdentical(Gram.of(a, b, kernel, mask), gram, 1e-10)).isTrue();
  }
}
