package acuity.model.air;

import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.core.operator.Interpolation;
import acuity.core.operator.Mapping;
import acuity.core.operator.Separable;
import acuity.core.operator.Warp;
import acuity.core.solver.ScatteredSamples;
import acuity.core.task.LazyList;
import acuity.model.motion.Flow;
import java.util.List;

/** Where the content of each pixel lies in another image, as a displacement along each axis. */
record Ripple(Raster dx, Raster dy) implements Mapping {
  /** The air's displacements are smooth over this many nodes of a flow. */
  private static final double SMOOTHING = 0.7;

  /** From a frame to the image that it was matched with. */
  static Ripple of(Flow flow, Shape frame) {
    Separable enlargement =
        Interpolation.BILINEAR.between(
            flow.axes().get(0).shape(), frame, i -> (i + 0.5) / flow.spacing() - 0.5);
    List<Raster> axes =
        LazyList.map(flow.axes(), axis -> enlargement.apply(Separable.smooth(axis, SMOOTHING)));
    return new Ripple(axes.get(0), axes.get(1));
  }

  @Override
  public double x(double x, double y) {
    return x + dx.get((int) x, (int) y);
  }

  @Override
  public double y(double x, double y) {
    return y + dy.get((int) x, (int) y);
  }

  /** The way back, exact to the second order in the field's slope. */
  Ripple inverse() {
    Ripple back = new Ripple(new Raster(dx.shape()), new Raster(dx.shape()));
    float[] xs = new float[dx.width()];
    float[] ys = new float[dx.width()];
    for (int y = 0; y < dx.height(); y++) {
      for (int x = 0; x < xs.length; x++) {
        xs[x] = x - dx.get(x, y);
        ys[x] = y - dy.get(x, y);
      }
      ScatteredSamples.read(dx, xs, ys, back.dx.row(y));
      ScatteredSamples.read(dy, xs, ys, back.dy.row(y));
    }
    Pointwise.scale(back.dx, -1);
    Pointwise.scale(back.dy, -1);
    return back;
  }

  /** Reads the other image, with NaN where it has no data. */
  Raster read(Raster other) {
    return Warp.resample(other, this, Interpolation.B_SPLINE);
  }
}
