package acuity.model.restore;

import acuity.core.image.Raster;
import acuity.core.task.Progress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Runs a {@link PhotonFit} for as long, and with as much smoothing, as best predicts pixels that it
 * has not seen.
 */
public final class PhotonSearch {
  private static final int LEAST_ITERATIONS = 10;
  private static final int MOST_ITERATIONS = 200;

  /** The misfit must fall by this share over the last fifth of the iterations. */
  private static final double LEAST_GAIN = 3e-4;

  /** Where the noise allows more iterations than these, positivity is all the prior they need. */
  private static final int FEW_ITERATIONS = 50;

  private static final double[] SMOOTHINGS = {0.3, 1};

  /** How a fit is run. See {@link PhotonFit#restart} for the smoothing. */
  public record Plan(int iterations, double smoothing) {
    /** Runs the fit from its start. */
    public void run(PhotonFit fit, Progress progress) {
      fit.restart(smoothing);
      for (int done = 1; done <= iterations; done++) {
        fit.iterate();
        progress.report((double) done / iterations);
      }
    }
  }

  /**
   * What the search must respect.
   *
   * @param iterations the plan's; null to find them
   * @param least the least smoothing to try
   * @param factor how many times smoother than the best the plan should be
   */
  public record Wishes(@Nullable Integer iterations, double least, double factor) {}

  private record Trial(Plan plan, double misfit) {}

  private final HeldOut heldOut;
  private final double[] hidden;
  private final double[] weights;
  private final double zero;
  private final PhotonFit fit;
  private final int most;
  private final boolean detailOnly;

  private PhotonSearch(
      List<Raster> frames, List<Raster> psfs, Ground sky, int most, boolean detailOnly) {
    this.detailOnly = detailOnly;
    this.most = most;
    heldOut = new HeldOut(frames.get(0));
    hidden = heldOut.of(frames.get(0));
    zero = sky.zero();
    // Weighted by the variance, a wide sky would outvote the sources; unweighted, the few brightest
    // would decide alone. The deviation lies between.
    weights = heldOut.of(Ground.smoothed(frames.get(0)));
    double least = Math.max(sky.level() - zero, Math.max(sky.noise().gain(), Double.MIN_NORMAL));
    Arrays.setAll(weights, i -> 1 / Math.sqrt(Math.max(least, weights[i] - zero)));
    List<Raster> rest = new ArrayList<>(frames);
    rest.set(0, heldOut.rest());
    fit = new PhotonFit(rest, psfs, sky);
  }

  /** The plan for frames of one scene, as the first one's {@link HeldOut} pixels judge it. */
  public static Plan plan(
      List<Raster> frames, List<Raster> psfs, Ground sky, Wishes wishes, Progress progress) {
    int most = wishes.iterations() == null ? MOST_ITERATIONS : FEW_ITERATIONS + LEAST_ITERATIONS;
    // An inexact PSF leaves smooth errors in the haze, which go on falling long after the noise has
    // taken over. So only the detail counts.
    Plan found = new PhotonSearch(frames, psfs, sky, most, true).best(wishes.least(), progress);
    return new Plan(
        Objects.requireNonNullElse(wishes.iterations(), found.iterations()),
        wishes.factor() * found.smoothing() + Math.max(0, wishes.factor() - 1) * SMOOTHINGS[0]);
  }

  /**
   * How badly a PSF predicts the held-out pixels, haze and all, at the best of so many iterations.
   */
  public static double leastMisfit(Raster frame, Raster psf, Ground sky, int iterations) {
    return new PhotonSearch(List.of(frame), List.of(psf), sky, iterations, false)
        .attempt(0, Progress.NONE)
        .misfit();
  }

  private Plan best(double least, Progress progress) {
    Trial best = attempt(least, progress.part(0, 0.7));
    int rivals = best.plan().iterations() < FEW_ITERATIONS ? SMOOTHINGS.length : 0;
    for (int i = 0; i < rivals; i++) {
      Trial rival = attempt(least + SMOOTHINGS[i], progress.part(0.7, 1).step(i, rivals));
      if (!(rival.misfit() < best.misfit())) {
        break;
      }
      best = rival;
    }
    return best.plan();
  }

  private Trial attempt(double smoothing, Progress progress) {
    fit.restart(smoothing);
    List<Double> misfits = new ArrayList<>();
    int done = 0;
    while (done < LEAST_ITERATIONS
        || (done < most
            && misfits.get(done - 1) < (1 - LEAST_GAIN) * misfits.get(done * 4 / 5 - 3))) {
      fit.iterate(counts -> misfits.add(misfit(heldOut.of(counts))));
      done++;
      progress.report((double) done / most);
    }
    double least = Collections.min(misfits);
    return new Trial(new Plan(misfits.indexOf(least) + 1, smoothing), least);
  }

  private double misfit(double[] predicted) {
    double[] errors = new double[hidden.length];
    Arrays.setAll(errors, i -> Math.max(0, hidden[i] - zero) - predicted[i]);
    if (detailOnly) {
      heldOut.centre(errors);
    }
    double sum = 0;
    for (int i = 0; i < errors.length; i++) {
      sum += errors[i] * errors[i] * weights[i];
    }
    return sum;
  }
}
