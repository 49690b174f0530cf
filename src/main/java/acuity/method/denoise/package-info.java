/** Noise models, and denoising by groups of similar patches. Internal. */
package acuity.method.denoise;
