package acuity.model.air;

import acuity.core.image.Binomial;
import acuity.core.image.Missing;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Statistics;
import acuity.core.operator.Interpolation;
import acuity.core.operator.Separable;

/**
 * Weighs each place of a frame by how strongly it shows a template's detail. Unlike a frame's own
 * contrast, that does not grow with noise. A place whose detail is of another kind, where the flow
 * failed or something passed, counts less.
 */
final class Luck {
  /** Detail is compared in blocks of this side, and over a few of them. */
  private static final int BLOCK = 6;

  private static final double REACH = 2;

  /** Where the template has less than this share of its mean detail, the whole frame decides. */
  private static final double PLAIN = 0.3;

  /** The finest detail that the stack keeps weakens as about this power of the band's. */
  private static final int POWER = 3;

  private static final double LEAST = 0.1;
  private static final double MOST = 2;

  private final Raster detail;

  Luck(Raster template) {
    detail = detail(template);
  }

  /** The weights of a frame on the template's grid and with its brightness. All are positive. */
  Raster of(Raster frame) {
    Raster own = detail(Missing.filled(frame));
    Raster seen = Missing.mask(frame);
    Pointwise.multiply(own, seen);
    Pointwise.multiply(seen, detail);
    Raster shared = localProduct(own, seen);
    Raster expected = localProduct(seen, seen);
    Raster shown = localProduct(own, own);
    Raster weights =
        Raster.generate(
            shared.shape(),
            (x, y) -> {
              double strength = shared.get(x, y) / expected.get(x, y);
              double agreement = strength * shared.get(x, y) / shown.get(x, y);
              return strength > LEAST
                  ? Math.pow(Math.min(MOST, strength), POWER) * agreement
                  : Math.pow(LEAST, POWER + 1);
            });
    return Interpolation.BILINEAR
        .between(weights.shape(), frame.shape(), i -> (i + 0.5) / BLOCK - 0.5)
        .apply(weights);
  }

  private static Raster localProduct(Raster a, Raster b) {
    Raster product = a.copy();
    Pointwise.multiply(product, b);
    Raster local = Separable.smooth(Separable.bin(product, BLOCK), REACH);
    Pointwise.rescale(local, 1, PLAIN * Statistics.mean(local));
    return local;
  }

  private static Raster detail(Raster image) {
    Raster fine = Binomial.smoothed(image, 2);
    return Pointwise.difference(fine, Binomial.smoothed(fine, 6));
  }
}
