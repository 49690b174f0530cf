package acuity.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import acuity.auto.deblur.BlindDeblur;
import acuity.command.spec.Outcome;
import acuity.core.image.Border;
import acuity.core.image.Picture;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Region;
import acuity.core.image.Shape;
import acuity.core.image.Statistics;
import acuity.core.operator.Convolution;
import acuity.core.operator.Interpolation;
import acuity.core.operator.Operator;
import acuity.core.operator.Separable;
import acuity.core.operator.Warp;
import acuity.core.psf.Kernels;
import acuity.core.psf.PsfModels;
import acuity.core.task.LazyList;
import acuity.core.task.Progress;
import acuity.model.measure.Fidelity;
import acuity.model.motion.Peak;
import acuity.model.simulate.Noise;
import acuity.testing.Air;
import acuity.testing.Commands;
import acuity.testing.Photograph;
import acuity.testing.Rasters;
import ij.measure.ResultsTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class DeblurAirTest {
  private static final Shape FIELD = new Shape(96, 96);
  private static final double SKY = 40;

  /** More than one batch. */
  private static final List<Raster> PSFS = speckles(40);

  private static List<Raster> speckles(int count) {
    Random random = new Random(1);
    return Stream.generate(() -> Air.speckles(5, random)).limit(count).toList();
  }

  private static List<Raster> speckled(Raster scene, int count) {
    Random random = new Random(2);
    return PSFS.stream()
        .limit(count)
        .map(psf -> Pointwise.map(Convolution.same(scene, psf, Border.MIRROR), v -> v + SKY))
        .map(light -> Noise.poisson(light, 1, random))
        .toList();
  }

  private static List<Picture> rippled(Picture scene, int count) {
    Random random = new Random(3);
    List<Picture> frames = new ArrayList<>();
    for (int k = 0; k < count; k++) {
      Shape shape = scene.shape();
      Operator warp = Warp.of(shape, shape, Air.ripple(shape, random), Interpolation.B_SPLINE);
      double sigma = 0.9 + random.nextDouble();
      frames.add(scene.map(c -> Noise.gaussian(Separable.smooth(warp.apply(c), sigma), 2, random)));
    }
    return frames;
  }

  private static List<Raster> rippled(Raster scene, int count) {
    return LazyList.map(rippled(Picture.of(scene), count), Picture::grey);
  }

  private static List<String> blurs(Outcome outcome) {
    ResultsTable report = outcome.table("report");
    return LazyList.of(report.size(), row -> report.getStringValue("blur", row));
  }

  private static Raster planet() {
    return Raster.generate(
        FIELD,
        (x, y) ->
            Math.sqrt(Math.max(0, 1 - Math.pow(Math.hypot(x - 48, y - 48) / 24, 2)))
                * (200 + 20 * Math.sin(0.6 * y)));
  }

  @Test
  void starsKeepTheirFluxesAndNoneIsInvented() {
    int[][] stars = {{40, 44, 200_000}, {47, 48, 60_000}, {60, 36, 100_000}, {38, 62, 30_000}};
    Raster scene = new Raster(FIELD);
    Arrays.stream(stars).forEach(star -> scene.set(star[0], star[1], star[2]));
    List<Raster> frames = speckled(scene, 40);
    frames.forEach(frame -> frame.set(70, 70, 5000));

    Outcome outcome = Commands.run(Deblur.class, Commands.stack(frames));

    Raster image = Pointwise.map(Commands.result(outcome), value -> value - SKY);
    Peak brightest = Peak.of(image);
    assertThat(Math.hypot(brightest.dx() - 40, brightest.dy() - 44)).isLessThan(3);
    double[] shares = new double[stars.length];
    for (int i = 0; i < stars.length; i++) {
      Region box =
          new Region(stars[i][0] + brightest.dx() - 42, stars[i][1] + brightest.dy() - 46, 5, 5);
      shares[i] = Statistics.sum(Border.ZERO.crop(image, box)) / stars[i][2];
      Border.paste(new Raster(box.shape()), image, box.x(), box.y(), 0);
    }
    double typical = Statistics.median(shares);
    assertThat(typical).isBetween(0.8, 1.05);
    assertThat(shares)
        .containsExactly(new double[] {typical, typical, typical, typical}, within(0.05));
    assertThat(Statistics.max(image)).isLessThan(0.03 * 30_000);
    assertThat(blurs(outcome)).hasSize(40).containsOnly("speckles");
    assertThat(Commands.warnings(outcome)).isEmpty();
  }

  @Test
  void aSpeckledSceneThatFillsTheViewBeatsEveryFrame() {
    Raster scene = Pointwise.map(Photograph.CAT.grey(128), value -> 20 * value);
    List<Raster> frames = speckled(scene, 20);
    Raster truth = speckledWithoutAir(scene);

    Outcome outcome = Commands.run(Deblur.class, Commands.stack(frames));

    double best =
        frames.stream().mapToDouble(f -> Rasters.alignedPsnr(f, truth, 16)).max().orElseThrow();
    assertThat(blurs(outcome)).containsOnly("speckles");
    assertThat(Rasters.alignedPsnr(Commands.result(outcome), truth, 16)).isGreaterThan(best + 3);
  }

  private static Raster speckledWithoutAir(Raster scene) {
    return Pointwise.map(Separable.smooth(scene, 0.8), value -> value + SKY);
  }

  @Test
  void aPlanetKeepsItsSoftLimb() {
    Raster bright = Pointwise.map(planet(), value -> 5 * value);
    Raster fromSpeckles =
        Pointwise.map(
            Commands.result(Commands.run(Deblur.class, Commands.stack(speckled(bright, 24)))),
            value -> (value - SKY) / 5);
    Raster fromRipples =
        Commands.result(Commands.run(Deblur.class, Commands.stack(rippled(planet(), 16))));

    for (Raster image : List.of(fromSpeckles, fromRipples)) {
      Raster error = Pointwise.difference(Fidelity.aligned(image, planet(), 10), planet());
      Raster limb =
          Raster.generate(FIELD, (x, y) -> Math.abs(Math.hypot(x - 48, y - 48) - 21) < 2 ? 1 : 0);
      assertThat(Statistics.dot(error, limb) / Statistics.dot(planet(), limb)).isBetween(-0.1, 0.1);
    }
  }

  @Test
  void ripplesAreStraightenedIntoTheMeanGeometry() {
    Raster scene = Photograph.CAT.grey(128);
    List<Raster> frames = rippled(scene, 16);

    Outcome outcome = Commands.run(Deblur.class, Commands.stack(frames));

    // No alignment is allowed, so the first frame's geometry would fail.
    assertThat(Fidelity.psnr(Commands.result(outcome), scene, 255, 8))
        .isGreaterThan(Fidelity.psnr(Pointwise.mean(frames), scene, 255, 8) + 1.3);
    assertThat(blurs(outcome)).containsOnly("ripples");
    assertThat(Commands.warnings(outcome)).isEmpty();
  }

  @Test
  void displacedColoursAreAligned() {
    Raster green = Photograph.CAT.grey(112);
    Picture scene =
        Picture.of(
            Interpolation.B_SPLINE.shift(green, 0.5, 2.5),
            green,
            Interpolation.B_SPLINE.shift(green, -1, -3));

    Picture image =
        BlindDeblur.run(rippled(scene, 10), 0, BlindDeblur.Settings.AUTO, Progress.NONE).image();

    for (int c : new int[] {0, 2}) {
      Kernels.Offset offset = Fidelity.shiftOnto(image.channel(c), image.channel(1), 12);
      assertThat(Math.hypot(offset.x(), offset.y())).isLessThan(0.15);
    }
  }

  @Test
  void theColoursOfStarsAreAlignedToo() {
    Raster star = new Raster(FIELD);
    star.set(40, 40, 1e5);
    star.set(33, 48, 4e4);
    List<Picture> frames =
        LazyList.map(
            speckled(star, 8),
            f ->
                Picture.of(
                    Interpolation.BILINEAR.shift(f, 0, -3),
                    f,
                    Interpolation.BILINEAR.shift(f, 2, 4)));

    Picture image = BlindDeblur.run(frames, 0, BlindDeblur.Settings.AUTO, Progress.NONE).image();

    Peak green = Peak.of(image.channel(1));
    for (Peak peak : LazyList.map(image.channels(), Peak::of)) {
      assertThat(Math.hypot(peak.dx() - green.dx(), peak.dy() - green.dy())).isLessThan(1.5);
    }
  }

  @Test
  void keepTakesTheSharpestAndAStrangerIsLeftOut() {
    List<Raster> frames = new ArrayList<>(rippled(Photograph.CAT.grey(96), 16));
    for (int k : new int[] {3, 7, 8, 12}) {
      frames.set(k, Separable.smooth(frames.get(k), 3));
    }
    frames.set(5, Noise.gaussian(new Raster(FIELD), 80, new Random(4)));

    Outcome outcome = Commands.run(Deblur.class, Commands.stack(frames), "keep", 75.0);

    List<String> expected = new ArrayList<>(Collections.nCopies(16, "ripples"));
    List.of(3, 7, 8, 12).forEach(k -> expected.set(k, "not kept"));
    expected.set(5, "left out");
    assertThat(blurs(outcome)).isEqualTo(expected);
    assertThat(Commands.warnings(outcome)).singleElement().asString().contains("left out: 6.");
  }

  @Test
  void manyShakenFramesAreNotTakenForAir() {
    Raster scene = Photograph.CAT.grey(112);
    List<Raster> frames =
        LazyList.of(8, k -> Rasters.degraded(scene, PsfModels.shake(11, k + 1), 2, k));

    assertThat(blurs(Commands.run(Deblur.class, Commands.stack(frames))))
        .isSubsetOf("free", "relative");
  }

  @Test
  void blankFramesComeBackBlank() {
    Raster flat = Raster.generate(new Shape(64, 48), (x, y) -> 7);

    Outcome outcome = Commands.run(Deblur.class, Commands.stack(Collections.nCopies(9, flat)));

    assertThat(Rasters.largestDifference(Commands.result(outcome), flat)).isLessThan(1e-4);
  }
}
