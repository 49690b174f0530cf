package acuity.auto.superres;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import acuity.command.SuperResolve;
import acuity.command.data.Hyperstack;
import acuity.command.spec.Outcome;
import acuity.core.image.Bayer;
import acuity.core.image.Border;
import acuity.core.image.Picture;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Region;
import acuity.core.image.Shape;
import acuity.core.image.Statistics;
import acuity.core.operator.Homography;
import acuity.core.operator.Interpolation;
import acuity.core.psf.PsfModels;
import acuity.core.task.BadInputException;
import acuity.core.task.Progress;
import acuity.model.measure.Fidelity;
import acuity.model.motion.FrameMotion;
import acuity.model.simulate.Camera;
import acuity.model.simulate.Noise;
import acuity.model.simulate.Scenes;
import acuity.testing.Commands;
import acuity.testing.Photograph;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SuperResolutionTest {
  private static Homography shift(int frame) {
    return Homography.translation(frame * 0.755 % 2, frame * 0.57 % 2);
  }

  private static List<Picture> shoot(Picture scene, int count) {
    Random random = new Random(1);
    return IntStream.range(0, count)
        .mapToObj(k -> scene.map(c -> Camera.expose(c, PsfModels.gaussian(0.9), shift(k), 2)))
        .map(frame -> frame.map(c -> Noise.gaussian(c, 1.5, random)))
        .toList();
  }

  private static SuperResolution.Result run(List<Picture> frames, double factor) {
    List<FrameMotion> motions = GlobalMotion.of(frames, 0, Progress.NONE).motions();
    return SuperResolution.run(frames, 0, motions, Settings.of(factor), Progress.NONE);
  }

  @Test
  void movesAnOffsetChannelBack() {
    Picture scene = Scenes.deadLeaves(new Shape(120, 120), 3, 2);
    Raster red = Interpolation.B_SPLINE.shift(scene.channel(0), 0.6, 0);
    SuperResolution.Result result =
        run(shoot(Picture.of(red, scene.channel(1), scene.channel(2)), 8), 2);

    assertThat(result.findings().channelShift()).isCloseTo(0.3, within(0.06));
    assertThat(Fidelity.shiftOnto(result.image().channel(0), scene.channel(0), 8).x())
        .isCloseTo(0, within(0.12));
  }

  @Test
  void independentChannelsDoNotLeakIntoEachOther() {
    Raster first = Scenes.deadLeaves(new Shape(120, 120), 3);
    Raster second = Scenes.deadLeaves(first.shape(), 4);
    SuperResolution.Result both = run(shoot(Picture.of(first, second), 8), 2);
    Raster alone = run(shoot(Picture.of(first), 8), 2).image().channel(0);

    assertThat(both.findings().channelShift()).isZero();
    assertThat(Fidelity.psnr(both.image().channel(0), first, 255, 8))
        .isGreaterThan(Fidelity.psnr(alone, first, 255, 8) - 1);
  }

  @Test
  void refinesTheShiftsOfLargeFramesAndLeavesOnlyNoise() {
    SuperResolution.Result result =
        run(shoot(Picture.of(Scenes.deadLeaves(new Shape(520, 520), 5)), 6), 2);

    for (int k = 0; k < 6; k++) {
      assertThat(result.motions().get(k).map().x0()).isCloseTo(shift(k).x0(), within(0.015));
    }
    assertThat(Statistics.rms(result.residual().channel(0))).isBetween(0.9, 1.8);
    double[] changes = result.history().stream().mapToDouble(Double::doubleValue).toArray();
    assertThat(changes[changes.length - 1]).isLessThan(changes[0] / 2);
  }

  @Test
  void aStarNarrowerThanAPixelIsNotTakenForAHotPixel() {
    Raster sky = Scenes.deadLeaves(new Shape(120, 120), 6);
    Raster starry = sky.copy();
    starry.add(60, 60, 4000);
    List<Picture> frames =
        IntStream.range(0, 8)
            .mapToObj(k -> Picture.of(Camera.expose(starry, PsfModels.gaussian(0.3), shift(k), 2)))
            .toList();
    Raster light = Pointwise.difference(run(frames, 2).image().channel(0), sky);

    assertThat(Statistics.sum(Border.ZERO.crop(light, new Region(56, 56, 9, 9))))
        .isCloseTo(4000, within(600.0));
  }

  @Test
  void rawPixelsGiveMoreThanInterpolatedFrames() {
    Picture scene = Photograph.COFFEE.colour(160);
    List<Raster> raw = shoot(scene, 12).stream().map(Bayer.GRBG::raw).toList();
    Outcome fused = Commands.run(SuperResolve.class, Commands.stack(raw), "bayer", "grbg");
    List<Picture> interpolated =
        raw.stream()
            .map(frame -> Picture.generate(3, c -> Bayer.GRBG.interpolate(frame, c)))
            .toList();
    Picture found = Hyperstack.of(fused.image(Outcome.MAIN)).picture(0, 0);
    Picture rival = run(interpolated, 2).image();

    for (int c = 0; c < 3; c++) {
      assertThat(Fidelity.psnr(found.channel(c), scene.channel(c), 255, 8))
          .isGreaterThan(Fidelity.psnr(rival.channel(c), scene.channel(c), 255, 8) + 0.5);
    }
  }

  @Test
  void refusesAJobThatCannotFit() {
    List<Picture> frame = List.of(Picture.blank(new Shape(1, 1), 1));

    assertThatThrownBy(() -> run(frame, 1e5))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("memory");
  }
}
