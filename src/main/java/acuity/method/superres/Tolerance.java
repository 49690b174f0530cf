package acuity.method.superres;

import acuity.core.image.Picture;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;

/**
 * How far a frame may differ from a template, as a variance at each pixel of the reference.
 *
 * @param full up to this, a pixel has the full weight; beyond, the weight is its inverse variance
 * @param plausible beyond this, noise and aliasing cannot explain it: it shows something else
 */
record Tolerance(Raster full, Raster plausible) {
  /** The local power of a reference's detail, which aliasing is a part of, and of its finest. */
  record Texture(Raster detail, Raster finest) {
    static Texture of(Picture reference) {
      return new Texture(
          localPower(reference.map(c -> Pointwise.difference(c, Binomial.smoothed(c, 1)))),
          localPower(reference.map(Binomial::finest)));
    }

    private static Raster localPower(Picture picture) {
      Raster power = new Raster(picture.shape());
      picture.channels().forEach(channel -> Pointwise.addProduct(power, channel, channel));
      Pointwise.scale(power, 1.0 / picture.channelCount());
      return Binomial.smoothed(power, 3);
    }

    /** For the interpolated reference, which has its own noise and aliasing. */
    Tolerance againstReference(double noise) {
      Raster allowed = map(8 * noise * noise, 2, 1);
      return new Tolerance(allowed, allowed);
    }

    /**
     * For a template of many frames. The finest detail follows noise that grows with brightness.
     */
    Tolerance againstFusion(double noise) {
      double variance = noise * noise;
      return new Tolerance(map(3 * variance, 0, 0.02), map(6 * variance, 1, 0.03));
    }

    private Raster map(double variance, double finestShare, double detailShare) {
      Raster map = new Raster(finest.shape());
      Pointwise.combine(map, finestShare, finest, detailShare, detail);
      Pointwise.rescale(map, 1, variance);
      return map;
    }
  }
}
