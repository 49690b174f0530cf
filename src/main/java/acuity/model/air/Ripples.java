package acuity.model.air;

import acuity.core.image.Binomial;
import acuity.core.image.Border;
import acuity.core.image.Missing;
import acuity.core.image.Picture;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Saturation;
import acuity.core.image.Statistics;
import acuity.core.operator.Convolution;
import acuity.core.task.LazyList;
import acuity.core.task.Memory;
import acuity.core.task.Parallel;
import acuity.core.task.Progress;
import acuity.model.brightness.Brightness;
import acuity.model.brightness.BrightnessFit;
import acuity.model.frames.RegisteredFrame;
import acuity.model.frames.RegisteredFrames;
import java.util.List;

/**
 * Restores frames in which the air has displaced each part in its own way, in the order of Zhu and
 * Milanfar (IEEE Transactions on Pattern Analysis and Machine Intelligence 35(1), 2013): undo the
 * displacements, favour the frames that are sharpest in each place, and deblur.
 *
 * <p>The steps themselves are those that can stream: a dense flow, a mean weighted by {@link Luck},
 * and the inverse of the {@link StackBlur}. The air's displacements average out, so the mean
 * geometry is the true one.
 */
public final class Ripples {
  private static final int LEADERS = 12;
  private static final int BATCH = 8;

  /** For each pixel of each channel. */
  private static final int BYTES = 40 * BATCH;

  private final Template template;
  private final Luck luck;
  private final Picture colours;
  private final double ceiling;

  /** A frame on the template's grid, with its brightness. */
  private record Flat(Picture picture, Ripple ripple, Raster weights, double residual) {}

  private Ripples(List<Picture> leaders) {
    template = Template.of(LazyList.map(leaders, Picture::grey));
    luck = new Luck(template.image());
    ceiling = leaders.get(0).channels().stream().mapToDouble(Saturation::level).max().orElseThrow();
    colours =
        Picture.generate(
            leaders.get(0).channelCount(),
            c -> WeightedMean.of(LazyList.map(leaders, picture -> picture.channel(c))));
  }

  /** What the model makes of a few nearly aligned frames, also where they are missing. */
  public static List<Raster> trial(List<Raster> frames) {
    Template template = Template.of(frames);
    return Parallel.map(
        frames.size(),
        k -> likest(template.from(frames.get(k)).read(template.image()), frames.get(k)));
  }

  /** An image with the brightness and the sharpness of a frame. */
  private static Raster likest(Raster image, Raster frame) {
    Raster result = Missing.filled(image);
    Raster coarser = Binomial.smoothed(result, 2);
    List<Raster> bands =
        List.of(
            Pointwise.difference(result, coarser),
            Pointwise.difference(coarser, Binomial.smoothed(coarser, 6)));
    Brightness line = BrightnessFit.coarse(image, frame).ifAlike();
    result = line.apply(result);
    for (Raster band : List.of(bands.get(1), bands.get(0))) {
      Raster left = Pointwise.map(frame, result, (a, b) -> Double.isFinite(a) ? a - b : 0);
      Pointwise.addScaled(
          result,
          Statistics.dot(left, band) / (Statistics.dot(band, band) + Double.MIN_NORMAL),
          band);
    }
    return result;
  }

  /**
   * Restores any number of frames, of which a few are in memory at a time.
   *
   * @param smoothing multiplies the weight of the scene's prior
   */
  public static Restored restore(RegisteredFrames frames, double smoothing, Progress progress) {
    Memory.require((double) BYTES * frames.shape().count() * frames.channelCount());
    List<RegisteredFrame> leaders = LazyList.spread(frames.frames(), LEADERS);
    return new Ripples(Parallel.map(leaders.size(), k -> leaders.get(k).exact()))
        .stack(frames, smoothing, progress);
  }

  private Flat flatten(Picture frame) {
    Ripple ripple = template.from(frame.grey()).inverse();
    Picture flat =
        Picture.generate(
            frame.channelCount(),
            c ->
                BrightnessFit.coarse(colours.channel(c), frame.channel(c))
                    .ifAlike()
                    .undo(ripple.read(frame.channel(c))));
    Raster grey = flat.grey();
    return new Flat(
        flat,
        ripple,
        luck.of(grey),
        Math.sqrt(Missing.meanSquare(Pointwise.difference(grey, template.image()))));
  }

  private Restored stack(RegisteredFrames frames, double smoothing, Progress progress) {
    Stack stack = new Stack(colours.shape(), colours.channelCount());
    double[] residuals = new double[frames.count()];
    double[] weights = new double[frames.count()];
    for (int start = 0; start < frames.count(); start += BATCH) {
      int first = start;
      int size = Math.min(BATCH, frames.count() - first);
      List<Flat> batch = Parallel.map(size, i -> flatten(frames.get(first + i).exact()));
      for (int i = 0; i < size; i++) {
        Flat flat = batch.get(i);
        stack.add(flat.picture(), flat.weights(), flat.ripple());
        residuals[first + i] = flat.residual();
        weights[first + i] = Statistics.mean(flat.weights());
      }
      progress.report((double) (first + size) / frames.count());
    }
    Picture mean = stack.mean();
    Picture noise = stack.noise();
    StackBlur blur = StackBlur.of(mean.grey(), noise.grey());
    Picture sharp =
        Picture.generate(
            mean.channelCount(), c -> blur.undo(mean.channel(c), noise.channel(c), smoothing));
    Raster psf = blur.psf();
    // Compression hides the noise from a single frame, but not from the stack.
    double scatter = Statistics.rms(noise.grey()) * Math.sqrt(frames.count());
    return new Restored(
        sharp.map(channel -> clipped(stack.straightened(channel))),
        LazyList.of(
            frames.count(), k -> new Restored.Frame(psf, scatter, residuals[k], weights[k])),
        blur.width(),
        flatten(frames.get(frames.reference()).exact())
            .picture()
            .minus(sharp.map(channel -> Convolution.same(channel, psf, Border.MIRROR))));
  }

  /** The edge of an area that the sensor clipped is no blurred step, and would get a bright rim. */
  private Raster clipped(Raster image) {
    Pointwise.clamp(image, Double.NEGATIVE_INFINITY, ceiling);
    return image;
  }
}
