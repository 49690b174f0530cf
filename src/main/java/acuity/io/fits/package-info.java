/** FITS headers, their world coordinates, and the writer. Internal. */
package acuity.io.fits;
