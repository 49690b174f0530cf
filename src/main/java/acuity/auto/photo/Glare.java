package acuity.auto.photo;

import acuity.core.fourier.Canvas;
import acuity.core.fourier.Fft;
import acuity.core.image.Border;
import acuity.core.image.Missing;
import acuity.core.image.Picture;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Region;
import acuity.core.image.Statistics;
import acuity.core.operator.Separable;
import acuity.core.psf.Kernels;
import acuity.core.psf.PsfFitting;
import java.util.List;

/**
 * Tells lamps from highlights that only just clip. Setting a highlight aside would lose its detail,
 * and it does no harm.
 */
final class Glare {
  /** A lamp comes out of a linear filter at least this many times as bright as the ceiling. */
  private static final double OVERSHOOT = 1.5;

  private static final double SMOOTHING = 0.02;

  /** The picture is shrunk until its PSF has about this spread, and at least by half. */
  private static final double SPREAD = 4;

  private Glare() {}

  /** Not zero wherever a PSF spreads the light of a lamp. */
  static Raster of(Picture picture, List<Double> ceilings, Raster psf) {
    int factor = (int) Math.max(2, Kernels.spread(psf) / SPREAD);
    Raster small = PsfFitting.resampled(psf, factor, factor, 1);
    Raster lamps = new Raster(Separable.bin(picture.channel(0), factor).shape());
    Fft fft = Fft.atLeast(lamps.shape().grownBy(small.shape()).grownBy(small.shape()));
    Raster canvas = new Raster(fft.shape());
    for (int c = 0; c < picture.channelCount(); c++) {
      Raster plane = Missing.filled(Separable.bin(picture.channel(c), factor));
      double black = Statistics.min(plane);
      double bright = black + OVERSHOOT * (ceilings.get(c) - black);
      Canvas.extend(plane, canvas);
      Raster scene =
          Border.ZERO.crop(fft.tikhonov(canvas, small, SMOOTHING), Region.of(plane.shape()));
      Pointwise.addScaled(lamps, 1, Pointwise.map(scene, value -> value > bright ? 1 : 0));
    }
    Raster near = Statistics.localExtreme(lamps, small.width(), Math::max);
    return Raster.generate(
        picture.shape(), (x, y) -> Border.REPLICATE.get(near, x / factor, y / factor));
  }
}
