package acuity.model.restore;

import acuity.core.image.Region;
import acuity.core.solver.TvSolver;
import acuity.core.task.Progress;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Deconvolution with a total-variation prior (Rudin, Osher and Fatemi 1992) for Gaussian noise.
 *
 * <p>Small gradients are penalised quadratically, which keeps shading from turning into steps.
 */
public final class TotalVariation {
  private static final int MOST_ITERATIONS = 60;
  private static final double TOLERANCE = 4e-4;

  /** The best weight follows this power law from 0.2 % to 5 % noise, for shake and soft blurs. */
  private static final double WEIGHT_SCALE = 0.5;

  private static final double WEIGHT_EXPONENT = 0.6;

  /** ADMM's step and Huber's corner, as shares of the scene's typical gradient. */
  private static final double THRESHOLD = 0.7;

  private static final double CORNER = 0.03;

  private TotalVariation() {}

  /** The weight that follows from the noise and the scene, in normalised units. */
  public static double weight(SceneModel model) {
    return WEIGHT_SCALE
        * model.disturbance()
        * Math.pow(model.disturbance() / model.gradient(), WEIGHT_EXPONENT);
  }

  static TvSolver solver(List<Exposure> frames, SceneModel model, double smoothing) {
    TvSolver solver = new TvSolver(model.dataTerms(frames));
    solver.setPenalty(
        smoothing * weight(model), THRESHOLD * model.gradient(), CORNER * model.gradient());
    return solver;
  }

  /**
   * Restores one image from all the frames.
   *
   * @param smoothing multiplies the automatic weight
   * @param iterations null to stop on convergence
   */
  public static Restoration restore(
      List<Exposure> frames,
      SceneModel model,
      double smoothing,
      @Nullable Integer iterations,
      Progress progress) {
    TvSolver solver = solver(frames, model, smoothing);
    Region visible = Region.of(frames.get(0).data().shape());
    Convergence convergence = new Convergence();
    int limit = iterations != null ? iterations : MOST_ITERATIONS;
    for (int done = 0;
        done < limit && (iterations != null || !convergence.isBelow(TOLERANCE));
        done++) {
      solver.step();
      convergence.record(solver.scene().channel(0), visible);
      progress.report((done + 1.0) / limit);
    }
    return new Restoration(solver.image().map(model.range()::restore), convergence.changes());
  }
}
