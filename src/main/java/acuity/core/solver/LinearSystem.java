package acuity.core.solver;

import acuity.core.image.Raster;

/** A symmetric, positive semi-definite map of rasters. */
@FunctionalInterface
public interface LinearSystem {
  /** Overwrites {@code product} with the map of {@code image}. */
  void multiply(Raster image, Raster product);
}
