package acuity.auto.photo;

import acuity.auto.deconvolve.Deconvolver;
import acuity.auto.deconvolve.GridDeconvolver;
import acuity.core.image.Picture;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.operator.Separable;
import acuity.core.psf.PsfGrid;
import acuity.core.task.Progress;
import acuity.model.noise.NoiseLevel;
import acuity.model.response.Lights;
import acuity.model.restore.LightLayer;
import acuity.model.restore.SceneModel;
import java.util.Collections;
import java.util.List;

/**
 * The last step: undoes the PSFs that were found in a photograph.
 *
 * @param light the scene that explains the photograph
 * @param softness the sigma of the Gaussian that makes it as soft as a sharp photograph
 * @param part what was found for the middle cell
 */
record PhotoRestoration(Picture light, double softness, Deconvolver.Part part) {
  /** The sigma of the edges in sharp photographs, in pixels. */
  static final double USUAL_SOFTNESS = 0.57;

  /** The frequency, in cycles per pixel, at which softness is compared. */
  private static final double FINE = 0.25;

  /**
   * The prior smooths about as much as Wiener's filter would for this many times the noise power.
   */
  private static final double NOISE_WEIGHT = 3;

  private static final int DIRECTIONS = 60;

  static PhotoRestoration of(
      Picture picture,
      Lights clipped,
      PsfGrid psfs,
      Deconvolver.Settings settings,
      Progress progress) {
    Lights lights =
        clipped.any()
            ? clipped.within(Glare.of(picture, clipped.ceilings(), psfs.psf(psfs.middle())))
            : clipped;
    double split = lights.any() ? 0.7 : 1;
    GridDeconvolver.View view =
        new GridDeconvolver.View(
            lights.masked(0, picture),
            Collections.nCopies(picture.channelCount(), psfs),
            NoiseLevel.of(picture));
    Deconvolver.Result restored =
        GridDeconvolver.restore(
            List.of(view),
            settings.by(Deconvolver.Method.COSINES).forEstimatedPsfs(),
            progress.part(0, split));
    Picture light = restored.image();
    for (int c = 0; c < picture.channelCount() && lights.any(); c++) {
      LightLayer.Frame frame =
          new LightLayer.Frame(
              picture.channel(c), lights.ceilings().get(c), lights.masks().get(0), psfs);
      Pointwise.addScaled(
          light.channel(c),
          1,
          LightLayer.of(
              List.of(frame),
              light.channel(c),
              progress.part(split, 1).step(c, picture.channelCount())));
    }
    Deconvolver.Part part = restored.parts().get(0);
    return new PhotoRestoration(light, softness(psfs.psf(psfs.middle()), part.model()), part);
  }

  /** A copy of the scene. Only a freely fitted PSF holds softness that is to be given back. */
  Picture softened(boolean free) {
    return free && softness > 0
        ? light.map(channel -> Separable.smooth(channel, softness))
        : light.copy();
  }

  /**
   * An estimated PSF also holds the softness that a sharp picture would have, and undoing that
   * gives halos. So it is given back, less the softness that the noise has left in the result
   * anyway.
   */
  private static double softness(Raster psf, SceneModel model) {
    double ratio =
        NOISE_WEIGHT * Math.pow(2 * Math.sin(Math.PI * FINE) * model.noise() / model.gradient(), 2);
    double kept = 0;
    for (int i = 0; i < DIRECTIONS; i++) {
      double passed =
          passed(
              psf,
              FINE * Math.cos(Math.PI * i / DIRECTIONS),
              FINE * Math.sin(Math.PI * i / DIRECTIONS));
      kept += passed / (passed + ratio) / DIRECTIONS;
    }
    double left = -Math.log(kept) / (2 * Math.pow(Math.PI * FINE, 2));

    return Math.sqrt(Math.max(0, Math.pow(USUAL_SOFTNESS, 2) - left));
  }

  private static double passed(Raster psf, double fx, double fy) {
    double real = 0;
    double imaginary = 0;
    for (int y = 0; y < psf.height(); y++) {
      for (int x = 0; x < psf.width(); x++) {
        if (psf.get(x, y) != 0) {
          double phase = 2 * Math.PI * (fx * x + fy * y);
          real += psf.get(x, y) * Math.cos(phase);
          imaginary += psf.get(x, y) * Math.sin(phase);
        }
      }
    }
    return real * real + imaginary * imaginary;
  }
}
