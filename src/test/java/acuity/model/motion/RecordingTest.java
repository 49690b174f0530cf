package acuity.model.motion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.core.image.Statistics;
import acuity.core.operator.Homography;
import acuity.core.operator.Separable;
import acuity.core.task.Progress;
import acuity.model.simulate.Noise;
import acuity.model.simulate.Scenes;
import acuity.testing.Photograph;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RecordingTest {
  private static final Shape SHAPE = new Shape(112, 96);
  private static final Raster SCENE =
      Separable.smooth(Scenes.deadLeaves(new Shape(240, 240), 1), 0.7);

  private final Random random = new Random(1);

  private static List<FrameMotion> register(List<Raster> frames) {
    return Recording.register(
        frames, 0, MotionModel.RIGID, Double.POSITIVE_INFINITY, Progress.NONE);
  }

  /** The error and the confidence of each frame of a random walk, but the first. */
  private List<double[]> follow(int count, Function<Homography, Raster> camera) {
    List<Homography> truth = new ArrayList<>(List.of(Homography.IDENTITY));
    while (truth.size() < count) {
      Homography step = Homography.translation(random.nextGaussian(), random.nextGaussian());
      truth.add(truth.get(truth.size() - 1).then(step));
    }
    List<FrameMotion> found =
        Recording.register(
            truth.stream().map(camera).toList(), 0, MotionModel.TRANSLATION, 1000, Progress.NONE);
    return IntStream.range(1, count)
        .mapToObj(
            k ->
                new double[] {
                  Views.error(found.get(k).map(), truth.get(k), SHAPE), found.get(k).confidence()
                })
        .toList();
  }

  private double meanError(int count, Function<Homography, Raster> camera) {
    return follow(count, camera).stream().mapToDouble(frame -> frame[0]).average().orElseThrow();
  }

  private Raster noisy(Raster image, double sigma) {
    return Noise.gaussian(image, sigma, random);
  }

  @Test
  void doesNotJumpToACellThatLightsUp() {
    assertThat(
            meanError(
                16,
                motion ->
                    noisy(
                        Views.spots(SHAPE, motion, 3, 6, i -> random.nextInt(4) == 0 ? 90 : 8), 4)))
        .isLessThan(0.6);
  }

  @Test
  void followsSinglePhotonsBeyondTheTemplatesOwnFrames() {
    Function<Homography, Raster> camera =
        motion ->
            Pointwise.map(
                Views.spots(SHAPE, motion, 2.5, 30, i -> 0.3),
                light -> random.nextDouble() < 0.02 + light ? 1 : 0);
    assertThat(meanError(40, camera)).isLessThan(0.7);
  }

  @Test
  void seesPastAFixedPatternAndRollingBands() {
    Raster pattern = noisy(new Raster(SHAPE), 4);
    Function<Homography, Raster> camera =
        motion -> {
          Raster cells = noisy(Views.spots(SHAPE, motion, 3, 30, i -> 10), 1.5);
          double phase = random.nextDouble(7);
          return Raster.generate(
              SHAPE, (x, y) -> cells.get(x, y) + pattern.get(x, y) + 4 * Math.sin(0.4 * y + phase));
        };
    assertThat(meanError(12, camera)).isLessThan(0.25);
  }

  @Test
  void confidenceIsTheShareOfFramesThatAreRight() {
    List<double[]> frames = new ArrayList<>();
    for (double height : new double[] {0.2, 0.3, 0.35, 0.4, 0.45, 0.5, 0.6, 0.8, 1, 1.5}) {
      frames.addAll(follow(10, motion -> noisy(Views.spots(SHAPE, motion, 3, 20, i -> height), 1)));
    }
    for (boolean sure : new boolean[] {false, true}) {
      List<double[]> some = frames.stream().filter(frame -> (frame[1] > 0.8) == sure).toList();
      assertThat(some).hasSizeGreaterThan(15);
      assertThat(some.stream().mapToDouble(frame -> (frame[0] < 1 ? 1 : 0) - frame[1]).average())
          .hasValueCloseTo(0.0, within(sure ? 0.1 : 0.25));
    }
  }

  @Test
  void unrelatedPhotographsAreNotRegistered() {
    Photograph[] all = Photograph.values();
    for (int i = 0; i < all.length; i++) {
      FrameMotion found =
          register(List.of(all[i].grey(96), all[(i + 1) % all.length].grey(96))).get(1);
      assertThat(found.registered()).isFalse();
      assertThat(found.confidence()).isLessThan(0.2);
    }
  }

  @Test
  void keepsLargeTurnsAndLooksPastTheRimOfARoundView() {
    Homography truth = Homography.rotation(40, 56, 48).then(Homography.translation(-7, 16));
    UnaryOperator<Raster> round =
        image ->
            Raster.generate(
                SHAPE, (x, y) -> Math.hypot(x - 56, y - 48) < 46 ? 200 + image.get(x, y) / 10 : 0);
    for (UnaryOperator<Raster> lens : List.of(UnaryOperator.<Raster>identity(), round)) {
      Raster first = lens.apply(noisy(Views.of(SCENE, SHAPE, Homography.IDENTITY), 2));
      Raster second = lens.apply(noisy(Views.of(SCENE, SHAPE, truth), 2));
      assertThat(Views.error(register(List.of(first, second)).get(1).map(), truth, SHAPE))
          .isLessThan(0.2);
    }
  }

  @Test
  void noiseAloneBendsNothing() {
    List<Raster> frames =
        IntStream.range(0, 4)
            .mapToObj(k -> noisy(Views.of(SCENE, SHAPE, Homography.translation(k, 0)), 25))
            .toList();
    Deformation field = LocalRegistration.fit(frames, register(frames), 0, Progress.NONE).get(3);
    assertThat(Math.sqrt(Statistics.variance(field.dx()))).isLessThan(0.1);
    assertThat(Statistics.mean(field.dx())).isCloseTo(3, within(0.1));
  }
}
