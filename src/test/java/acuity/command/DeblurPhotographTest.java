package acuity.command;

import static org.assertj.core.api.Assertions.assertThat;

import acuity.auto.job.Message;
import acuity.command.spec.Outcome;
import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.core.operator.Separable;
import acuity.core.psf.PsfModels;
import acuity.model.simulate.Noise;
import acuity.model.simulate.Scenes;
import acuity.testing.Commands;
import acuity.testing.Photograph;
import acuity.testing.Rasters;
import acuity.testing.RotationalShake;
import acuity.testing.Snapshots;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** One photograph, and no option. */
class DeblurPhotographTest {
  private static double gain(Outcome outcome, Raster frame, Raster scene) {
    return Rasters.alignedPsnr(Commands.result(outcome), scene, 24)
        - Rasters.alignedPsnr(frame, scene, 24);
  }

  private static String findings(Outcome outcome) {
    return String.join(" ", outcome.messages().stream().map(Message::text).toList());
  }

  @ParameterizedTest
  @CsvSource({"ASTRONAUT, 41, 1, 6", "COFFEE, 25, 4, 3", "CAT, 17, 0.5, 3"})
  void undoesAShakeWithoutAWarning(
      Photograph photograph, int size, double noise, double leastGain) {
    Raster scene = photograph.grey(256);
    Raster frame = Rasters.degraded(scene, PsfModels.shake(size, size), noise, 1);
    Outcome outcome = Commands.run(Deblur.class, Commands.stack(frame));
    assertThat(gain(outcome, frame, scene)).isGreaterThan(leastGain);
    assertThat(Commands.warnings(outcome)).isEmpty();
  }

  @Test
  void undoesTheShakeOfAJpeg() {
    Raster scene = Photograph.ASTRONAUT.grey(224);
    Raster frame = Rasters.jpeg(Rasters.degraded(scene, PsfModels.shake(21, 4), 1, 1), 0.8f);
    assertThat(gain(Commands.run(Deblur.class, Commands.stack(frame)), frame, scene))
        .isGreaterThan(4);
  }

  @Test
  void aNightSceneIsRestoredInLinearLight() {
    Raster light = Snapshots.light(Photograph.ASTRONAUT.grey(256), 40);
    Raster frame = Snapshots.shot(light, PsfModels.shake(21, 4), 20_000, 1);
    Outcome outcome = Commands.run(Deblur.class, Commands.stack(frame));
    assertThat(gain(outcome, frame, Snapshots.developed(light))).isGreaterThan(3);
    assertThat(findings(outcome)).contains("gamma");
  }

  @ParameterizedTest
  @EnumSource(Photograph.class)
  void aSharpPhotographComesBackAsItWas(Photograph photograph) {
    Raster sharp = photograph.grey(192);
    assertThat(
            Rasters.largestDifference(
                Commands.result(Commands.run(Deblur.class, Commands.stack(sharp))), sharp))
        .isZero();
  }

  @Test
  void aBlurThatCannotBeFoundGetsAWarningAndDoesNoHarm() {
    // Gaussian texture looks alike through a PSF and through its mirror image.
    Raster scene = Separable.smooth(Noise.gaussian(new Raster(160, 160), 100, new Random(1)), 1);
    Raster frame = Rasters.degraded(scene, PsfModels.shake(25, 2), 3, 1);
    Outcome outcome = Commands.run(Deblur.class, Commands.stack(frame));
    assertThat(Commands.warnings(outcome)).isNotEmpty();
    assertThat(gain(outcome, frame, scene)).isGreaterThan(-0.3);
  }

  @Test
  void aRollNamesTheGridThatMendsIt() {
    Raster scene = Scenes.deadLeaves(new Shape(320, 320), 5);
    Raster frame = RotationalShake.frame(scene, 2.5, 1);
    Outcome single = Commands.run(Deblur.class, Commands.stack(frame));
    assertThat(findings(single)).contains("changes across the field", "grid to 3");
    Outcome grid = Commands.run(Deblur.class, Commands.stack(frame), "grid", 3);
    assertThat(gain(grid, frame, scene)).isGreaterThan(gain(single, frame, scene) + 1);
  }

  @Test
  void fourierBurstSaysThatOneFrameIsTooFew() {
    Outcome outcome =
        Commands.run(
            Deblur.class, Commands.stack(Photograph.CAT.grey(64)), "method", "fourier-burst");
    assertThat(Commands.warnings(outcome)).singleElement().asString().contains("single frame");
  }
}
