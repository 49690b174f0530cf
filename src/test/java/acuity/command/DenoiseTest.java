package acuity.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import acuity.command.spec.Outcome;
import acuity.core.image.Border;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.core.image.Statistics;
import acuity.core.operator.Convolution;
import acuity.core.operator.Interpolation;
import acuity.core.operator.Separable;
import acuity.core.psf.PsfModels;
import acuity.model.measure.Fidelity;
import acuity.model.noise.SparsePhotons;
import acuity.model.simulate.Noise;
import acuity.model.simulate.Scenes;
import acuity.testing.Commands;
import acuity.testing.Photograph;
import acuity.testing.Rasters;
import ij.ImagePlus;
import ij.measure.ResultsTable;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class DenoiseTest {
  private static final Shape SHAPE = new Shape(96, 96);
  private static final Raster SCENE = smoothScene();

  /** Large shaded leaves, which leave flat places to measure noise in. */
  private static Raster smoothScene() {
    return Interpolation.BICUBIC.enlarge(Scenes.deadLeaves(new Shape(32, 32), 3), 3);
  }

  private static Raster noisy(double sigma, long seed) {
    return Noise.gaussian(SCENE, sigma, new Random(seed));
  }

  private static double error(Outcome outcome) {
    return Fidelity.rmse(Commands.result(outcome), SCENE, 0);
  }

  private static ResultsTable report(Outcome outcome) {
    return outcome.table("report");
  }

  @ParameterizedTest
  @CsvSource({"collaborative, 6", "non-local-means, 7.5"})
  void findsAndRemovesWhiteNoise(String method, double largestError) {
    Outcome outcome = Commands.run(Denoise.class, Commands.stack(noisy(15, 1)), "method", method);
    assertThat(report(outcome).getStringValue("model", 0)).isEqualTo("gaussian");
    assertThat(report(outcome).getValue("noise", 0)).isCloseTo(15, withinPercentage(7));
    assertThat(error(outcome)).isLessThan(largestError);
  }

  @Test
  void findsThePhotonGainAndKeepsTheMean() {
    Raster ramp = Raster.generate(new Shape(128, 128), (x, y) -> 10 + 2.0 * x);
    Raster counts = Noise.poisson(ramp, 1 / 5.0, new Random(1));
    Outcome outcome = Commands.run(Denoise.class, Commands.stack(counts));
    assertThat(report(outcome).getStringValue("model", 0)).isEqualTo("poisson-gaussian");
    assertThat(report(outcome).getValue("gain", 0)).isCloseTo(5, withinPercentage(15));
    // The algebraic inverse would be a quarter of a photon, 1.25, too low.
    assertThat(Statistics.mean(Commands.result(outcome)))
        .isCloseTo(Statistics.mean(counts), within(0.3));
  }

  @ParameterizedTest
  @ValueSource(strings = {"collaborative", "non-local-means"})
  void correlatedNoiseIsRecognised(String method) {
    Raster grain = Separable.smooth(Rasters.random(SHAPE, 2), 0.7);
    Pointwise.combine(grain, 20 / Statistics.rms(grain), grain, 1, SCENE);
    Outcome outcome = Commands.run(Denoise.class, Commands.stack(grain), "method", method);
    assertThat(report(outcome).getStringValue("model", 0)).isEqualTo("correlated gaussian");
    assertThat(report(outcome).getValue("correlation", 0)).isCloseTo(0.6, within(0.1));
    assertThat(error(outcome)).isLessThan(15);
  }

  @ParameterizedTest
  @ValueSource(strings = {"collaborative", "non-local-means"})
  void neighbouringPlanesHelp(String method) {
    ImagePlus stack = Commands.stack(noisy(25, 1), noisy(25, 2), noisy(25, 3));
    double alone =
        error(Commands.run(Denoise.class, Commands.stack(noisy(25, 1)), "method", method));
    assertThat(error(Commands.run(Denoise.class, stack, "method", method)))
        .isLessThan(0.92 * alone);
  }

  private static double bestGaussianError(Raster noisy, Raster scene) {
    return DoubleStream.of(0.7, 1, 1.4, 2, 3, 4, 6)
        .map(sigma -> Fidelity.rmse(Separable.smooth(noisy, sigma), scene, 0))
        .min()
        .orElseThrow();
  }

  @Test
  void coarseGrainOnAFaintSceneIsRemovedBetterThanByAnyGaussianFilter() {
    Raster scene = Separable.smooth(Photograph.COFFEE.grey(128), 2);
    Raster noisy = Separable.smooth(Rasters.random(scene.shape(), 2), 0.8);
    Pointwise.combine(noisy, 30 / Statistics.rms(noisy), noisy, 1, scene);
    Raster result = Commands.result(Commands.run(Denoise.class, Commands.stack(noisy)));

    assertThat(Fidelity.rmse(result, scene, 0)).isLessThan(bestGaussianError(noisy, scene));
  }

  @Test
  void aSlightSmearAlongTheLinesIsFound() {
    Raster white = Rasters.random(new Shape(97, 96), 3);
    Raster noisy =
        Raster.generate(
            SHAPE, (x, y) -> SCENE.get(x, y) + 19 * white.get(x + 1, y) + 6 * white.get(x, y));
    ResultsTable report = report(Commands.run(Denoise.class, Commands.stack(noisy)));

    assertThat(report.getStringValue("model", 0)).isEqualTo("correlated gaussian");
    assertThat(report.getValue("noise", 0)).isCloseTo(Math.hypot(19, 6), withinPercentage(8));
  }

  @Test
  void sparsePhotonsAreCountedAndPooled() {
    Raster light =
        Raster.generate(
            new Shape(64, 64),
            (x, y) -> 0.4 + 3 * Math.exp(-Math.pow(Math.hypot(x - 25, y - 35) / 9, 2)));
    Random random = new Random(1);
    List<Raster> frames =
        Stream.generate(() -> Noise.poisson(light, 1 / 12.0, random)).limit(5).toList();
    Outcome outcome = Commands.run(Denoise.class, Commands.stack(frames));

    assertThat(report(outcome).getValue("gain", 0)).isCloseTo(12, withinPercentage(12));
    assertThat(Fidelity.rmse(Commands.result(outcome), light, 0))
        .isLessThan(bestGaussianError(frames.get(0), light));
    assertThat(Statistics.mean(Commands.result(outcome)))
        .isCloseTo(Statistics.mean(light), withinPercentage(15));
  }

  @Test
  void neitherThinLinesNorHotPixelsPassForPhotons() {
    Raster lines = Raster.generate(SHAPE, (x, y) -> (x + y) % 19 == 0 || y % 23 == 0 ? 255 : 0);
    Raster hot = noisy(5, 1);
    Random random = new Random(1);
    for (int i = 0; i < 100; i++) {
      hot.set(random.nextInt(96), random.nextInt(96), 5000);
    }

    assertThat(SparsePhotons.in(lines)).isEmpty();
    assertThat(SparsePhotons.in(hot)).isEmpty();
  }

  @Test
  void repeatedPlanesAreDenoisedSingly() {
    Raster plane = noisy(15, 1);
    Raster alone = Commands.result(Commands.run(Denoise.class, Commands.stack(plane)));
    Raster twice = Commands.result(Commands.run(Denoise.class, Commands.stack(plane, plane)));
    assertThat(Rasters.largestDifference(alone, twice)).isZero();
  }

  @Test
  void greySavedAsColourIsDenoisedAsWellAsGrey() {
    Raster plane = noisy(15, 1);
    ImagePlus colour = Commands.stack(plane, plane, plane);
    colour.setDimensions(3, 1, 1);
    assertThat(error(Commands.run(Denoise.class, colour))).isLessThan(6);
  }

  @Test
  void aDrawingWithoutNoiseIsUnchanged() {
    Raster disc = Raster.generate(SHAPE, (x, y) -> Math.hypot(x - 40, y - 50) < 30 ? 200 : 10);
    Raster result = Commands.result(Commands.run(Denoise.class, Commands.stack(disc)));
    assertThat(Rasters.largestDifference(result, disc)).isLessThan(0.01);
  }

  @ParameterizedTest
  @EnumSource
  void beatsEveryGaussianFilterOnAPhotograph(Photograph photograph) {
    Raster scene = photograph.grey(96);
    Raster noisy = Noise.gaussian(scene, 15, new Random(1));
    Outcome outcome = Commands.run(Denoise.class, Commands.stack(noisy));
    double smoothed =
        DoubleStream.of(0.5, 0.7, 1, 1.4, 2)
            .mapToObj(sigma -> Convolution.same(noisy, PsfModels.gaussian(sigma), Border.MIRROR))
            .mapToDouble(image -> Fidelity.psnr(image, scene, 255, 0))
            .max()
            .orElseThrow();
    assertThat(Fidelity.psnr(Commands.result(outcome), scene, 255, 0))
        .isGreaterThan(smoothed + 0.3);
    assertThat(outcome.table("report").getValue("noise", 0)).isBetween(13.5, 16.5);
  }
}
