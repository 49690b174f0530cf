package acuity.model.frames;

import acuity.core.image.Binomial;
import acuity.core.image.Missing;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Statistics;
import acuity.core.task.Parallel;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Chooses the sharpest frames. */
public final class Selection {
  private Selection() {}

  /**
   * The positions of the sharpest share of the frames, in their order.
   *
   * @param greys may be lazy, and are not held in memory
   * @param reference the position of a frame that is always among them
   */
  public static List<Integer> sharpest(List<Raster> greys, int reference, double share) {
    int count = (int) Math.max(1, Math.ceil(share * greys.size() - 1e-9));
    List<Integer> all = IntStream.range(0, greys.size()).boxed().toList();
    if (count >= greys.size()) {
      return all;
    }
    List<Double> scores =
        Parallel.map(
            greys.size(), k -> k == reference ? Double.POSITIVE_INFINITY : sharpness(greys.get(k)));
    return all.stream()
        .sorted(Comparator.comparing(scores::get).reversed())
        .limit(count)
        .sorted()
        .toList();
  }

  /** The strength of a middle band of frequencies, where there is little noise and no aliasing. */
  private static double sharpness(Raster grey) {
    Raster smooth = Binomial.smoothed(Missing.filled(grey), 2);
    return Statistics.rms(Pointwise.difference(smooth, Binomial.smoothed(smooth, 1)));
  }
}
