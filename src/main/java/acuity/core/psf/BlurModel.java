package acuity.core.psf;

import acuity.core.image.Raster;
import acuity.core.image.Shape;

/** The simple blurs that users choose by name. */
public enum BlurModel {
  NONE,
  GAUSSIAN,
  DISC,
  LINE,
  SHAKE;

  /** The PSF of a size in pixels. Only a line has an angle, and only a shake a seed. */
  public Raster psf(double size, double degrees, long seed) {
    return switch (this) {
      case NONE -> Kernels.delta(new Shape(1, 1));
      case GAUSSIAN -> PsfModels.gaussian(size);
      case DISC -> PsfModels.disc(size);
      case LINE -> PsfModels.line(size, degrees);
      case SHAKE -> PsfModels.shake(size, seed);
    };
  }
}
