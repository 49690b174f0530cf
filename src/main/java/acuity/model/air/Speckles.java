package acuity.model.air;

import acuity.core.image.HotPixels;
import acuity.core.image.Missing;
import acuity.core.image.Picture;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.core.image.Statistics;
import acuity.core.task.LazyList;
import acuity.core.task.Memory;
import acuity.core.task.Parallel;
import acuity.core.task.Progress;
import acuity.model.frames.RegisteredFrame;
import acuity.model.frames.RegisteredFrames;
import acuity.model.noise.NoiseLevel;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Restores frames that the air has each blurred with one speckle pattern, as it does in a narrow
 * field. Each channel has its own {@link SpeckleFit}, since speckles change with the colour.
 */
public final class Speckles {
  private static final int BATCH = 32;
  private static final int ROUNDS = 18;
  private static final int LATER_ROUNDS = 12;

  /** For each pixel of each frame and channel in a batch. */
  private static final int BYTES = 24;

  private Speckles() {}

  /**
   * Restores any number of frames, of which one batch is in memory at a time.
   *
   * @param side of the PSFs, odd
   * @param smoothing multiplies the weight of the scene's prior
   */
  public static Restored restore(
      RegisteredFrames frames, int side, double smoothing, Progress progress) {
    int count = frames.count();
    int batches = (count + BATCH - 1) / BATCH;
    long canvas = frames.shape().grownBy(new Shape(side, side)).count();
    Memory.require((double) BYTES * canvas * frames.channelCount() * Math.min(count, BATCH));
    double firstShare = (double) ROUNDS / (ROUNDS + (batches - 1) * LATER_ROUNDS);
    List<SpeckleFit> fits = new ArrayList<>();
    Restored.Frame[] reports = new Restored.Frame[count];
    Picture residual = Picture.blank(frames.shape(), frames.channelCount());
    for (int b = 0; b < batches; b++) {
      // Each batch spans the whole sequence, so that the first one shows its typical seeing.
      int[] members = IntStream.iterate(b, k -> k < count, k -> k + batches).toArray();
      List<Picture> batch = Parallel.map(members.length, i -> cleaned(frames.get(members[i])));
      for (int c = 0; c < frames.channelCount(); c++) {
        int channel = c;
        List<Raster> planes = LazyList.map(batch, picture -> picture.channel(channel));
        if (b == 0) {
          Progress part = progress.part(0, firstShare).step(c, frames.channelCount());
          fits.add(new SpeckleFit(planes, side, smoothing, ROUNDS, part));
          fits.get(c).finish();
        } else {
          fits.get(c).add(planes, LATER_ROUNDS);
        }
      }
      for (int i = 0; i < members.length; i++) {
        int k = i;
        Picture left = batch.get(k).minus(new Picture(LazyList.map(fits, fit -> fit.predicted(k))));
        Raster psf = Pointwise.mean(LazyList.map(fits, fit -> fit.psf(k)));
        reports[members[k]] =
            new Restored.Frame(
                psf, noise(batch.get(k)), Missing.rms(left), Statistics.dot(psf, psf));
        residual = members[k] == frames.reference() ? left : residual;
      }
      progress.part(firstShare, 1).report((b + 1.0) / batches);
    }

    return new Restored(
        new Picture(LazyList.map(fits, SpeckleFit::scene)),
        List.of(reports),
        fits.get(fits.size() / 2).seeing().width(),
        residual);
  }

  /** Nothing that passed the aperture is a single pixel wide, and a hot one would become a star. */
  private static Picture cleaned(RegisteredFrame frame) {
    return frame.exact().map(Speckles::cleaned);
  }

  private static Raster cleaned(Raster plane) {
    Raster copy = Missing.filled(plane).copy();
    HotPixels.remove(copy);
    return Missing.keep(copy, Missing.mask(plane));
  }

  /** Over bright and dark parts alike, as the residual is. */
  private static double noise(Picture frame) {
    return Math.sqrt(
        frame.channels().stream()
            .mapToDouble(c -> Math.pow(NoiseLevel.average(c), 2))
            .average()
            .orElseThrow());
  }
}
