package acuity.model.air;

import acuity.core.fourier.Spectrum;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.core.image.Statistics;

/**
 * What is expected of speckle patterns: each tap scatters about the mean PSF in step with that
 * mean, and no frequency passes beyond the aperture's cutoff.
 *
 * @param envelope the mean PSF
 * @param weight of the taps' prior; 0 for none
 * @param rarity the inverse of the power that the taps have at each frequency of the canvas
 */
record PsfPrior(Raster envelope, double weight, Raster rarity, Shape canvas) {
  /** At its full weight, the prior would damp the fluctuations that show the seeing. */
  private static final double WEIGHT = 0.3;

  private static final double FAINTEST_WING = 1e-4;

  // ADMM's penalty over the scene's typical power, and over the precision of the central tap. One
  // below that precision would hold the PSFs at their mean for many rounds.
  private static final double STIFFNESS = 0.2;
  private static final double LEAST_STIFFNESS = 50;

  /** Expects nothing but where to start. */
  static PsfPrior none(Raster start, Shape canvas) {
    return new PsfPrior(start, 0, new Raster(Spectrum.layout(canvas)), canvas);
  }

  static PsfPrior of(Seeing seeing, int side, Shape canvas) {
    Raster envelope = seeing.envelope(side);
    double area = 1 / Statistics.dot(envelope, envelope);
    return new PsfPrior(
        envelope, WEIGHT, Radial.filter(canvas, f -> area / seeing.mostPower(f)), canvas);
  }

  /** The next round for a scene, given the variance of the frames' noise. */
  SpeckleFrame.Step step(Spectrum scene, double variance) {
    Raster gain = scene.power();
    double peak = Statistics.max(envelope);
    double stiffness =
        STIFFNESS * Radial.typical(gain, canvas) + LEAST_STIFFNESS * variance / (peak * peak);
    Pointwise.rescale(gain, 1, stiffness);
    Pointwise.addScaled(gain, variance, rarity);
    Pointwise.invert(gain);
    double pull = weight * variance / stiffness;
    Raster trust =
        Pointwise.map(envelope, tap -> 1 / (1 + pull / Math.pow(tap + FAINTEST_WING * peak, 2)));
    Raster rest = Pointwise.map(envelope, trust, (tap, share) -> tap * (1 - share));
    return new SpeckleFrame.Step(scene, stiffness, gain, trust, rest);
  }
}
