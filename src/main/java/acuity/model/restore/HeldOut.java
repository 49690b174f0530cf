package acuity.model.restore;

import acuity.core.image.Raster;
import acuity.core.image.Saturation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/**
 * Pixels that are hidden from a fit, so that they can judge it. They lie in short runs along the
 * rows, because a scanner smears its noise that way, and a neighbour would give the noise away.
 */
final class HeldOut {
  private static final int RUN = 8;
  private static final int ENOUGH_PIXELS = 30_000;
  private static final double MOST_SHARE = 0.06;

  private record Pixel(int x, int row, int run) {}

  private final Raster data;
  private final List<Pixel> pixels = new ArrayList<>();

  /** Picks the same places in all images of one shape, less those that are missing or clipped. */
  HeldOut(Raster data) {
    this.data = data;
    double share = Math.min(MOST_SHARE, (double) ENOUGH_PIXELS / data.shape().count());
    float ceiling = Saturation.level(data);
    Random random = new Random(1);
    for (int row = 0; row < data.shape().rows(); row++) {
      for (int from = -random.nextInt(RUN); from < data.width(); from += RUN) {
        int run = pixels.size();
        int to = random.nextDouble() < share ? Math.min(data.width(), from + RUN) : 0;
        for (int x = Math.max(0, from); x < to; x++) {
          if (Float.isFinite(data.get(x, row)) && data.get(x, row) < ceiling) {
            pixels.add(new Pixel(x, row, run));
          }
        }
      }
    }
  }

  /** A copy of the data in which these pixels are missing. */
  Raster rest() {
    Raster rest = data.copy();
    pixels.forEach(pixel -> rest.set(pixel.x(), pixel.row(), Double.NaN));
    return rest;
  }

  /** Takes the mean of each run off the values of its pixels. */
  void centre(double[] values) {
    int from = 0;
    for (int to = 1; to <= values.length; to++) {
      if (to == values.length || pixels.get(to).run() != pixels.get(from).run()) {
        double mean = Arrays.stream(values, from, to).average().orElseThrow();
        for (; from < to; from++) {
          values[from] -= mean;
        }
      }
    }
  }

  /** The values of an image at these pixels. */
  double[] of(Raster image) {
    double[] values = new double[pixels.size()];
    Arrays.setAll(values, i -> image.get(pixels.get(i).x(), pixels.get(i).row()));
    return values;
  }
}
