package acuity.auto.photo;

import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.core.operator.Separable;

/**
 * A window of a {@link Shot} at one scale.
 *
 * @param clipped the share of each pixel that is clipped or missing
 * @param scale the side of a pixel, in those of the photograph
 */
record Patch(Raster plane, Raster clipped, double noise, double scale) {

  /** So little of a clipped pixel nearby spoils an edge wholly. */
  private static final double SPOILT = 0.05;

  Shape shape() {
    return plane.shape();
  }

  /**
   * 1, less {@code distrust} near clipped pixels, whose edges are sharp however great the blur.
   * They spoil about twice {@code glow} pixels of the photograph.
   */
  Raster trust(double distrust, double glow) {
    return Pointwise.map(
        Separable.smooth(clipped, Math.max(1, glow / scale)),
        near -> 1 - distrust * Math.min(1, near / SPOILT));
  }
}
