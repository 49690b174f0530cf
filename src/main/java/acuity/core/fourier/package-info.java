/** Real Fourier transforms of planes and volumes, and arithmetic on spectra. Internal. */
package acuity.core.fourier;
