package acuity.core.operator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import acuity.core.image.Border;
import acuity.core.image.Raster;
import acuity.core.image.Region;
import acuity.core.image.Shape;
import acuity.core.psf.Kernels;
import acuity.testing.Rasters;
import java.util.function.DoubleBinaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class OperatorTest {
  @ParameterizedTest
  @ValueSource(ints = {3, 4})
  void aPointIsBlurredIntoTheKernelWithoutShiftOrFlip(int size) {
    Raster kernel = Rasters.random(new Shape(size, size + 1), 1);
    Shape shape = new Shape(11, 12);
    Raster blurred = Convolution.same(Kernels.delta(shape), kernel, Border.ZERO);
    assertThat(Rasters.largestDifference(blurred, Kernels.resized(kernel, shape))).isLessThan(1e-5);
  }

  @ParameterizedTest
  @EnumSource(Interpolation.class)
  void aWholeShiftMovesPixelsRightAndDown(Interpolation method) {
    Raster image = Rasters.random(new Shape(9, 8), 1);
    Raster expected = Border.MIRROR.crop(image, Region.of(image.shape()).moved(-2, -1));
    assertThat(Rasters.largestDifference(method.shift(image, 2, 1), expected)).isLessThan(1e-5);
  }

  @Test
  void theSplineWarpsACubicExactly() {
    DoubleBinaryOperator cubic = (x, y) -> (x * x * x - 9 * x * y + y * y) / 1000;
    Shape shape = new Shape(40, 40);
    Homography map = Homography.rotation(20, 20, 20);
    Raster warped =
        Warp.of(shape, shape, map, Interpolation.B_SPLINE)
            .apply(Raster.generate(shape, cubic::applyAsDouble));
    assertThat((double) warped.get(23, 18))
        .isCloseTo(cubic.applyAsDouble(map.x(23, 18), map.y(23, 18)), within(1e-4));
  }

  @Test
  void binningAveragesFractionsOfPixels() {
    Raster row = Raster.of(new float[] {3, 6, 9}, new float[] {3, 6, 9});
    assertThat(Separable.bin(row, 1.5).row(0)).containsExactly(new float[] {4, 8}, within(1e-5f));
  }

  @Test
  void aHomographyTurnsAnticlockwiseOnScreenAndInverts() {
    assertThat(Homography.rotation(90, 0, 0).y(1, 0)).isCloseTo(-1, within(1e-12));
    Homography map = new Homography(1.1, 0.2, 3, -0.1, 0.9, 4, 1e-3, -2e-3);
    assertThat(map.inverse().x(map.x(7, 5), map.y(7, 5))).isCloseTo(7, within(1e-9));
    assertThat(map.then(map).y(7, 5)).isCloseTo(map.y(map.x(7, 5), map.y(7, 5)), within(1e-9));
  }
}
