package acuity.auto.superres;

import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Statistics;
import acuity.core.operator.Interpolation;
import acuity.core.operator.Separable;
import acuity.core.psf.PsfModels;
import acuity.model.noise.NoiseModel;
import acuity.model.restore.Ground;
import acuity.model.restore.PhotonFit;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * Undoes a Gaussian blur of stars. Total variation would draw rings around them, so this is
 * Richardson and Lucy's iteration on the light above the sky, which cannot be negative.
 */
final class StarLight {
  /** For each pixel of the sigma. More would only shrink the stars below a pixel. */
  private static final double ITERATIONS = 10;

  /** With fewer, some of the flat start would stay on the sky. */
  private static final int LEAST_ITERATIONS = 12;

  private static final int MOST_ITERATIONS = 30;

  /** What is smoother than so many sigmas is sky or nebula, and stays as it is. */
  private static final int SKY_REACH = 5;

  /** Light below so many times the noise settles slowly, so the sky's noise makes no stars. */
  private static final double PEDESTAL = 12;

  private StarLight() {}

  /**
   * One sharp channel.
   *
   * @param sigma of the blur to undo, in the scene's pixels
   * @param width the sigma of the stars as they are
   * @param noise of the scene
   * @param clipped the value above which a pixel was not measured
   */
  static Raster sharpened(Raster scene, double sigma, double width, double noise, double clipped) {
    Raster sky = sky(scene, width);
    Raster light =
        Pointwise.map(scene, sky, (value, ground) -> value > clipped ? Double.NaN : value - ground);
    Ground ground = new Ground(0, -PEDESTAL * noise, NoiseModel.white(0, noise, 0));
    PhotonFit fit = new PhotonFit(List.of(light), List.of(PsfModels.gaussian(sigma)), ground);
    double iterations = Math.max(LEAST_ITERATIONS, Math.min(MOST_ITERATIONS, ITERATIONS * sigma));
    for (int i = 0; i < iterations; i++) {
      fit.iterate();
    }
    Pointwise.addProduct(sky, fit.image(), shortfall(light, fit.prediction(), width, noise));
    return sky;
  }

  /**
   * The local factor that gives each star its measured light, since the dark rings of a narrow one
   * cannot be fitted.
   */
  private static Raster shortfall(Raster light, Raster predicted, double width, double noise) {
    Separable around = Separable.gaussian(light.shape(), 2 * width);
    Raster measured =
        Pointwise.map(light, predicted, (own, spare) -> Double.isNaN(own) ? spare : own);
    return Pointwise.map(
        around.apply(measured),
        around.apply(predicted),
        (wanted, found) -> (Math.max(0, wanted) + noise) / (Math.max(0, found) + noise));
  }

  /** A smoothed opening, which removes all that is narrower than its reach. */
  private static Raster sky(Raster channel, double sigma) {
    int binning = (int) Math.max(2, Math.round(sigma));
    int reach = (int) Math.ceil(SKY_REACH * sigma / binning);
    Raster small = Separable.smooth(Separable.bin(channel, binning), 1);
    Raster opened =
        Statistics.localExtreme(Statistics.localExtreme(small, reach, Math::min), reach, Math::max);
    IntToDoubleFunction position = i -> (i + 0.5) / binning - 0.5;
    return new Separable(
            Interpolation.BILINEAR.along(small.width(), channel.width(), position),
            Interpolation.BILINEAR.along(small.height(), channel.height(), position))
        .apply(Separable.smooth(opened, reach / 2.0));
  }
}
