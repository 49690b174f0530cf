package acuity.model.motion;

import acuity.core.image.Binomial;
import acuity.core.image.Missing;
import acuity.core.image.Raster;
import acuity.core.image.Region;
import acuity.core.image.Rows;
import acuity.core.operator.Homography;
import acuity.core.operator.Interpolation;
import acuity.core.operator.Separable;

/**
 * Finds the motion that a frame has beyond its global map, by the combined local and global flow of
 * Bruhn, Weickert and Schnörr (Int. J. Computer Vision 61, 2005), from coarse to fine.
 *
 * <p>Departures: the data term has Student's form, so that its scale follows the local residual and
 * occlusions drop out; and the coarse levels are less stiff, so that objects can break away from
 * their ground.
 */
public final class LocalMotion {
  private static final int SMALLEST_LEVEL = 12;
  private static final FlowEquations.Level COARSE = new FlowEquations.Level(1, 0.2f, 5);
  private static final FlowEquations.Level FINEST = new FlowEquations.Level(5, 0.05f, 3);

  /** Above so many pixels in all frames, the fields are coarser, since all of them are kept. */
  private static final double MANY_PIXELS = 6e7;

  /** The reference is enlarged so much, since reading between its pixels would blur it. */
  private static final int FINENESS = 2;

  private final Target reference;
  private final double noise;
  private final int spacing;

  /** An image that frames are matched with, and the map from its original pixels to its own. */
  private record Target(Slopes slopes, Homography toGrid) {
    /** A row of a frame that has this motion, and its gradient. NaN marks unknown pixels. */
    void predict(Motion motion, int y, float[] values, float[] dx, float[] dy) {
      float[] xs = new float[values.length];
      float[] ys = new float[values.length];
      motion.locate(0, y, toGrid, xs, ys);
      slopes.read(xs, ys, values, dx, dy);
      Homography map = motion.map().inverse();
      Region inside = Region.of(slopes.image().shape());
      for (int x = 0; x < values.length; x++) {
        // The flow moves the frame's pixels, whose axes the map may turn.
        float along = (float) (map.xx() * dx[x] + map.yx() * dy[x]);
        dy[x] = (float) (map.xy() * dx[x] + map.yy() * dy[x]);
        dx[x] = along;
        values[x] = inside.covers(xs[x], ys[x]) ? values[x] : Float.NaN;
      }
    }
  }

  /**
   * Prepares a reference without gaps. Threads may share the result.
   *
   * @param noise the deviation in one frame
   * @param frames how many fields will be kept
   */
  public LocalMotion(Raster reference, double noise, int frames) {
    this(frames * (double) reference.shape().count() > MANY_PIXELS ? 6 : 2, reference, noise);
  }

  /** The same for a smooth motion, whose field needs a node only every so many pixels. */
  public static LocalMotion withSpacing(Raster reference, double noise, int spacing) {
    return new LocalMotion(spacing, reference, noise);
  }

  private LocalMotion(int spacing, Raster reference, double noise) {
    Raster fine = Interpolation.BICUBIC.enlarge(reference, FINENESS);
    this.reference = new Target(new Slopes(fine, 0.5f, FINENESS), Homography.enlargement(FINENESS));
    this.noise = noise;
    this.spacing = spacing;
  }

  /** The motion of a frame that has the reference's brightness, given its global map. */
  public Motion fit(Raster frame, Homography map) {
    Raster expected = new Raster(frame.shape());
    float[] unused = new float[frame.width()];
    for (int y = 0; y < frame.height(); y++) {
      reference.predict(new Motion(map, null), y, expected.row(y), unused, unused);
    }
    Flow flow = fromCoarse(frame, Missing.filled(expected));
    improve(flow, map, frame, reference, FINEST);
    return new Motion(map, flow);
  }

  /** The flow that the half-size copies of two images give. */
  private Flow fromCoarse(Raster frame, Raster expected) {
    if (Math.min(frame.width(), frame.height()) < 2 * SMALLEST_LEVEL) {
      return Flow.zero(frame.shape(), spacing);
    }
    Raster small = Separable.bin(Binomial.smoothed(frame, 1), 2);
    Raster image = Separable.bin(Binomial.smoothed(expected, 1), 2);
    Flow flow = fromCoarse(small, image);
    Target target = new Target(new Slopes(image, 0.75f, 1), Homography.IDENTITY);
    improve(flow, Homography.IDENTITY, small, target, COARSE);
    return flow.doubled(frame.shape());
  }

  private void improve(
      Flow flow, Homography map, Raster frame, Target target, FlowEquations.Level level) {
    float[] residual = new float[frame.width()];
    float[] dx = new float[frame.width()];
    float[] dy = new float[frame.width()];
    FlowEquations equations = new FlowEquations(flow, noise, level);
    for (int warp = 0; warp < level.warps(); warp++) {
      equations.clear();
      for (int y = 0; y < frame.height(); y++) {
        target.predict(new Motion(map, flow), y, residual, dx, dy);
        Rows.subtract(residual, frame.row(y), residual);
        equations.add(y, residual, dx, dy);
      }
      equations.solve();
    }
  }
}
