package acuity.core.solver;

import acuity.core.image.Picture;
import acuity.core.image.Raster;

/** A penalty on images that a solver minimises through a sequence of quadratic bounds. */
@FunctionalInterface
public interface Prior {
  /**
   * The matrix {@code L} of the quadratic {@code u'Lu / 2} that touches the penalty at an image.
   * All channels share it, so their edges line up. {@code L} times the image is the gradient.
   */
  LinearSystem at(Picture image);

  /** The squared Laplacian, with reflecting borders. */
  static Prior laplacian() {
    return image -> {
      LinearSystem once = EdgePrior.isotropic(Potential.TIKHONOV).at(image);
      Raster between = new Raster(image.shape());
      return (input, product) -> {
        once.multiply(input, between);
        once.multiply(between, product);
      };
    };
  }
}
