package acuity.model.restore;

import acuity.core.image.Binomial;
import acuity.core.image.Missing;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Statistics;
import acuity.core.task.Parallel;
import acuity.model.noise.NoiseEstimator;
import acuity.model.noise.NoiseModel;

/**
 * What a channel shows where no source lights it: a camera's offset, and the sky.
 *
 * @param level the value of the darkest parts, without their noise
 * @param zero the value from which photons count. It lies below the level by the variance there, so
 *     that read noise and sky pass for photons too (Snyder, Hammoud and White 1993)
 */
public record Ground(double level, double zero, NoiseModel noise) {
  private static final int MOST_PLANES = 8;
  private static final double DARKEST = 0.002;
  private static final int SMOOTHINGS = 4;

  /** The share of white noise that the smoothing leaves. */
  private static final double NOISE_LEFT = 0.2;

  /** The zero lies at most so many times the image's contrast below the level. */
  private static final double FARTHEST = 4;

  public static Ground of(Raster channel) {
    Raster planes = somePlanes(channel);
    double lowest = Statistics.quantile(planes, DARKEST);
    if (Double.isNaN(lowest)) {
      return new Ground(0, 0, NoiseModel.white(0, 0, 0));
    }
    NoiseModel noise = noiseOf(channel);
    Raster smooth = smoothed(planes);
    double darkest = Statistics.quantile(smooth, DARKEST);
    double level =
        Statistics.floor(smooth, darkest, NOISE_LEFT * Math.sqrt(noise.variance(darkest)));
    // Noise that hardly grows with the light would put the zero far away, and stall the iteration.
    double farthest =
        Math.max(Statistics.mean(smooth) - level, Math.sqrt(Statistics.variance(smooth)));
    double depth =
        noise.gain() > 0
            ? noise.sigma() * noise.sigma() / noise.gain() + level - noise.level()
            : farthest;
    return new Ground(
        level,
        Math.min(Math.min(lowest, level), level - Math.min(depth, FARTHEST * farthest)),
        noise);
  }

  /**
   * Whether an image shows sources on a sky: half of it is as dark as its darkest parts, but for
   * the noise and a slope that is slight beside the sources.
   */
  public static boolean fillsMostOf(Raster channel, double noise) {
    double[] levels = Statistics.quantiles(channel, DARKEST, 0.5);
    double range = Statistics.max(channel) - levels[0];
    return levels[1] - levels[0] < Math.min(10 * noise + 0.01 * range, 0.1 * range);
  }

  /** The noise of a plane or volume, as that of photons and a camera. */
  static NoiseModel noiseOf(Raster channel) {
    return NoiseEstimator.estimate(
        Raster.of(somePlanes(channel).rows()), NoiseModel.Kind.POISSON_GAUSSIAN);
  }

  private static Raster somePlanes(Raster channel) {
    int count = Math.min(MOST_PLANES, channel.depth());
    return Raster.stack(
        Parallel.map(
            count, i -> channel.plane(i * (channel.depth() - 1) / Math.max(1, count - 1))));
  }

  /** A copy without gaps, in which the ground shows through the noise. */
  public static Raster smoothed(Raster channel) {
    return Raster.stack(
        Parallel.map(
            channel.depth(), z -> Binomial.smoothed(Missing.filled(channel.plane(z)), SMOOTHINGS)));
  }

  /**
   * The ground under the haze. In a widefield stack no voxel is dark, but the light that reaches
   * the darkest ones from the rest of the stack can be told.
   *
   * @param spread the channel less {@link #level}, blurred once more by its PSF
   */
  double underHaze(Raster channel, Raster spread) {
    Raster dark = Pointwise.map(smoothed(channel), value -> value <= level ? 1 : 0);
    double haze = Statistics.dot(dark, spread) / Math.max(1, Statistics.sum(dark));
    return Math.max(zero, level - Math.max(0, haze));
  }
}
