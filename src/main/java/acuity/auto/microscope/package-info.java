/** Deconvolution of a fluorescence microscope's stacks, with the PSF found from optics and data. */
package acuity.auto.microscope;
