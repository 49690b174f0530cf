package acuity.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import acuity.command.data.Hyperstack;
import acuity.command.register.MatchBrightness;
import acuity.command.register.RegisterBispectrum;
import acuity.command.register.RegisterFused;
import acuity.command.register.RegisterPhotometric;
import acuity.command.spec.Outcome;
import acuity.command.superres.FuseByRegression;
import acuity.core.image.Border;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Region;
import acuity.core.image.Shape;
import acuity.core.image.Statistics;
import acuity.core.operator.Homography;
import acuity.core.operator.Interpolation;
import acuity.core.operator.Separable;
import acuity.core.operator.Warp;
import acuity.model.motion.Deformation;
import acuity.model.motion.Views;
import acuity.model.simulate.Scenes;
import acuity.testing.Commands;
import ij.ImagePlus;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class RegisterTest {
  private static final Shape SHAPE = new Shape(80, 72);
  private static final Raster SCENE =
      Separable.smooth(Scenes.deadLeaves(new Shape(120, 120), 1), 0.6);
  private static final Raster FIRST = view(0, 0);

  private static Raster view(double dx, double dy) {
    return Views.of(SCENE, SHAPE, Homography.translation(dx, dy));
  }

  private static Raster plane(Outcome outcome, int c, int z, int t) {
    return Hyperstack.of(outcome.image(Outcome.MAIN)).plane(c, z, t);
  }

  private static double innerError(Raster found, Raster truth) {
    Region inner = Region.of(truth.shape()).grown(-10);
    return Statistics.rms(Border.ZERO.crop(Pointwise.difference(found, truth), inner));
  }

  @Test
  void everyRegisteringCommandFindsAShiftAndUndoesIt() {
    ImagePlus input = Commands.stack(FIRST, view(5.25, -3.5), view(-1.5, 0.75));
    for (Outcome outcome :
        List.of(
            Commands.run(Register.class, input),
            Commands.run(Register.class, input, "method", "phase-correlation"),
            Commands.run(RegisterBispectrum.class, input),
            Commands.run(RegisterPhotometric.class, input, "preset", "published"),
            Commands.run(RegisterFused.class, input, "fineness", 2, "iterations", 1))) {
      assertThat(outcome.table("motion").getValue("dx", 1)).isCloseTo(5.25, within(0.12));
      assertThat(outcome.table("motion").getValue("dy", 1)).isCloseTo(-3.5, within(0.12));
      assertThat(innerError(plane(outcome, 0, 1, 0), FIRST)).isLessThan(1.5);
      assertThat(Commands.warnings(outcome)).isEmpty();
    }
  }

  @Test
  void oneChannelMovesAllAndItsTableMovesAnotherStack() {
    ImagePlus input = Commands.stack(view(9, 9), FIRST, view(-7, 2), view(4, 1));
    input.setDimensions(2, 1, 2);
    Outcome outcome = Commands.run(Register.class, input, "channel", 2);
    assertThat(innerError(plane(outcome, 0, 0, 1), view(-11, 1))).isLessThan(0.1);
    Outcome applied =
        Commands.run(
            Register.class,
            Commands.stack(FIRST, view(6, 1)),
            "motion_table",
            outcome.table("motion"));
    assertThat(innerError(plane(applied, 0, 1, 0), view(2, 0))).isLessThan(0.1);
  }

  @Test
  void croppingKeepsTheCommonAreaAndItsOrigin() {
    ImagePlus input =
        Commands.stack(FIRST, FIRST, view(-6, 0), view(-6, 0), view(2, 3), view(2, 3));
    input.setDimensions(1, 2, 3);
    Outcome outcome =
        Commands.run(Register.class, input, "edges", "crop", "slices_together", "true");
    assertThat(plane(outcome, 0, 1, 2).shape()).isEqualTo(new Shape(72, 69));
    assertThat(plane(outcome, 0, 1, 2).get(20, 20)).isCloseTo(FIRST.get(26, 20), within(0.1f));
    assertThat(outcome.image(Outcome.MAIN).getCalibration().xOrigin).isEqualTo(-6);
    assertThat(outcome.table("motion").size()).isEqualTo(3);
  }

  @Test
  void aFrameBeyondTheLongestShiftIsNamedAndNotFollowed() {
    ImagePlus input = Commands.stack(FIRST, view(2, 1), view(15, -9));
    for (String method : List.of("auto", "phase-correlation")) {
      Outcome outcome = Commands.run(Register.class, input, "max_shift", 5, "method", method);
      assertThat(outcome.table("motion").getValue("dx", 2)).isCloseTo(2, within(0.1));
      assertThat(Commands.warnings(outcome))
          .singleElement()
          .asString()
          .contains("frame 3", "max-shift");
    }
  }

  private static Raster bent(Raster image) {
    Shape shape = image.shape();
    Deformation wave =
        new Deformation(
            Raster.generate(shape, (x, y) -> 2 + 1.5 * Math.sin(y / 14.0)),
            Raster.generate(shape, (x, y) -> 1.5 * Math.cos(x / 16.0)),
            shape);
    return Warp.of(shape, shape, wave, Interpolation.B_SPLINE).apply(image);
  }

  @Test
  void aLocalFieldIsFoundAndMovesAnotherChannel() {
    Outcome outcome =
        Commands.run(Register.class, Commands.stack(FIRST, bent(FIRST)), "model", "local");
    assertThat(innerError(plane(outcome, 0, 1, 0), FIRST))
        .isLessThan(0.07 * innerError(bent(FIRST), FIRST));

    Raster other = view(17, 11);
    ImagePlus second = Commands.stack(other, bent(other));
    Outcome applied = Commands.run(Register.class, second, "motion_field", outcome.image("field"));
    assertThat(innerError(plane(applied, 0, 1, 0), other))
        .isLessThan(0.07 * innerError(bent(other), other));
    assertThatThrownBy(() -> Commands.run(Register.class, second, "motion_field", second))
        .hasMessageContaining("need 2, 1 and 2");
  }

  /** Ten slices of beads at each of two times. The second has moved by 3, -2 and 1.5. */
  private static ImagePlus driftingBeads() {
    List<Raster> planes = new ArrayList<>();
    for (int i = 0; i < 20; i++) {
      int t = i / 10;
      double z = i % 10 - 1.5 * t;
      Homography shift = Homography.translation(3 * t, -2 * t);
      planes.add(
          Views.spots(
              SHAPE, shift, 1.5, 28, bead -> 100 * Math.exp(-Math.pow(z + 2 - bead / 2.0, 2) / 4)));
    }
    ImagePlus image = Commands.stack(planes);
    image.setDimensions(1, 10, 2);
    return image;
  }

  @Test
  void volumesMoveAlongZAndTheirTableApplies() {
    ImagePlus input = driftingBeads();
    Outcome outcome = Commands.run(Register.class, input, "volumes", "true");
    assertThat(outcome.table("motion").getValue("dz", 1)).isCloseTo(1.5, within(0.05));
    assertThat(innerError(plane(outcome, 0, 4, 1), plane(outcome, 0, 4, 0))).isLessThan(0.2);

    Outcome applied =
        Commands.run(
            Register.class, input, "motion_table", outcome.table("motion"), "edges", "crop");
    assertThat(applied.image(Outcome.MAIN).getNSlices()).isBetween(8, 9);
    assertThat(innerError(plane(applied, 0, 4, 1), plane(applied, 0, 4, 0))).isLessThan(0.2);
    assertThatThrownBy(
            () -> Commands.run(Register.class, Commands.stack(FIRST, FIRST), "volumes", "true"))
        .hasMessageContaining("2 slices and 1 time points");
  }

  @Test
  void aDriftAlongZIsNoted() {
    Outcome outcome = Commands.run(Register.class, driftingBeads(), "slices_together", "true");
    assertThat(outcome.messages().toString()).contains("drift along Z, by 1.5 slices");
  }

  @Test
  void aBlankFrameIsNamed() {
    Outcome outcome = Commands.run(Register.class, Commands.stack(FIRST, new Raster(SHAPE)));
    assertThat(Commands.warnings(outcome)).singleElement().asString().contains("frame 2");
    assertThat(outcome.table("motion").getValue("registered", 1)).isZero();
  }

  @Test
  void brightnessIsMatched() {
    ImagePlus input = Commands.stack(FIRST, Pointwise.map(FIRST, value -> 0.5 * value + 20));
    Outcome matched = Commands.run(MatchBrightness.class, input);
    assertThat(matched.table("brightness").getValue("gain", 1)).isCloseTo(0.5, within(1e-5));
    assertThat(innerError(plane(matched, 0, 1, 0), FIRST)).isLessThan(0.01);
    Outcome registered = Commands.run(Register.class, input, "match_brightness", "true");
    assertThat(innerError(plane(registered, 0, 1, 0), FIRST)).isLessThan(0.05);
  }

  @Test
  void regressionRecoversTheFineGridBetterThanEnlarging() {
    Random random = new Random(1);
    List<Raster> frames = new ArrayList<>(List.of(Separable.bin(FIRST, 2)));
    while (frames.size() < 10) {
      frames.add(Separable.bin(view(2 * random.nextDouble(), 2 * random.nextDouble()), 2));
    }
    // Fusion leaves the blur of the sensor, which this Gaussian resembles.
    Raster truth = Separable.smooth(FIRST, 0.53);
    Raster fused = Commands.result(Commands.run(FuseByRegression.class, Commands.stack(frames)));
    assertThat(innerError(fused, truth))
        .isLessThan(0.7 * innerError(Interpolation.BICUBIC.enlarge(frames.get(0), 2), truth));
  }
}
