package acuity.model.air;

import acuity.core.image.Raster;
import acuity.core.task.Parallel;
import acuity.core.task.Progress;
import acuity.model.noise.NoiseLevel;
import java.util.List;

/** A quick fit of speckle patterns to a few nearly aligned frames with gaps. */
public final class SpeckleTrial {
  private static final int ROUNDS = 16;
  private static final int SIDE = 65;

  /** The side of a PSF over the width of the seeing. */
  private static final double REACH = 3.5;

  private static final int LEAST_SIDE = 33;

  private final List<Raster> frames;
  private final SpeckleFit fit;
  private final int side;

  public SpeckleTrial(List<Raster> frames) {
    this.frames = frames;
    int room = Math.min(SIDE, frames.get(0).shape().shortSide() / 2) | 1;
    fit = new SpeckleFit(frames, room, 1, ROUNDS, Progress.NONE);
    side = Math.max(LEAST_SIDE, (int) (REACH * fit.seeing().width()));
  }

  /** The side that the PSFs need. */
  public int side() {
    return side;
  }

  /** Each frame, also where it is missing. */
  public List<Raster> predicted() {
    return Parallel.map(frames.size(), fit::predicted);
  }

  /** The variance that the fit leaves, over that of the noise in the finest detail; 1 or more. */
  public double misfit() {
    double noise =
        frames.stream()
            .mapToDouble(f -> Math.pow(NoiseLevel.average(f), 2))
            .average()
            .orElseThrow();
    return Math.max(1, fit.misfit() / (noise + Float.MIN_NORMAL));
  }

  /** Keeps each PSF to its crests from here on, as that of a shake is, and fits again. */
  public SpeckleTrial thinned() {
    fit.thin();
    return this;
  }
}
