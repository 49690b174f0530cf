package acuity.core.psf;

import acuity.core.image.Raster;
import acuity.core.image.Shape;

/** The simple blurs that users choose by name. */
public enum BlurModel {
  NONE,
  GAUSSIAN,
  DEFOCUS,
  MOTION,
  SHAKE;

  /** The PSF of a size in pixels. Only a motion has an angle, and only a shake a seed. */
  public Raster psf(double size, double degrees, long seed) {
    return switch (this) {
      case NONE -> Kernels.delta(new Shape(1, 1));
      case GAUSSIAN -> PsfModels.gaussian(size);
      case DEFOCUS -> PsfModels.disc(size);
      case MOTION -> PsfModels.line(size, degrees);
      case SHAKE -> PsfModels.shake(size, seed);
    };
  }
}
