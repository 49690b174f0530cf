package acuity.method.superres;

import acuity.core.image.Picture;
import acuity.core.solver.ScatteredDeblur;
import acuity.core.solver.ScatteredSamples;
import acuity.core.task.Progress;

/** The most probable scene for fused frames under total variation, with weights from the data. */
final class TvRestoration {

  private TvRestoration() {}

  /**
   * Restores the scene.
   *
   * @param start the blurred scene on the same grid
   * @param noise of one sample
   * @param contrast the typical difference between neighbouring pixels of a frame
   */
  static Restoration of(
      Fusion fusion,
      Picture start,
      Optics optics,
      double noise,
      double contrast,
      Settings settings,
      Progress progress) {
    ScatteredSamples samples = fusion.samples();
    ColourBasis basis = new ColourBasis(start);
    double factor = optics.factor();
    double density = fusion.frames() / factor / factor;
    ScatteredDeblur solver =
        new ScatteredDeblur(
            new ScatteredDeblur.Problem(
                samples,
                basis.components(samples.sums()),
                optics.transfer(samples.shape()),
                basis.scales()),
            basis.components(start),
            0.3 * density);
    // Errors of the model do not average out over the frames.
    double variance = noise * noise + fusion.frames() * Math.pow(0.01 * contrast, 2);
    double weight = settings.smoothing() * 0.9 * variance / contrast * Math.pow(2 / factor, 0.5);
    double gradient = contrast * 2 / factor;
    solver.totalVariation(weight, 1 * gradient, 0.2 * gradient, 20, progress);
    return new Restoration(basis.channels(solver.scene()), solver.changes());
  }
}
