package acuity.core.operator;

import static org.assertj.core.api.Assertions.assertThat;

import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.core.psf.PsfModels;
import acuity.testing.Rasters;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class SeparableConvolutionTest {
  @Property(tries = 25, seed = "1")
  void agreesWithTheTransformBothWays(
      @ForAll @IntRange(min = 1, max = 11) int width,
      @ForAll @IntRange(min = 1, max = 9) int height,
      @ForAll @IntRange(min = 1, max = 6) int depth) {
    Raster kernel = new Raster(new Shape(width, height, depth));
    for (int z = 0; z < depth; z++) {
      Pointwise.addScaled(
          kernel.plane(z),
          1.0 / (z + 1),
          Raster.generate(kernel.shape(), (x, y) -> (x + 1) * 0.1 / (y + 2)));
    }
    Shape scene = new Shape(1 + height, 7, depth).grownBy(kernel.shape());
    Operator direct = SeparableConvolution.of(kernel, scene).orElseThrow();
    Operator transform = new Convolution(kernel, scene);
    Raster x = Rasters.random(scene, 1);
    Raster y = Rasters.random(direct.outputShape(), 2);
    assertThat(Rasters.largestDifference(direct.apply(x), transform.apply(x))).isLessThan(1e-4);
    assertThat(Rasters.largestDifference(direct.adjoint(y), transform.adjoint(y))).isLessThan(1e-4);
  }

  @Test
  void aDiscIsNoProduct() {
    assertThat(SeparableConvolution.of(PsfModels.disc(7), new Shape(20, 20))).isEmpty();
  }
}
