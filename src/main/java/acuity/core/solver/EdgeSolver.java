package acuity.core.solver;

import acuity.core.fourier.Spectrum;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Shape;
import org.jspecify.annotations.Nullable;

/**
 * The scene with the fewest edges that explains the frames: it minimises the data term plus {@code
 * weight / 2} for each pixel whose gradient is not zero, by half-quadratic splitting (Xu, Lu, Xu
 * and Jia 2011). Its sharp, cartoon-like result is what a blind PSF fit needs.
 */
public final class EdgeSolver {
  /** The splitting starts by keeping gradients above this, for data that span 0 to 1. */
  private static final double FIRST_THRESHOLD = 0.5;

  private static final double LAST_STIFFNESS = 30;
  private static final int REFILL_PERIOD = 5;

  private final BlurredFrames data;
  private final @Nullable Raster prices;
  private final GradientSplit split;
  private final Raster scene;
  private final Raster gradientPower;
  private final Raster gain;
  private final Spectrum work;

  public EdgeSolver(BlurredFrames data) {
    this(data, null);
  }

  /** With {@code prices}, the weight is multiplied by one for each pixel of the canvas. */
  public EdgeSolver(BlurredFrames data, @Nullable Raster prices) {
    this.data = data;
    this.prices = prices;
    Shape canvas = data.fft().shape();
    split = new GradientSplit(canvas, 1);
    scene = new Raster(canvas);
    gradientPower = Spectrum.gradientPower(canvas);
    gain = new Raster(gradientPower.shape());
    work = new Spectrum(canvas);
  }

  /** Overwrites the spectrum with that of the scene on the canvas, for the current PSFs. */
  public void solve(double weight, Spectrum result) {
    scene.fill(0);
    double stiffness = weight / Math.pow(FIRST_THRESHOLD, 2);
    for (int done = 0; ; done++, stiffness *= 2) {
      data.fft().forward(scene, result);
      Pointwise.combine(gain, stiffness, gradientPower, 1, data.power());
      Pointwise.invert(gain);
      result.combine(stiffness, data.backProjection(), gain);
      if (stiffness > LAST_STIFFNESS * data.totalWeight()) {
        return;
      }
      if (done % REFILL_PERIOD == 1) {
        data.refill(result);
      }
      work.copyFrom(result);
      data.fft().inverse(work, scene);
      split.keepAbove(scene, Math.sqrt(weight / stiffness / 2), prices);
      split.pull(0, scene);
    }
  }
}
