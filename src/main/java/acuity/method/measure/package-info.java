/** Measures of image quality and resolution. Internal. */
package acuity.method.measure;
