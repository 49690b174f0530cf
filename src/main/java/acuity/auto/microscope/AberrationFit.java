package acuity.auto.microscope;

import acuity.core.image.Border;
import acuity.core.image.BrightWindow;
import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.core.operator.Separable;
import acuity.core.task.Parallel;
import acuity.core.task.Progress;
import acuity.model.optics.Aberrations;
import acuity.model.optics.Microscope;
import acuity.model.optics.Voxel;
import acuity.model.restore.Ground;
import acuity.model.restore.PhotonSearch;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.math3.exception.MathIllegalStateException;
import org.apache.commons.math3.optim.InitialGuess;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.SimpleBounds;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.nonlinear.scalar.ObjectiveFunction;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.BOBYQAOptimizer;

/**
 * Reads a lens's aberrations from the specimen. A scene cannot be negative, so no scene explains
 * the data through a PSF that throws light where there is none. Each trial restores a small bright
 * block, and the aberrations that best predict its held-out pixels win. The pixels that were fitted
 * would favour the sharpest PSF, which fits their noise.
 */
final class AberrationFit {
  /** Fewer slices do not show both sides of the focus. */
  private static final int LEAST_SLICES = 7;

  private static final int LEAST_SIDE = 24;
  private static final int SIDE = 64;
  private static final int SLICES = 32;

  /** With fewer, what has not converged favours the sharper PSF, and the terms come out small. */
  private static final int ITERATIONS = 60;

  /** The block's pixels may be so many times Nyquist's, since the haze tells most. */
  private static final double COARSEST = 1.4;

  private static final double FIRST_STEP = 0.06;
  private static final double LAST_STEP = 0.01;
  private static final double LARGEST_TERM = 0.4;
  private static final int MOST_TRIALS = 36;

  /** The share of the misfit that aberrations must remove: more than the block's borders cause. */
  private static final double LEAST_GAIN = 0.005;

  /** Over the voxels of the block, this bounds the share that five terms remove by chance. */
  private static final double CHANCE_VOXELS = 1000;

  /**
   * What the data showed.
   *
   * @param gain the share of the ideal PSF's misfit that the aberrations remove
   */
  record Found(Aberrations aberrations, double gain) {
    static final Found IDEAL = new Found(Aberrations.NONE, 0);
  }

  private final Microscope optics;
  private final Voxel voxel;
  private final Raster block;
  private final Ground ground;
  private final Shape psfShape;
  private final Map<Aberrations, Double> misfits = new LinkedHashMap<>();

  private AberrationFit(Raster volume, Microscope optics, Voxel fine) {
    this.optics = optics;
    // Binning what is finer than the optics lets the block hold more of the specimen.
    double spare = COARSEST * optics.nyquistPixel() / Math.max(fine.width(), fine.height());
    int bin = (int) Math.max(1, Math.min(spare, (double) volume.shape().shortSide() / LEAST_SIDE));
    voxel = new Voxel(bin * fine.width(), bin * fine.height(), fine.depth());
    Raster part =
        Border.ZERO.crop(
            volume, BrightWindow.of(volume, new Shape(bin * SIDE, bin * SIDE, SLICES)));
    block =
        bin == 1
            ? part
            : Raster.stack(Parallel.map(part.depth(), z -> Separable.bin(part.plane(z), bin)));
    ground = Ground.of(block);
    psfShape = new Instrument(List.of(optics), voxel).psfShape(block.shape());
  }

  /** Whether a stack is large enough to show aberrations. */
  static boolean suits(Shape stack) {
    return stack.depth() >= LEAST_SLICES && stack.shortSide() >= LEAST_SIDE;
  }

  /** The aberrations, or none if the data do not speak against the ideal PSF. */
  static Found of(Raster volume, Microscope optics, Voxel voxel, Progress progress) {
    return new AberrationFit(volume, optics, voxel).search(progress);
  }

  private Found search(Progress progress) {
    double ideal = misfits.computeIfAbsent(Aberrations.NONE, this::misfit);
    if (!(ideal > 0 && Double.isFinite(ideal))) {
      return Found.IDEAL;
    }
    int terms = Aberrations.NONE.terms().length;
    double[] low = new double[terms];
    double[] high = new double[terms];
    Arrays.fill(low, -LARGEST_TERM);
    Arrays.fill(high, LARGEST_TERM);
    try {
      new BOBYQAOptimizer(2 * terms + 1, FIRST_STEP, LAST_STEP)
          .optimize(
              new ObjectiveFunction(
                  trial -> {
                    progress.report((double) misfits.size() / (MOST_TRIALS + 1));
                    return Math.log(
                        misfits.computeIfAbsent(Aberrations.of(trial), this::misfit) / ideal);
                  }),
              GoalType.MINIMIZE,
              new InitialGuess(new double[terms]),
              new SimpleBounds(low, high),
              new MaxEval(MOST_TRIALS));
    } catch (MathIllegalStateException e) {
      // The trials are used up, or the misfit is flat. The best trial stands.
    }
    Map.Entry<Aberrations, Double> best =
        Collections.min(misfits.entrySet(), Map.Entry.comparingByValue());
    double gain = 1 - best.getValue() / ideal;
    return gain > LEAST_GAIN + CHANCE_VOXELS / block.shape().count()
        ? new Found(best.getKey(), gain)
        : Found.IDEAL;
  }

  private double misfit(Aberrations trial) {
    return PhotonSearch.leastMisfit(block, optics.psf(psfShape, voxel, trial), ground, ITERATIONS);
  }
}
