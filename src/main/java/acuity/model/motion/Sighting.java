package acuity.model.motion;

import acuity.core.image.Border;
import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.core.image.Statistics;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * The most probable place of a frame, by Bayes' rule from its correlation with a template.
 *
 * @param related the chance that the frame shows the template's scene at all
 * @param chance the chance that it does so at this place
 */
record Sighting(Pose pose, double related, double chance) {
  /** The highest of a surface's false peaks has about this many deviations. */
  private static final double HIGHEST_FALSE = 3.5;

  /** Lower peaks, in deviations, are no evidence. */
  private static final double LEAST_HEIGHT = 1.5;

  /** The factor by which a free contrast and the heavy tails of chance overstate the evidence. */
  private static final double OVERSTATED = 30;

  /** The half width of a peak of landmarks, in their pixels. */
  private static final double LOBE = 1.5;

  private record Summit(Pose pose, double height) {}

  boolean isRelated() {
    return related > 0.5;
  }

  /**
   * Weighs the peaks of a periodic correlation surface. Only one of them can be true, so the second
   * shows what chance can do: a lone cell that fits many others is no evidence for any.
   *
   * @param frame the shape of what was correlated, without padding
   * @param prior the probability of a shift, for each pixel
   * @param fallback where a frame without evidence is put
   * @param share the chance that the frame is related, before it is seen
   */
  static Sighting of(
      Raster surface, Shape frame, ToDoubleFunction<Pose> prior, Pose fallback, double share) {
    double deviation = Statistics.norm(surface) / Math.sqrt((double) frame.count());
    List<Summit> summits = summits(surface, LEAST_HEIGHT * deviation);
    if (summits.size() > 1) {
      deviation = Math.max(deviation, summits.get(1).height / HIGHEST_FALSE);
    }
    int axes = surface.depth() > 1 ? 3 : 2;
    Pose best = fallback;
    double most = 0;
    double all = 0;
    for (Summit summit : summits) {
      double z = Math.max(1, Math.min(30, summit.height / deviation));
      double width = Math.pow(Math.sqrt(2 * Math.PI) * LOBE / z, axes);
      Pose pose = nearest(summit.pose, fallback, surface.shape());
      double mass = Math.min(1, prior.applyAsDouble(pose) * width) * Math.exp(z * z / 2);
      all += mass;
      if (mass > most) {
        most = mass;
        best = pose;
      }
    }
    double unrelated = OVERSTATED * (1 - share) / share;
    double total = all + unrelated;
    return new Sighting(all > unrelated ? best : fallback, all / total, most / total);
  }

  /** Of the shifts that a periodic surface cannot tell apart, the nearest to another. */
  private static Pose nearest(Pose shift, Pose to, Shape period) {
    Pose step = to.inverse().then(shift);
    return to.then(
        Pose.shift(
            Math.IEEEremainder(step.map().x0(), period.width()),
            Math.IEEEremainder(step.map().y0(), period.height()),
            Math.IEEEremainder(step.dz(), period.depth())));
  }

  /** The local maxima above a height, the highest first. */
  private static List<Summit> summits(Raster surface, double least) {
    List<Summit> summits = new ArrayList<>();
    for (int r = 0; r < surface.shape().rows(); r++) {
      float[] row = surface.row(r);
      for (int x = 0; x < row.length; x++) {
        if (row[x] > least && isSummit(surface, x, r % surface.height(), r / surface.height())) {
          summits.add(summit(surface, x, r % surface.height(), r / surface.height()));
        }
      }
    }
    summits.sort(Comparator.comparingDouble(summit -> -summit.height));
    return summits;
  }

  private static boolean isSummit(Raster surface, int x, int y, int z) {
    float height = at(surface, x, y, z);
    for (int i = 0; i < (surface.depth() > 1 ? 27 : 9); i++) {
      if (at(surface, x + i % 3 - 1, y + i / 3 % 3 - 1, z + (i / 9 + 1) % 3 - 1) > height) {
        return false;
      }
    }
    return true;
  }

  private static Summit summit(Raster surface, int x, int y, int z) {
    float top = at(surface, x, y, z);
    return new Summit(
        Pose.shift(
            x + vertex(at(surface, x - 1, y, z), top, at(surface, x + 1, y, z)),
            y + vertex(at(surface, x, y - 1, z), top, at(surface, x, y + 1, z)),
            z + vertex(at(surface, x, y, z - 1), top, at(surface, x, y, z + 1))),
        top);
  }

  private static double vertex(double before, double top, double after) {
    double bend = 2 * top - before - after;
    return bend > 0 ? (after - before) / (2 * bend) : 0;
  }

  private static float at(Raster surface, int x, int y, int z) {
    return surface
        .row(Border.PERIODIC.index(y, surface.height()), Border.PERIODIC.index(z, surface.depth()))[
        Border.PERIODIC.index(x, surface.width())];
  }
}
