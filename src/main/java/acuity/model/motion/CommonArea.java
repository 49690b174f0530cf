package acuity.model.motion;

import acuity.core.image.Region;
import acuity.core.image.Shape;
import acuity.core.operator.Homography;
import acuity.core.operator.Mapping;
import java.util.List;
import java.util.Optional;

/** The part of the reference that every frame covers. */
public final class CommonArea {
  private static final int POINTS_ON_A_SIDE = 32;

  private CommonArea() {}

  /** A large box inside all frames, found by trimming whichever side lies most outside. */
  public static Optional<Region> of(List<? extends Mapping> maps, Shape shape) {
    int[] box = {0, 0, shape.width() - 1, shape.height() - 1};
    for (Mapping map : maps) {
      for (int side = worstSide(box, map, shape); side >= 0; side = worstSide(box, map, shape)) {
        box[side] += side < 2 ? 1 : -1;
        if (box[0] > box[2] || box[1] > box[3]) {
          return Optional.empty();
        }
      }
    }
    return Optional.of(new Region(box[0], box[1], box[2] - box[0] + 1, box[3] - box[1] + 1));
  }

  /** Left, top, right or bottom as 0 to 3, or -1 if the box is covered. */
  private static int worstSide(int[] box, Mapping map, Shape shape) {
    int worst = -1;
    double worstGain = Double.NEGATIVE_INFINITY;
    double now = excess(box, map, shape);
    for (int side = 0; side < 4 && now > 0; side++) {
      int[] trimmed = box.clone();
      trimmed[side] += side < 2 ? 1 : -1;
      int length = side % 2 == 0 ? box[3] - box[1] : box[2] - box[0];
      double gain = (now - excess(trimmed, map, shape)) / (length + 1);
      if (gain > worstGain) {
        worstGain = gain;
        worst = side;
      }
    }
    return worst;
  }

  /** How far points on the sides of a box lie outside a frame, in total. */
  private static double excess(int[] box, Mapping map, Shape shape) {
    // A homography keeps sides straight, so their ends tell all.
    int steps = map instanceof Homography ? 1 : POINTS_ON_A_SIDE;
    double sum = 0;
    for (int point = 0; point < 4 * steps; point++) {
      int side = point / steps;
      double along = (double) (point % steps) / steps;
      double[] shares = {along, 1, 1 - along, 0};
      double x = box[0] + shares[side] * (box[2] - box[0]);
      double y = box[1] + shares[(side + 3) % 4] * (box[3] - box[1]);
      sum += Math.max(0, Math.abs(2 * map.x(x, y) + 1 - shape.width()) - shape.width());
      sum += Math.max(0, Math.abs(2 * map.y(x, y) + 1 - shape.height()) - shape.height());
    }
    return sum;
  }
}
