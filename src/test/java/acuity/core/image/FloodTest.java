package acuity.core.image;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class FloodTest {
  @Test
  void theSurroundCrossesNoDiagonalAndLeavesEnclosedPixels() {
    Raster ring = Raster.of(new Shape(4, 3), new double[] {0, 9, 0, 0, 9, 0, 9, 0, 9, 9, 0, 0});
    assertThat(Flood.darkSurround(ring, 5).toArray())
        .containsExactly(1, 0, 1, 1, 0, 0, 0, 1, 0, 0, 1, 1);
  }
}
