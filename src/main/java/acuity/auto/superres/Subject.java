package acuity.auto.superres;

import acuity.core.image.Binomial;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Region;
import acuity.core.image.Rows;
import acuity.core.image.Statistics;
import acuity.model.noise.NoiseLevel;
import java.util.Arrays;

/** Finds the part of a frame that shows something: all of a photograph, but not a planet's sky. */
final class Subject {
  private static final int SMOOTHINGS = 3;

  /** The share of white noise that the smoothing leaves. */
  private static final double NOISE_LEFT = 0.23;

  /** The sky varies by less than so many times its noise, even if that is not white. */
  private static final double SIGNIFICANT = 10;

  /** This share of the contrast may lie beyond each side, as hot pixels do. */
  private static final double STRAY = 0.02;

  private static final int LEAST_SIDE = 48;

  private Subject() {}

  /** Twice the extent of what stands out from the rest; the whole frame if nothing does. */
  static Region of(Raster frame) {
    double noise = NOISE_LEFT * NoiseLevel.of(frame);
    Raster smooth = Binomial.smoothed(frame, SMOOTHINGS);
    Pointwise.rescale(smooth, 1, -Statistics.quantile(smooth, 0.5));
    double sky = SIGNIFICANT * noise;
    float[] columns = new float[frame.width()];
    float[] rows = new float[frame.height()];
    for (int y = 0; y < rows.length; y++) {
      float[] excess = smooth.row(y);
      for (int x = 0; x < excess.length; x++) {
        excess[x] = Math.max(0, Math.abs(excess[x]) - (float) sky);
      }
      Rows.addScaled(columns, 1, excess);
      rows[y] = (float) Rows.sum(excess);
    }
    int[] across = span(columns);
    int[] down = span(rows);
    return new Region(across[0], down[0], across[1], down[1]);
  }

  /** The start and the length along one axis. */
  private static int[] span(float[] masses) {
    double[] sums = new double[masses.length];
    for (int i = 0; i < sums.length; i++) {
      sums[i] = masses[i] + (i > 0 ? sums[i - 1] : 0);
    }
    double total = sums[sums.length - 1];
    int first = (int) Arrays.stream(sums).filter(sum -> sum < STRAY * total).count();
    int end = (int) Arrays.stream(sums).filter(sum -> sum <= (1 - STRAY) * total).count();
    int length = Math.min(sums.length, Math.max(LEAST_SIDE, 2 * (end - first)));
    return new int[] {
      Math.max(0, Math.min(sums.length - length, (first + end - length) / 2)), length
    };
  }
}
