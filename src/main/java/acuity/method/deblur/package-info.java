/** Blind deblurring with no setting to tune. Subpackages hold the published methods. Internal. */
package acuity.method.deblur;
