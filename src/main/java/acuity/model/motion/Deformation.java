package acuity.model.motion;

import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.core.operator.Homography;
import acuity.core.operator.Mapping;

/**
 * A smooth map from the reference's pixels to where their content lies in a frame. Its nodes are
 * the pixels of a small image that covers the reference's area. It is linear between and beyond
 * them, so it holds an affine map exactly.
 *
 * @param dx how far right of each node the content lies, in the frame's pixels
 * @param dy how far below it
 */
public record Deformation(Raster dx, Raster dy, Shape frame) implements Mapping {
  private static final int INVERSION_STEPS = 12;

  /** Any map, sampled at some nodes. */
  public static Deformation of(Mapping map, Shape nodes, Shape frame) {
    Raster dx = new Raster(nodes);
    Raster dy = new Raster(nodes);
    for (int j = 0; j < nodes.height(); j++) {
      double y = (j + 0.5) * frame.height() / nodes.height() - 0.5;
      for (int i = 0; i < nodes.width(); i++) {
        double x = (i + 0.5) * frame.width() / nodes.width() - 0.5;
        dx.set(i, j, map.x(x, y) - x);
        dy.set(i, j, map.y(x, y) - y);
      }
    }
    return new Deformation(dx, dy, frame);
  }

  @Override
  public double x(double x, double y) {
    return x + read(dx, x, y);
  }

  @Override
  public double y(double x, double y) {
    return y + read(dy, x, y);
  }

  /** The shift that moves the centre as this map does. */
  public Homography shiftOfCentre() {
    double x = (frame.width() - 1) / 2.0;
    double y = (frame.height() - 1) / 2.0;
    return Homography.translation(read(dx, x, y), read(dy, x, y));
  }

  /** The map that undoes this one, if it does not fold. */
  Deformation inverse() {
    Deformation back = new Deformation(new Raster(dx.shape()), new Raster(dx.shape()), frame);
    for (int step = 0; step < INVERSION_STEPS; step++) {
      Deformation miss = of(back.andThen(this), dx.shape(), frame);
      Pointwise.addScaled(back.dx, -0.7, miss.dx);
      Pointwise.addScaled(back.dy, -0.7, miss.dy);
    }
    return back;
  }

  private double read(Raster nodes, double x, double y) {
    double u = (x + 0.5) * nodes.width() / frame.width() - 0.5;
    double v = (y + 0.5) * nodes.height() / frame.height() - 0.5;
    int left = Math.max(0, Math.min(nodes.width() - 2, (int) u));
    int top = Math.max(0, Math.min(nodes.height() - 2, (int) v));
    int right = Math.min(left + 1, nodes.width() - 1);
    float[] above = nodes.row(top);
    float[] below = nodes.row(Math.min(top + 1, nodes.height() - 1));
    double upper = above[left] + (u - left) * (above[right] - above[left]);
    double lower = below[left] + (u - left) * (below[right] - below[left]);
    return upper + (v - top) * (lower - upper);
  }
}
