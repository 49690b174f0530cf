package acuity.core.psf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import acuity.core.image.Raster;
import acuity.core.image.Shape;
import org.junit.jupiter.api.Test;

class PsfModelsTest {
  @Test
  void spreadsMatchTheirFormulas() {
    // Pixels add 1/12 to the variance on each axis, and the bilinear trace of a line 1/6.
    assertThat(Kernels.spread(PsfModels.gaussian(2))).isCloseTo(Math.sqrt(8), within(0.01));
    assertThat(Kernels.spread(PsfModels.disc(12))).isCloseTo(Math.sqrt(18 + 1.0 / 6), within(0.02));
    assertThat(Kernels.spread(PsfModels.line(12, 37)))
        .isCloseTo(Math.sqrt(12 + 1.0 / 3), within(0.02));
  }

  @Test
  void aLineAt45DegreesRisesToTheRight() {
    Raster line = PsfModels.line(9, 45);
    int centre = line.width() / 2;
    assertThat(line.get(centre + 2, centre - 2)).isPositive();
    assertThat(line.get(centre + 2, centre + 2)).isZero();
  }

  @Test
  void aShakeIsCentredAndFillsItsSupport() {
    Raster shake = PsfModels.shake(15, 3);
    assertThat(shake.shape()).isEqualTo(new Shape(15, 15));
    assertThat(Math.hypot(Kernels.centroid(shake).x(), Kernels.centroid(shake).y()))
        .isLessThan(1e-3);
  }
}
