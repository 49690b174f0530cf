package acuity.model.motion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import acuity.core.image.Binomial;
import acuity.core.image.Border;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.core.operator.Homography;
import acuity.core.operator.Separable;
import acuity.core.psf.BlurModel;
import acuity.core.task.LazyList;
import acuity.core.task.Progress;
import acuity.model.simulate.Noise;
import acuity.model.simulate.Scenes;
import acuity.testing.Rasters;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

class RegistrationTest {
  private static final Shape SHAPE = new Shape(128, 112);
  private static final Raster SCENE =
      Separable.smooth(Scenes.deadLeaves(new Shape(320, 320), 1), 0.7);

  private final Random random = new Random(1);

  private Raster view(Homography motion) {
    return Noise.gaussian(Views.of(SCENE, SHAPE, motion), 2, random);
  }

  private static List<FrameMotion> estimate(MotionModel model, List<Raster> frames) {
    return Registration.estimate(frames, 0, model, Progress.NONE);
  }

  private void assertFinds(MotionModel model, Homography truth, double tolerance) {
    assertFinds(model, view(Homography.IDENTITY), view(truth), truth, tolerance);
  }

  private static FrameMotion assertFinds(
      MotionModel model, Raster reference, Raster frame, Homography truth, double tolerance) {
    FrameMotion found = estimate(model, List.of(reference, frame)).get(1);
    assertThat(found.registered()).isTrue();
    assertThat(Views.error(found.map(), truth, SHAPE)).isLessThan(tolerance);
    return found;
  }

  @Test
  void findsLargeMotionOfEachModel() {
    Homography shift = Homography.translation(42.3, -36.6);
    assertFinds(MotionModel.TRANSLATION, shift, 0.02);
    assertFinds(MotionModel.RIGID, Homography.rotation(15, 64, 56).then(shift), 0.05);
    assertFinds(MotionModel.RIGID, Homography.rotation(-130, 60, 60), 0.05);
    assertFinds(MotionModel.AFFINE, new Homography(1.15, 0.1, -20, -0.06, 1.12, 9, 0, 0), 0.05);
    assertFinds(MotionModel.HOMOGRAPHY, new Homography(1, 0.04, 9, 0, 1, 5, 4e-4, -3e-4), 0.05);
  }

  @Test
  void measuresBleaching() {
    Homography truth = Homography.translation(3.4, 1.2);
    Raster frame = view(truth);
    Pointwise.rescale(frame, 0.4, 30);
    FrameMotion found =
        assertFinds(MotionModel.TRANSLATION, view(Homography.IDENTITY), frame, truth, 0.02);
    assertThat(found.brightness().gain()).isCloseTo(0.4, within(0.004));
    assertThat(found.brightness().offset()).isCloseTo(30, within(0.5));
  }

  @Test
  void followsTheCentroidOfADifferentShake() {
    Homography truth = Homography.rotation(4, 64, 56).then(Homography.translation(9, -5));
    Raster first = Rasters.degraded(view(Homography.IDENTITY), BlurModel.SHAKE.psf(11, 0, 1), 1, 1);
    Raster second = Rasters.degraded(view(truth), BlurModel.SHAKE.psf(11, 0, 2), 1, 2);
    assertFinds(MotionModel.RIGID, first, second, truth, 1);
  }

  @Test
  void ignoresABrightMovingObject() {
    Homography truth = Homography.translation(-4.4, 2.7);
    Raster object = Pointwise.map(Scenes.deadLeaves(new Shape(40, 40), 3), value -> 3 * value);
    Raster first = view(Homography.IDENTITY);
    Raster second = view(truth);
    Border.paste(object, first, 20, 30, 0);
    Border.paste(object, second, 31, 25, 0);
    assertFinds(MotionModel.RIGID, first, second, truth, 0.05);
  }

  @Test
  void seesDimDataPastHotPixels() {
    Homography truth = Homography.translation(1.4, -0.6);
    List<Raster> frames = new ArrayList<>();
    for (Homography motion : List.of(Homography.IDENTITY, truth)) {
      Raster frame = Noise.gaussian(Pointwise.map(view(motion), v -> 100 + v / 10), 3, random);
      Random sensor = new Random(7);
      for (int i = 0; i < 80; i++) {
        frame.add(sensor.nextInt(SHAPE.width()), sensor.nextInt(SHAPE.height()), 30 + 40 * i);
      }
      frames.add(frame);
    }
    assertFinds(MotionModel.TRANSLATION, frames.get(0), frames.get(1), truth, 0.2);
  }

  @Test
  void seesStarsPastDebayeredHotPixels() {
    Raster hot = new Raster(SHAPE);
    for (int i = 0; i < 100; i++) {
      hot.add(random.nextInt(SHAPE.width()), random.nextInt(SHAPE.height()), 100 + 80 * i);
    }
    Homography truth = Homography.translation(2.6, -1.3);
    List<Raster> frames = new ArrayList<>();
    for (Homography motion : List.of(Homography.IDENTITY, truth)) {
      frames.add(Noise.gaussian(Views.spots(SHAPE, motion, 1.5, 15, i -> 100), 3, random));
      Pointwise.addScaled(frames.get(frames.size() - 1), 1, Binomial.smoothed(hot, 1));
    }
    assertFinds(MotionModel.RIGID, frames.get(0), frames.get(1), truth, 0.1);
  }

  @Test
  void doesNotTakeStillBeadsForHotPixels() {
    Raster beads = Views.spots(SHAPE, Homography.IDENTITY, 1.1, 15, i -> 500);
    Raster first = Noise.gaussian(beads, 3, random);
    assertFinds(
        MotionModel.RIGID, first, Noise.gaussian(beads, 3, random), Homography.IDENTITY, 0.02);
  }

  @Test
  void turnsASmallObjectOnlyIfItIsNotRound() {
    Raster disc =
        Raster.generate(SCENE.shape(), (x, y) -> Math.hypot(x - 150, y - 165) < 8 ? 100 : 0);
    Raster half = Raster.generate(SCENE.shape(), (x, y) -> x < 150 ? disc.get(x, y) : 0);
    Homography truth = Homography.rotation(20, 54, 61).then(Homography.translation(6.3, -4.6));
    for (boolean round : new boolean[] {true, false}) {
      Raster soft = Separable.smooth(round ? disc : half, 1.2);
      List<Raster> frames = new ArrayList<>();
      for (Homography motion : List.of(Homography.IDENTITY, truth, truth, truth)) {
        frames.add(Noise.gaussian(Views.of(soft, SHAPE, motion), 3, random));
      }
      for (FrameMotion found : estimate(MotionModel.RIGID, frames).subList(1, 4)) {
        assertThat(found.map().x(54, 61)).isCloseTo(60.3, within(0.3));
        assertThat(Math.toDegrees(Math.asin(found.map().xy())))
            .isCloseTo(round ? 0 : 20, within(round ? 0 : 2.0));
      }
    }
  }

  @Test
  void looksPastTheRimOfARoundView() {
    Homography truth = Homography.rotation(7, 64, 56).then(Homography.translation(-9, 24));
    UnaryOperator<Raster> round =
        image ->
            Raster.generate(
                SHAPE, (x, y) -> Math.hypot(x - 64, y - 56) < 54 ? 200 + image.get(x, y) / 10 : 0);
    assertFinds(
        MotionModel.RIGID,
        round.apply(view(Homography.IDENTITY)),
        round.apply(view(truth)),
        truth,
        0.2);
  }

  @Test
  void reportsBlankAndUnrelatedFrames() {
    Homography truth = Homography.translation(5, 2);
    List<FrameMotion> found =
        estimate(
            MotionModel.AFFINE,
            List.of(
                view(Homography.IDENTITY),
                view(truth),
                new Raster(SHAPE),
                Scenes.deadLeaves(SHAPE, 9),
                Rasters.random(SHAPE, 3),
                view(truth)));
    assertThat(found.stream().map(FrameMotion::registered))
        .containsExactly(true, true, false, false, false, true);
    assertThat(found.get(3).map()).isEqualTo(found.get(1).map());
  }

  @Test
  void followsADriftOutOfTheReferenceInBothDirections() {
    Shape shape = new Shape(64, 64);
    IntFunction<Homography> truth = i -> Homography.translation(6.3 * (i - 15), 2.1 * (i - 15));
    List<Raster> frames = LazyList.of(34, i -> Views.of(SCENE, shape, truth.apply(i)));
    List<FrameMotion> found =
        Registration.estimate(frames, 15, MotionModel.TRANSLATION, Progress.NONE);
    for (int i = 0; i < frames.size(); i++) {
      assertThat(Views.error(found.get(i).map(), truth.apply(i), shape)).isLessThan(0.05);
    }
  }

  @Test
  void resamplingUndoesTheMotionAndMarksWhatIsNotCovered() {
    Raster frame = Raster.of(new float[] {1, 2, Float.NaN, 4}, new float[] {5, 6, 7, 8});
    Raster moved = FrameMotion.of(Homography.translation(1, 0)).resample(frame);
    assertThat(moved.get(0, 1)).isCloseTo(6, within(1e-4f));
    assertThat(moved.get(1, 0)).isNaN();
    assertThat(moved.get(3, 1)).isNaN();
  }
}
