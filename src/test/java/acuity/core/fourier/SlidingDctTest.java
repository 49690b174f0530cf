package acuity.core.fourier;

import static org.assertj.core.api.Assertions.assertThat;

import acuity.core.image.Border;
import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.testing.Rasters;
import org.junit.jupiter.api.Test;

class SlidingDctTest {
  private static final int SIDE = 4;

  private static double basis(int frequency, int i) {
    return Math.cos(Math.PI * (i + 0.5) * frequency / SIDE)
        * Math.sqrt((frequency == 0 ? 1.0 : 2.0) / SIDE);
  }

  private static double wave(int index, int tap) {
    return basis(index % SIDE, tap % SIDE) * basis(index / SIDE, tap / SIDE);
  }

  @Test
  void equalsShrinkingEachPatchByItself() {
    Raster plane = Rasters.random(new Shape(11, 7), 1);
    double threshold = 0.4;
    Raster expected = new Raster(plane.shape());
    for (int patch = 0; patch < 11 * 7; patch++) {
      for (int index = 0; index < SIDE * SIDE; index++) {
        double c = 0;
        for (int tap = 0; tap < SIDE * SIDE; tap++) {
          c +=
              wave(index, tap)
                  * Border.PERIODIC.get(plane, patch % 11 + tap % SIDE, patch / 11 + tap / SIDE);
        }
        c *= index == 0 ? 1 : Math.max(0, 1 - threshold * threshold / (c * c));
        for (int tap = 0; tap < SIDE * SIDE; tap++) {
          expected.add(
              (patch % 11 + tap % SIDE) % 11,
              (patch / 11 + tap / SIDE) % 7,
              c * wave(index, tap) / (SIDE * SIDE));
        }
      }
    }
    assertThat(Rasters.largestDifference(SlidingDct.shrink(plane, threshold), expected))
        .isLessThan(1e-5);
    assertThat(Rasters.largestDifference(plane, expected)).isGreaterThan(0.05);
  }
}
