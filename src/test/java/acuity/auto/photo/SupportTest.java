package acuity.auto.photo;

import static org.assertj.core.api.Assertions.assertThat;

import acuity.core.image.Border;
import acuity.core.image.Picture;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.core.operator.Convolution;
import acuity.core.operator.Separable;
import acuity.core.psf.Kernels;
import acuity.core.psf.PsfModels;
import acuity.testing.Photograph;
import acuity.testing.Rasters;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SupportTest {
  /** A hook, which is unlike its mirror image. */
  private final Raster hook =
      Kernels.normalised(
          Separable.smooth(
              Raster.generate(
                  new Shape(21, 21),
                  (x, y) ->
                      (y == 14 && x >= 3 && x <= 15) || (x == 15 && y >= 5 && y <= 14) ? 1 : 0),
              0.5));

  @ParameterizedTest
  @EnumSource(names = {"ASTRONAUT", "CAT", "COFFEE"})
  void onlyTheTruePsfIsBorneOut(Photograph photograph) {
    Raster sharp = photograph.grey(224);
    Shot shot = new Shot(Picture.of(Rasters.degraded(sharp, hook, 1, 1)));
    assertThat(Support.of(shot, hook).strength()).isGreaterThan(0.1);
    for (Raster wrong :
        List.of(Kernels.reversed(hook), PsfModels.line(15, 120), PsfModels.shake(21, 7))) {
      assertThat(Support.of(shot, wrong).strength()).isLessThan(0.04);
    }
    assertThat(Support.of(new Shot(Picture.of(sharp)), hook).strength()).isNegative();
  }

  @Test
  void aLightsStreakIsItsPsf() {
    Raster night = Rasters.random(new Shape(128, 128), 2);
    Pointwise.scale(night, 0.01);
    night.add(70, 50, 20);
    Raster streak = Streaks.of(Convolution.same(night, hook, Border.MIRROR), 30, 1).get(0);
    assertThat(PsfContest.similarity(streak, hook)).isGreaterThan(0.9);
  }
}
