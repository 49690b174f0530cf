package acuity.auto.deblur;

import acuity.core.image.Border;
import acuity.core.image.IntensityRange;
import acuity.core.image.Missing;
import acuity.core.image.Raster;
import acuity.core.image.Region;
import acuity.core.image.TexturedWindow;
import acuity.core.operator.Homography;
import acuity.core.task.LazyList;
import acuity.core.task.Parallel;
import acuity.core.task.Progress;
import acuity.model.air.Ripples;
import acuity.model.air.Sky;
import acuity.model.air.SpeckleTrial;
import acuity.model.air.WeightedMean;
import acuity.model.brightness.Brightness;
import acuity.model.brightness.BrightnessFit;
import acuity.model.burst.JointFit;
import acuity.model.burst.Sample;
import acuity.model.frames.RegisteredFrame;
import acuity.model.frames.RegisteredFrames;
import acuity.model.motion.FrameMotion;
import acuity.model.motion.MotionModel;
import acuity.model.motion.Registration;
import java.util.Collections;
import java.util.List;

/**
 * Finds why the frames of a long sequence differ. Each model is fitted to a few frames with {@link
 * Blanks}, and the one that fills them in best wins. So a model gains nothing from its number of
 * parameters.
 *
 * @param speckleSide the side that speckle patterns would need
 */
record Trial(Cause cause, int speckleSide) {
  /** Fewer frames show neither the air's statistics nor its mean geometry. */
  static final int LEAST_FRAMES = 8;

  private static final int PROBES = 12;
  private static final int WINDOW = 192;

  /** Smaller frames have no room for the air's blur. */
  private static final int LEAST_SIDE_FOR_AIR = 48;

  /** A model must lower the cost by more than this to displace a simpler one. */
  private static final double CHANCE = 0.04;

  /**
   * Speckle patterns also mimic what a camera's turn and compression do to a shake. They gain less
   * than this share of the logarithm of their misfit by that.
   */
  private static final double MIMICRY = 0.2;

  /** The models, from the simplest on. */
  enum Cause {
    /** The frames differ only in position, brightness and noise. */
    NOISE,
    SHAKE,
    RIPPLES,
    SPECKLES
  }

  /** Judges tracked frames within an area, for shakes of a side up to {@code largest}. */
  static Trial of(RegisteredFrames tracked, Region area, int largest) {
    List<RegisteredFrame> probes = LazyList.spread(tracked.frames(), PROBES);
    List<Raster> greys = LazyList.map(probes, probe -> probe.exact().grey());
    Raster mean = Missing.filled(Border.ZERO.crop(WeightedMean.of(greys), area));
    Region window = TexturedWindow.of(mean, WINDOW).moved(area.x(), area.y());
    IntensityRange range = IntensityRange.of(mean);
    List<Raster> whole =
        Parallel.map(greys.size(), k -> range.normalise(Border.ZERO.crop(greys.get(k), window)));
    Blanks blanks = new Blanks(whole);
    List<FrameMotion> motions = Registration.estimate(whole, 0, MotionModel.RIGID, Progress.NONE);
    List<Raster> aligned = blanks.aligned(motions);
    double noise = blanks.cost(movedBack(alike(aligned), motions));
    double shake = blanks.cost(movedBack(shaken(aligned, largest), motions));
    if (window.shape().shortSide() < LEAST_SIDE_FOR_AIR) {
      return new Trial(shake + CHANCE < noise ? Cause.SHAKE : Cause.NOISE, 0);
    }
    double ripples = blanks.cost(Ripples.trial(blanks.shown()));
    SpeckleTrial fit = new SpeckleTrial(blanks.shown());
    double speckles = blanks.cost(fit.predicted());
    double blur = Math.min(shake, speckles);

    if (!(Math.min(blur, ripples) + CHANCE < noise)) {
      return new Trial(Cause.NOISE, 0);
    }
    if (ripples + CHANCE < blur) {
      return new Trial(Cause.RIPPLES, 0);
    }

    // Where both predict alike, an empty sky speaks for the air and anything else for a shake.
    double claim =
        speckles + (Sky.isEmpty(mean) ? -CHANCE : CHANCE + MIMICRY * Math.log(fit.misfit()));
    boolean speckled = claim < shake && claim < blanks.cost(fit.thinned().predicted());
    return new Trial(speckled ? Cause.SPECKLES : Cause.SHAKE, fit.side());
  }

  private static List<Raster> movedBack(List<Raster> images, List<FrameMotion> motions) {
    return Parallel.map(
        images.size(), k -> FrameMotion.of(motions.get(k).map().inverse()).resample(images.get(k)));
  }

  private static List<Raster> alike(List<Raster> frames) {
    Raster mean = Missing.filled(WeightedMean.of(frames));
    return LazyList.map(frames, frame -> BrightnessFit.coarse(mean, frame).ifAlike().apply(mean));
  }

  private static List<Raster> shaken(List<Raster> frames, int largest) {
    Raster mean = Missing.filled(WeightedMean.of(frames));
    List<Brightness> lines =
        Parallel.map(frames.size(), k -> BrightnessFit.coarse(mean, frames.get(k)).ifAlike());
    Sample sample =
        new Sample(
            LazyList.of(frames.size(), k -> lines.get(k).undo(frames.get(k))),
            Collections.nCopies(frames.size(), Homography.IDENTITY),
            Math.min(largest, mean.shape().shortSide() / 3 | 1));
    JointFit fit = sample.fit(new PsfSearch(sample).beyondAccumulation().psfs()).settle(3);
    return Parallel.map(
        frames.size(), k -> lines.get(k).apply(sample.range().restore(fit.prediction(k))));
  }
}
