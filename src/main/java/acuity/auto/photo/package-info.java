/** Blind deblurring of a single photograph. */
package acuity.auto.photo;
