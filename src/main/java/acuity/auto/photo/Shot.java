package acuity.auto.photo;

import acuity.core.image.Border;
import acuity.core.image.IntensityRange;
import acuity.core.image.Missing;
import acuity.core.image.Picture;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Region;
import acuity.core.image.Saturation;
import acuity.core.image.Shape;
import acuity.core.image.Statistics;
import acuity.core.image.TexturedWindow;
import acuity.core.operator.Separable;
import acuity.core.psf.Kernels;
import acuity.core.psf.PsfFitting;
import acuity.model.measure.LocalContrast;
import acuity.model.noise.NoiseLevel;
import java.util.HashMap;
import java.util.Map;

/** A photograph as its PSF is measured: grey, spanning about 0 to 1, at scales of the root of 2. */
final class Shot {
  static final double STEP = Math.sqrt(2);

  /** Compression scatters clipped values down to this share of the clipping level. */
  private static final double NEARLY_CLIPPED = 0.97;

  private static final double LEAST_NOISE = 2e-4;

  /** Clipping is judged in blocks of this side, and spoils the two blocks around it. */
  private static final int BLOCK = 4;

  /** A channel's weight is its share of sound edges to this power. */
  private static final double CHOOSINESS = 5;

  /** A PSF shows best at the scale where it has about this spread, in pixels. */
  private static final double TELLING_SPREAD = 5;

  private final Map<Integer, Picture> levels = new HashMap<>();
  private final double noise;

  /** Channels count by how few of their edges border on clipped pixels. */
  Shot(Picture picture) {
    Raster grey = new Raster(picture.shape());
    Raster clipped = new Raster(picture.shape());
    double total = 0;
    for (Raster channel : picture.channels()) {
      Raster filled = Missing.filled(channel);
      Raster own = clipped(channel);
      double weight =
          picture.channelCount() > 1 ? Math.pow(soundShare(filled, own), CHOOSINESS) : 1;
      Pointwise.addScaled(grey, weight, filled);
      Pointwise.addScaled(clipped, weight, own);
      total += weight;
    }
    Pointwise.scale(clipped, 1 / total);
    Raster plane = IntensityRange.of(grey).normalise(grey);
    noise = Math.max(LEAST_NOISE, NoiseLevel.of(plane));
    levels.put(0, Picture.of(plane, clipped));
  }

  private Shot(Picture finest, double noise) {
    this.noise = noise;
    levels.put(0, finest);
  }

  /** The mean of the channels, taken as it is: a white page is clipped, but misleads no fit. */
  static Shot naive(Picture picture) {
    Raster grey = Missing.filled(picture.grey());
    Raster plane = IntensityRange.of(grey).normalise(grey);
    return new Shot(
        Picture.of(plane, new Raster(plane.shape())), Math.max(LEAST_NOISE, NoiseLevel.of(plane)));
  }

  /** A region of the shot, in the same units. */
  Shot part(Region region) {
    return new Shot(level(0).map(plane -> Border.ZERO.crop(plane, region)), noise);
  }

  /** 1 where a channel is clipped or missing. */
  private static Raster clipped(Raster channel) {
    double black = Statistics.min(channel);
    double ceiling = black + NEARLY_CLIPPED * (Saturation.level(channel) - black);
    return Pointwise.map(channel, value -> value < ceiling ? 0 : 1);
  }

  private static double soundShare(Raster channel, Raster clipped) {
    Raster energy = LocalContrast.energy(Separable.bin(channel, BLOCK));
    Raster near = Statistics.localExtreme(Separable.bin(clipped, BLOCK), 2, Math::max);
    double sound =
        Statistics.sum(Pointwise.map(energy, near, (value, share) -> share > 0.1 ? 0 : value));
    return 0.01 + sound / (Statistics.sum(energy) + Double.MIN_NORMAL);
  }

  static double scale(int level) {
    return Math.pow(STEP, level);
  }

  /** The level at which to judge a PSF. The finest holds the most noise and compression. */
  static int levelOf(Raster psf) {
    return (int)
        Math.max(1, Math.round(Math.log(Kernels.spread(psf) / TELLING_SPREAD) / Math.log(STEP)));
  }

  static Raster shrunk(Raster psf, int level) {
    return PsfFitting.resampled(psf, scale(level), scale(level), 1);
  }

  double noise() {
    return noise;
  }

  Raster plane(int level) {
    return level(level).channel(0);
  }

  Shape shape(int level) {
    return level(level).shape();
  }

  /** The best textured part of a level, of at most {@code side} pixels each way. */
  Patch textured(int level, int side) {
    return within(level, TexturedWindow.of(level(level).channel(0), side));
  }

  Patch whole(int level) {
    return within(level, Region.of(shape(level)));
  }

  private Patch within(int level, Region region) {
    Picture part = level(level).map(plane -> Border.ZERO.crop(plane, region));
    return new Patch(part.channel(0), part.channel(1), noise / scale(level), scale(level));
  }

  private synchronized Picture level(int level) {
    Picture known = levels.get(level);
    if (known == null) {
      double factor = level == 1 ? STEP : 2;
      known = level(Math.max(0, level - 2)).map(plane -> Separable.bin(plane, factor));
      levels.put(level, known);
    }
    return known;
  }
}
