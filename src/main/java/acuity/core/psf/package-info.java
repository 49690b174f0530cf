/** Models of point spread functions, and the constrained fit of free ones. Internal. */
package acuity.core.psf;
