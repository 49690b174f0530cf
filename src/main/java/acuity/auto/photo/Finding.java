package acuity.auto.photo;

import acuity.core.image.Raster;
import acuity.model.response.Response;

/**
 * A PSF, with the reading of the photograph under which it was found.
 *
 * @param parametric whether it is a line, disc or Gaussian that the spectrum shows by itself
 */
record Finding(Raster psf, Shot shot, Response response, Support support, boolean parametric) {}
