package acuity.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import acuity.command.spec.Outcome;
import acuity.core.image.Border;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Region;
import acuity.core.image.Shape;
import acuity.core.image.Statistics;
import acuity.core.operator.Homography;
import acuity.core.psf.PsfModels;
import acuity.model.simulate.Camera;
import acuity.model.simulate.Noise;
import acuity.testing.Commands;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SuperResolveSkyTest {
  private static final double SKY = 20;
  private static final double BLUR = 1.1;
  private static final double NOISE = 2;

  private static Outcome resolve(Raster light) {
    Random random = new Random(1);
    Raster scene = Pointwise.map(light, value -> value + SKY);
    return Commands.run(
        SuperResolve.class,
        Commands.stack(
            IntStream.range(0, 12)
                .mapToObj(k -> Homography.translation(k * 0.755 % 3, k * 0.57 % 3))
                .map(shift -> Camera.expose(scene, PsfModels.gaussian(2 * BLUR), shift, 2))
                .map(frame -> Noise.gaussian(frame, NOISE, random))
                .toList()));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.1, 0.4})
  void findsTheBlurOfASmallPlanetAndDrawsNoRim(double darkening) {
    Raster planet =
        Raster.generate(
            new Shape(300, 240),
            (x, y) ->
                100
                    * Math.pow(
                        Math.max(0, 1 - Math.pow(Math.hypot(x - 210, y - 70) / 20, 2)), darkening));
    Outcome outcome = resolve(planet);

    assertThat(outcome.table("report").getValue("blur", 0)).isCloseTo(BLUR, within(0.2));
    assertThat(Statistics.max(Commands.result(outcome))).isLessThan(SKY + 106);
  }

  @Test
  void starsGetSharpAndKeepTheirLightOnAQuietSky() {
    Raster stars = new Raster(160, 160);
    IntStream.range(0, 6)
        .forEach(i -> stars.set(30 + 45 * (i % 3), 25 + 37 * (i / 3) + 3 * i, 4000 << i));
    Outcome outcome = resolve(stars);
    Raster light = Pointwise.map(Commands.result(outcome), value -> value - SKY);

    assertThat(outcome.table("report").getValue("blur", 0)).isCloseTo(BLUR, within(0.08));
    for (int i = 0; i < 6; i++) {
      // The frames hold a quarter of a star's light in this core.
      Region core = new Region(30 + 45 * (i % 3), 25 + 37 * (i / 3) + 3 * i, 1, 1).grown(1);
      assertThat(Statistics.sum(Border.ZERO.crop(light, core))).isGreaterThan(0.6 * (4000 << i));
      assertThat(Statistics.sum(Border.ZERO.crop(light, core.grown(6))))
          .isCloseTo(4000 << i, withinPercentage(5));
    }
    assertThat(Statistics.min(light)).isGreaterThan(-NOISE);
    assertThat(Statistics.max(Border.ZERO.crop(light, new Region(10, 110, 140, 40))))
        .isLessThan(NOISE);
  }
}
