package acuity.method.superres;

import acuity.core.image.Missing;
import acuity.core.image.Raster;
import acuity.core.image.Region;
import acuity.core.image.Rows;
import acuity.core.operator.Homography;
import acuity.core.operator.Separable;

/**
 * Finds the motion that a frame has beyond its global map, by the combined local and global flow of
 * Bruhn, Weickert and Schnörr (Int. J. Computer Vision 61, 2005), from coarse to fine.
 *
 * <p>Departures: the data term has Student's form, so that its scale follows the local residual and
 * occlusions drop out; and the finest level reads the template, so that aliasing does not bias it.
 */
final class LocalMotion {
  private static final int SMALLEST_LEVEL = 12;
  private static final int WARPS = 3;

  private final Burst burst;
  private final Template template;
  private final Raster image;
  private final double noise;
  private final int spacing;

  /** Predicts a row of a frame, displaced by a flow, and its gradient. NaN marks unknown pixels. */
  @FunctionalInterface
  private interface Predictor {
    void predict(Flow flow, int y, float[] values, float[] dx, float[] dy);
  }

  LocalMotion(Burst burst, Template template, double noise, int spacing) {
    this.burst = burst;
    this.template = template;
    image = Template.grey(template.image());
    this.noise = noise;
    this.spacing = spacing;
  }

  /** The view with a new flow, or with a better one if it has one. */
  View fit(View view) {
    if (view.index() == burst.referenceIndex()) {
      return view;
    }
    Raster frame = burst.grey(view);
    Flow flow = view.flow();
    if (flow == null) {
      Raster expected = new Raster(frame.shape());
      float[] unused = new float[frame.width()];
      Flow still = Flow.zero(frame.shape(), spacing);
      for (int y = 0; y < frame.height(); y++) {
        fromTemplate(view.withFlow(still), y, expected.row(y), unused, unused);
      }
      flow = fromCoarse(frame, Missing.filled(expected));
    }
    improve(flow, frame, (field, y, v, dx, dy) -> fromTemplate(view.withFlow(field), y, v, dx, dy));
    return view.withFlow(flow);
  }

  /** The flow that the half-size copies of two images give. */
  private Flow fromCoarse(Raster frame, Raster expected) {
    if (Math.min(frame.width(), frame.height()) < 2 * SMALLEST_LEVEL) {
      return Flow.zero(frame.shape(), spacing);
    }
    Raster small = Separable.bin(Binomial.smoothed(frame, 1), 2);
    Raster target = Separable.bin(Binomial.smoothed(expected, 1), 2);
    Flow flow = fromCoarse(small, target);
    improve(flow, small, (field, y, v, dx, dy) -> fromImage(target, field, y, v, dx, dy));
    return flow.doubled(frame.shape());
  }

  private void fromTemplate(View view, int y, float[] values, float[] dx, float[] dy) {
    float[] xs = new float[values.length];
    float[] ys = new float[values.length];
    view.locate(0, y, template.grid(), xs, ys);
    Slopes.read(image, xs, ys, values, dx, dy);
    Homography map = view.toReference();
    Region inside = template.grid().inside();
    for (int x = 0; x < values.length; x++) {
      // The flow moves the frame's pixels, whose axes the map may turn.
      float along = (float) (map.xx() * dx[x] + map.yx() * dy[x]);
      dy[x] = (float) (map.xy() * dx[x] + map.yy() * dy[x]);
      dx[x] = along;
      values[x] = Slopes.within(inside, xs[x], ys[x]) ? values[x] : Float.NaN;
    }
  }

  private static void fromImage(
      Raster target, Flow flow, int y, float[] values, float[] dx, float[] dy) {
    float[] xs = new float[values.length];
    float[] ys = new float[values.length];
    for (int x = 0; x < xs.length; x++) {
      xs[x] = x;
      ys[x] = y;
    }
    flow.displace(xs, ys);
    Slopes.read(target, xs, ys, 0.75f, 1, values, dx, dy);
    Region inside = Region.of(target.shape());
    for (int x = 0; x < xs.length; x++) {
      values[x] = Slopes.within(inside, xs[x], ys[x]) ? values[x] : Float.NaN;
    }
  }

  private void improve(Flow flow, Raster frame, Predictor predictor) {
    float[] residual = new float[frame.width()];
    float[] dx = new float[frame.width()];
    float[] dy = new float[frame.width()];
    boolean fine = frame.width() == burst.shape().width();
    FlowEquations equations = new FlowEquations(flow, noise, fine ? 10 : 1, fine ? 0.05 : 0.2);
    for (int warp = 0; warp < (fine ? WARPS : 5); warp++) {
      equations.clear();
      for (int y = 0; y < frame.height(); y++) {
        predictor.predict(flow, y, residual, dx, dy);
        Rows.subtract(residual, frame.row(y), residual);
        equations.add(y, residual, dx, dy);
      }
      equations.solve();
    }
  }
}
