package acuity.core.image;

import static org.assertj.core.api.Assertions.assertThat;

import acuity.testing.Rasters;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class BayerTest {
  @ParameterizedTest
  @EnumSource
  void isExactForAShadedSceneOfOneHue(Bayer pattern) {
    Picture scene =
        Picture.generate(
            3, c -> Raster.generate(new Shape(11, 9), (x, y) -> 30 * c + 3 * x + x * y - y));
    Raster raw = pattern.raw(scene);
    Picture colour = Picture.generate(3, c -> pattern.interpolate(raw, c));
    Region inner = new Region(2, 2, 7, 5);

    assertThat(pattern.raw(colour).toArray()).isEqualTo(raw.toArray());
    for (int c = 0; c < 3; c++) {
      Raster found = Border.ZERO.crop(colour.channel(c), inner);
      assertThat(Rasters.largestDifference(found, Border.ZERO.crop(scene.channel(c), inner)))
          .isLessThan(1e-4);
    }
  }

  @ParameterizedTest
  @EnumSource
  void aCropHasThePatternOfItsCorner(Bayer pattern) {
    for (int i = 0; i < 16; i++) {
      assertThat(pattern.from(i % 2, i / 2 % 2).channelAt(i / 4 % 2, i / 8))
          .isEqualTo(pattern.channelAt(i % 2 + i / 4 % 2, i / 2 % 2 + i / 8));
    }
  }
}
