package acuity.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import acuity.auto.deconvolve.Deconvolver;
import acuity.auto.job.Message;
import acuity.command.data.Hyperstack;
import acuity.command.spec.Outcome;
import acuity.core.image.Border;
import acuity.core.image.Picture;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Region;
import acuity.core.image.Shape;
import acuity.core.image.Statistics;
import acuity.core.operator.Convolution;
import acuity.core.operator.Separable;
import acuity.core.psf.Kernels;
import acuity.core.psf.PsfModels;
import acuity.core.task.BadInputException;
import acuity.core.task.Progress;
import acuity.model.Quality;
import acuity.model.measure.Fidelity;
import acuity.model.optics.MeasuredPsf;
import acuity.model.restore.Exposure;
import acuity.model.simulate.Noise;
import acuity.model.simulate.Scenes;
import acuity.testing.Commands;
import acuity.testing.Photograph;
import acuity.testing.Rasters;
import ij.ImagePlus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class DeconvolveTest {
  private final Raster scene = Scenes.deadLeaves(new Shape(112, 96), 2);
  private final Raster psf = PsfModels.shake(9, 4);

  /** The frame sees beyond its borders, as a real one does. */
  private final Raster frame = Noise.gaussian(Convolution.valid(scene, psf), 1, new Random(1));

  private final Raster truth = Convolution.toFrame(scene, psf.shape());

  private static Outcome run(ImagePlus image, ImagePlus kernel, Object... options) {
    return Commands.run(
        Deconvolve.class,
        image,
        Stream.concat(Stream.of("psf", kernel), Arrays.stream(options)).toArray());
  }

  private double gain(Raster result) {
    return Fidelity.psnr(result, truth, 255, 0) - Fidelity.psnr(frame, truth, 255, 0);
  }

  @ParameterizedTest
  @CsvSource({
    "auto, 8",
    "tv, 9",
    "wiener, 6",
    "richardson-lucy, 5",
    "richardson-lucy-accelerated, 5",
    "richardson-lucy-tv, 8"
  })
  void everyMethodRestoresUpToTheBorderAndWarnsOfNothing(String method, double leastGain) {
    Outcome outcome = run(Commands.stack(frame), Commands.stack(psf), "method", method);
    assertThat(gain(Commands.result(outcome))).isGreaterThan(leastGain);
    assertThat(Commands.warnings(outcome)).isEmpty();
  }

  @Test
  void oneStepOfRichardsonLucyMatchesItsFormula() {
    Raster data = Raster.of(new float[] {4, 4, 4, 4, 12, 4, 4, 4, 4});
    Raster box = Raster.of(new float[] {1, 1, 1});
    Raster result =
        Commands.result(
            run(
                Commands.stack(data),
                Commands.stack(box),
                "method",
                "richardson-lucy",
                "iterations",
                1));
    // The prediction is 20/3 around the peak, so the ratios there are 0.6, 1.8 and 0.6.
    assertThat((double) result.get(4, 0)).isCloseTo(12, within(0.1));
    assertThat((double) result.get(3, 0)).isCloseTo(4 * (1 + 0.6 + 1.8) / 3, within(0.05));
  }

  @Test
  void anEvenUnnormalisedPsfCausesNoShiftOrFlip() {
    Raster even =
        Raster.of(new float[] {0, 0, 0, 0}, new float[] {0, 0, 60, 30}, new float[] {10, 0, 0, 0});
    Raster blurred = Convolution.same(scene, Kernels.normalised(even), Border.MIRROR);
    Raster result = Commands.result(run(Commands.stack(blurred), Commands.stack(even)));
    assertThat(Fidelity.psnr(result, scene, 255, 4)).isGreaterThan(40);
  }

  @Test
  void cosinesBeatTotalVariationOnAPhotographAndRefuseAVolume() {
    Raster photograph = Photograph.ASTRONAUT.grey(160);
    Raster shake = Separable.smooth(PsfModels.shake(15, 2), 0.6);
    ImagePlus blurred = Commands.stack(Rasters.degraded(photograph, shake, 2, 1));
    double tv =
        Fidelity.psnr(
            Commands.result(run(blurred, Commands.stack(shake), "method", "tv")),
            photograph,
            255,
            8);
    Outcome automatic = run(blurred, Commands.stack(shake));
    assertThat(automatic.table("report").getStringValue("method", 0)).isEqualTo("cosines");
    assertThat(Fidelity.psnr(Commands.result(automatic), photograph, 255, 8))
        .isGreaterThan(tv + 0.2);

    ImagePlus volume = Commands.stack(photograph, photograph, photograph);
    assertThatThrownBy(
            () ->
                run(
                    volume,
                    Commands.stack(shake, shake, shake),
                    "method",
                    "cosines",
                    "psf_slices",
                    "depth"))
        .hasMessageContainingAll("cosines", "3-D");
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "tv", "wiener", "richardson-lucy"})
  void aPsfDeeperThanTheStackKeepsABeadInPlace(String method) {
    Raster deep = new Raster(new Shape(9, 9, 24));
    for (int z = 0; z < deep.depth(); z++) {
      Pointwise.addScaled(
          deep.plane(z), Math.exp(-Math.pow(z - 12, 2) / 4.5), PsfModels.gaussian(1));
    }
    Raster bead = new Raster(new Shape(24, 20, 10));
    bead.row(8, 4)[13] = 5000;
    Raster blurred = Rasters.degraded(bead, Kernels.normalised(deep), 0.2, 1);
    Outcome outcome = run(Commands.stack(blurred), Commands.stack(deep), "method", method);
    Raster result = Hyperstack.of(outcome.image(Outcome.MAIN)).volume(0, 0);
    assertThat((double) result.row(8, 4)[13])
        .isEqualTo(Statistics.max(result))
        .isGreaterThan(1.5 * Statistics.max(blurred));
  }

  @Test
  void eachFrameGetsItsOwnPsfAndFusingThemGains() {
    Raster other = Kernels.resized(PsfModels.shake(9, 5), psf.shape());
    ImagePlus frames =
        Commands.stack(frame, Noise.gaussian(Convolution.valid(scene, other), 1, new Random(2)));
    Hyperstack each = Hyperstack.of(run(frames, Commands.stack(psf, other)).image(Outcome.MAIN));
    assertThat(gain(each.plane(0, 1, 0))).isGreaterThan(7);
    Raster fused = Commands.result(run(frames, Commands.stack(psf, other), "fuse", true));
    assertThat(gain(fused)).isGreaterThan(gain(each.plane(0, 0, 0)) + 1);
  }

  @Test
  void aPsfOnAFinerGridIsResampled() {
    ImagePlus image = Commands.stack(Rasters.degraded(scene, PsfModels.gaussian(1.5), 1, 1));
    Raster expected = Commands.result(run(image, Commands.stack(PsfModels.gaussian(1.5))));
    ImagePlus fine = Commands.stack(PsfModels.gaussian(3));
    calibrate(image, "µm", 0.2);
    calibrate(fine, "nanometer", 100);
    Outcome outcome = run(image, fine);
    assertThat(Fidelity.psnr(Commands.result(outcome), expected, 255, 0)).isGreaterThan(40);
    assertThat(outcome.messages())
        .extracting(Message::text)
        .anyMatch(text -> text.contains("resampled"));
  }

  private static void calibrate(ImagePlus image, String unit, double pixel) {
    image.getCalibration().setUnit(unit);
    image.getCalibration().pixelWidth = pixel;
    image.getCalibration().pixelHeight = pixel;
  }

  @ParameterizedTest
  @ValueSource(strings = {"tv", "richardson-lucy"})
  void saturatedAndMissingPixelsDoNotRing(String method) {
    Raster bright = scene.copy();
    Border.paste(Raster.generate(new Shape(5, 5), (x, y) -> 3000), bright, 50, 40, 0);
    Raster clipped = Noise.gaussian(Convolution.valid(bright, psf), 1, new Random(1));
    Pointwise.clamp(clipped, 0, 255);
    clipped.set(20, 20, Double.NaN);
    Raster result =
        Commands.result(run(Commands.stack(clipped), Commands.stack(psf), "method", method));
    Region away = new Region(4, 4, 30, 80);
    assertThat(Fidelity.psnr(Border.ZERO.crop(result, away), Border.ZERO.crop(truth, away), 255, 0))
        .isGreaterThan(
            2
                + Fidelity.psnr(
                    Border.ZERO.crop(frame, away), Border.ZERO.crop(truth, away), 255, 0));
    assertThat(Statistics.max(result)).isGreaterThan(270);
  }

  @Test
  void aPsfOfTheWrongShapeOrWidthGetsAWarning() {
    ImagePlus soft = Commands.stack(Rasters.degraded(scene, PsfModels.gaussian(1.5), 1, 1));
    assertThat(Commands.warnings(run(Commands.stack(frame), Commands.stack(PsfModels.disc(11)))))
        .singleElement()
        .asString()
        .contains("PSF is too wide");
    assertThat(Commands.warnings(run(soft, Commands.stack(PsfModels.gaussian(2.5))))).hasSize(1);
    assertThat(Commands.warnings(run(soft, Commands.stack(PsfModels.gaussian(1.5))))).isEmpty();
  }

  @Test
  void theBestQualityGainsOnARepeatingTexture() {
    Raster weave =
        Raster.generate(
            scene.shape(), (x, y) -> 0.5 * scene.get(x, y) + 20 * Math.sin(x + 0.4 * y));
    ImagePlus blurred = Commands.stack(Rasters.degraded(weave, psf, 3, 1));
    double normal =
        Fidelity.psnr(Commands.result(run(blurred, Commands.stack(psf))), weave, 255, 4);
    Raster best = Commands.result(run(blurred, Commands.stack(psf), "quality", "best"));
    assertThat(Fidelity.psnr(best, weave, 255, 4)).isGreaterThan(normal + 0.5);
  }

  @Test
  void photonCountsGetAPoissonDataTerm() {
    Raster large =
        Pointwise.map(
            Scenes.deadLeaves(new Shape(160, 160), 1), value -> 2000 * Math.pow(value / 255, 5));
    Raster counts =
        Noise.poisson(
            Convolution.same(large, PsfModels.gaussian(2), Border.MIRROR), 1, new Random(1));
    Outcome outcome = run(Commands.stack(counts), Commands.stack(PsfModels.gaussian(2)));
    assertThat(outcome.table("report").getStringValue("method", 0)).isEqualTo("photons");
    assertThat(Commands.warnings(outcome)).isEmpty();
    assertThat(Fidelity.rmse(Commands.result(outcome), large, 0))
        .isLessThan(0.75 * Fidelity.rmse(counts, large, 0));
  }

  @ParameterizedTest
  @EnumSource(Deconvolver.Method.class)
  void tilesLeaveNoSeam(Deconvolver.Method method) {
    Raster large = Scenes.deadLeaves(new Shape(200, 150), 1);
    List<Exposure> frames =
        List.of(Exposure.of(Picture.of(Rasters.degraded(large, psf, 1, 1)), psf));
    Deconvolver.Result whole =
        Deconvolver.restore(frames, Deconvolver.Settings.of(method), Progress.NONE);
    Deconvolver.Result tiled =
        Deconvolver.restore(
            frames,
            new Deconvolver.Settings(method, Quality.NORMAL, null, 1, 1e6, false),
            Progress.NONE);
    assertThat(tiled.parts().get(0).tiles()).isGreaterThan(1);
    // The plan for photons is found on a part no larger than a tile.
    double slack = method == Deconvolver.Method.PHOTONS ? 0.5 : 0.1;
    assertThat(Fidelity.psnr(tiled.image().channel(0), large, 255, 0))
        .isCloseTo(Fidelity.psnr(whole.image().channel(0), large, 255, 0), within(slack));
  }

  @Test
  void theResidualOfTheRightPsfIsNoiseAndThePageKeepsTitlesAsText(@TempDir Path folder)
      throws IOException {
    ImagePlus image = Commands.stack(frame);
    image.setTitle("<script>alert(1)</script>.tif");
    Outcome outcome =
        run(image, Commands.stack(psf), "html", folder.resolve("page.html").toString());
    assertThat(Statistics.rms(Hyperstack.of(outcome.image("residual")).plane(0, 0, 0)))
        .isBetween(0.4, 1.2);
    assertThat(outcome.images()).containsKey("convergence-plot");
    assertThat(Files.readString(folder.resolve("page.html")))
        .contains("&lt;script&gt;", "data:image/png;base64,", "Rudin", "method=cosines")
        .doesNotContain("<script", "http://", "https://");
  }

  @Test
  void refusesAPsfOfZeros() {
    assertThatThrownBy(() -> run(Commands.stack(frame), Commands.stack(new Raster(5, 5))))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("PSF");
  }

  private static Raster stars(Random random) {
    Raster stars = new Raster(128, 128);
    for (int i = 0; i < 16; i++) {
      stars.set(16 + i % 4 * 32, 16 + i / 4 * 32, 5e3 * Math.pow(200, random.nextDouble()));
    }
    return stars;
  }

  private static Raster onSky(Raster sources, Raster blur, double sky, Random random) {
    Raster light = Convolution.same(sources, blur, Border.ZERO);
    Pointwise.rescale(light, 1, sky);
    return Noise.poisson(light, 1, random);
  }

  @Test
  void starsKeepTheirLightAndDigNoPitsInTheSky() {
    Random random = new Random(3);
    Raster stars = stars(random);
    Raster data = onSky(stars, PsfModels.gaussian(1.8), 400, random);
    Outcome outcome = run(Commands.stack(data), Commands.stack(PsfModels.gaussian(1.8)));
    Raster result = Commands.result(outcome);
    assertThat(Statistics.min(result)).isBetween(390.0, 405.0);
    assertThat(Math.sqrt(Statistics.variance(Border.ZERO.crop(result, new Region(26, 0, 12, 128)))))
        .isLessThan(2 * 20);
    for (int i = 0; i < 16; i++) {
      Region core = new Region(15 + i % 4 * 32, 15 + i / 4 * 32, 3, 3);
      assertThat(Statistics.sum(Border.ZERO.crop(result, core)) - 9 * 400)
          .isCloseTo(Statistics.sum(Border.ZERO.crop(stars, core)), withinPercentage(15));
    }
    assertThat(outcome.messages()).hasSize(1);
  }

  @Test
  void morePhotonsAllowMoreIterations() {
    double[] counts = new double[2];
    for (int k = 0; k < counts.length; k++) {
      double gain = k == 0 ? 0.1 : 300;
      Raster light = Pointwise.map(scene, value -> gain * value);
      Raster data = Noise.poisson(Convolution.valid(light, psf), 1, new Random(1));
      Outcome outcome = run(Commands.stack(data), Commands.stack(psf), "method", "photons");
      counts[k] = outcome.table("report").getValue("iterations", 0);
    }
    assertThat(counts[1]).isGreaterThan(2 * counts[0]);
  }

  /** A bead with a peak of 1, so many pixels right of the centre. */
  private static Raster bead(int right) {
    return Raster.stack(
        IntStream.rangeClosed(-6, 6)
            .mapToObj(
                z ->
                    Raster.generate(
                        new Shape(21, 21),
                        (x, y) ->
                            Math.exp(
                                -z * z / 6.0
                                    - Math.pow(Math.hypot(x - 10 - right, y - 10), 2) / 4)))
            .toList());
  }

  private static Raster puncta() {
    Random random = new Random(2);
    Raster puncta = new Raster(new Shape(48, 48, 12));
    for (int i = 0; i < 20; i++) {
      puncta.row(random.nextInt(48), 2 + random.nextInt(8))[random.nextInt(48)] = 4e4f;
    }
    return onSky(puncta, Kernels.normalised(bead(0)), 100, random);
  }

  private static Raster volume(Outcome outcome) {
    return Hyperstack.of(outcome.image(Outcome.MAIN)).volume(0, 0);
  }

  private static double distance(Outcome outcome, Outcome expected) {
    return Statistics.rms(Pointwise.difference(volume(outcome), volume(expected)))
        / Math.sqrt(Statistics.variance(volume(expected)));
  }

  @ParameterizedTest
  @CsvSource({"auto, 100, offset of", "richardson-lucy, 0, negative", "auto, -20, offset of -"})
  void aMeasuredPsfIsCleanedWithANote(String method, double offset, String note) {
    ImagePlus data = Commands.stack(puncta());
    Raster measured =
        Noise.gaussian(Pointwise.map(bead(0), tap -> offset + 3000 * tap), 3, new Random(4));
    Outcome outcome = run(data, Commands.stack(measured), "method", method, "iterations", 20);
    Outcome exact = run(data, Commands.stack(bead(0)), "method", method, "iterations", 20);
    assertThat(distance(outcome, exact)).isLessThan(0.1);
    assertThat(outcome.messages()).extracting(Message::text).anyMatch(text -> text.contains(note));
    assertThat(exact.messages()).hasSize(1);
  }

  @Test
  void theSkirtsOfAPsfAreNoOffset() {
    Raster skirted =
        Raster.generate(
            new Shape(21, 21), (x, y) -> 1 / (1 + Math.pow(Math.hypot(x - 10, y - 10) / 2, 2)));
    assertThat(MeasuredPsf.of(skirted).offset()).isZero();
    assertThat(MeasuredPsf.of(Pointwise.map(skirted, tap -> 1)).offset()).isZero();
  }

  @Test
  void aPsfOffCentreGetsANote() {
    assertThat(run(Commands.stack(puncta()), Commands.stack(bead(4)), "iterations", 1).messages())
        .extracting(Message::text)
        .anyMatch(text -> text.contains("by 4, 0, 0 along X, Y and Z"));
  }

  @Test
  void hotPixelsAreRepairedAndNotBlamedOnThePsf() {
    Raster data = puncta();
    Outcome sound = run(Commands.stack(data), Commands.stack(bead(0)), "iterations", 20);
    for (int r = 0; r < data.shape().rows(); r++) {
      data.add(r % 48 * 7 % 48, r, r % 48 % 6 == 0 ? 50 + 100 * (r % 48) : 0);
    }
    data.row(30, 5)[9] += 3000;
    Outcome outcome = run(Commands.stack(data), Commands.stack(bead(0)), "iterations", 20);
    assertThat(distance(outcome, sound)).isLessThan(0.1);
    assertThat(Commands.warnings(outcome)).isEmpty();
    assertThat(outcome.messages()).extracting(Message::text).anyMatch(text -> text.contains("Hot"));
  }

  @Test
  void aVolumeWithTooWideAPsfGetsAWarning() {
    Raster wide = Pointwise.map(bead(0), tap -> Math.pow(tap, 0.3));
    assertThat(Commands.warnings(run(Commands.stack(puncta()), Commands.stack(wide)))).hasSize(1);
  }

  @Test
  void anOverflowIsNoSuccess() {
    Raster huge = Pointwise.map(frame, value -> 1e36 * value);
    assertThatThrownBy(
            () -> run(Commands.stack(huge), Commands.stack(psf), "method", "richardson-lucy"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("broke down");
  }
}
