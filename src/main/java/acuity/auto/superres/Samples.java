package acuity.auto.superres;

import acuity.core.image.Bayer;
import acuity.core.image.IntensityRange;
import acuity.core.image.Picture;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Region;
import acuity.core.solver.ScatteredSamples;
import acuity.core.task.Parallel;
import java.util.Arrays;
import java.util.List;

/**
 * The pixels of one frame at a time, placed on a grid. It owns its buffers, so streaming any number
 * of frames through it allocates nothing.
 */
final class Samples {
  /** Saturated pixels hold the level where no frame measured it, and yield to any that did. */
  private static final float SATURATED_WEIGHT = 0.05f;

  private final Burst burst;
  private final Raster xs;
  private final Raster ys;
  private final Raster weights;
  private final Picture values;
  private Grid grid;

  Samples(Burst burst) {
    this.burst = burst;
    xs = new Raster(burst.shape());
    ys = new Raster(burst.shape());
    weights = new Raster(burst.shape());
    values = Picture.blank(burst.shape(), burst.mosaic() == null ? burst.channelCount() : 1);
    grid = new Grid(burst.shape(), 1);
  }

  /** Reads a frame. Pixels that are missing or far outside the reference get no weight. */
  void load(View view, Grid target) {
    grid = target;
    Picture raw = burst.measured(view);
    IntensityRange range = burst.rangeOf(view);
    Parallel.forEach(
        xs.height(),
        12L * xs.width(),
        y -> {
          view.locate(0, y, grid, xs.row(y), ys.row(y));
          weighByPosition(view.flow() == null, xs.row(y), ys.row(y), weights.row(y));
          for (int c = 0; c < values.channelCount(); c++) {
            normalise(raw.channel(c).row(y), range, values.channel(c).row(y), weights.row(y));
          }
        });
  }

  /** A straight row leaves the reference only at its ends, so the rest need not be looked at. */
  private void weighByPosition(boolean straight, float[] atX, float[] atY, float[] weight) {
    Region reach = grid.inside().grown((int) (Grid.REACH * grid.factor()));
    Arrays.fill(weight, 1);
    int x = 0;
    for (; x < weight.length && !(straight && reach.covers(atX[x], atY[x])); x++) {
      weight[x] = reach.covers(atX[x], atY[x]) ? 1 : 0;
    }
    for (int end = weight.length - 1; end > x && !reach.covers(atX[end], atY[end]); end--) {
      weight[end] = 0;
    }
  }

  private void normalise(float[] raw, IntensityRange range, float[] value, float[] weight) {
    float low = (float) range.low();
    float scale = (float) (1 / range.span());
    float saturation = burst.saturation();
    for (int x = 0; x < raw.length; x++) {
      value[x] = (raw[x] - low) * scale;
      if (!Float.isFinite(value[x])) {
        value[x] = 0;
        weight[x] = 0;
      } else if (raw[x] == saturation) {
        weight[x] = Math.min(weight[x], SATURATED_WEIGHT);
      }
    }
  }

  /** Expresses the positions on another grid. */
  void moveTo(Grid target) {
    if (!target.equals(grid)) {
      double scale = target.factor() / grid.factor();
      Pointwise.rescale(xs, scale, target.origin() - scale * grid.origin());
      Pointwise.rescale(ys, scale, target.origin() - scale * grid.origin());
      grid = target;
    }
  }

  /** Overwrites the target with an image on the current grid, read at the positions. */
  void read(Raster image, Raster target) {
    Parallel.forEach(
        xs.height(),
        10L * xs.width(),
        y -> ScatteredSamples.read(image, xs.row(y), ys.row(y), target.row(y)));
  }

  /** The same for what one channel of the values should be, given a scene. */
  void predict(Picture scene, int channel, Raster target) {
    Bayer mosaic = burst.mosaic();
    if (mosaic == null) {
      read(scene.channel(channel), target);
      return;
    }
    Parallel.forEach(
        xs.height(),
        20L * xs.width(),
        y -> {
          float[] row = new float[xs.width()];
          for (int x = 0; x < 2; x++) {
            int c = mosaic.channelAt(x, y);
            ScatteredSamples.read(scene.channel(c), xs.row(y), ys.row(y), row);
            mosaic.pick(c, y, row, target.row(y));
          }
        });
  }

  /** Overwrites the target with the nearest pixels of an image on the reference's own grid. */
  void readNearest(Raster image, Raster target) {
    float scale = (float) (1 / grid.factor());
    float offset = (float) (0.5 - grid.origin() / grid.factor());
    Parallel.forEach(
        xs.height(),
        5L * xs.width(),
        y -> readNearest(image, xs.row(y), ys.row(y), scale, offset, target.row(y)));
  }

  private static void readNearest(
      Raster image, float[] atX, float[] atY, float scale, float offset, float[] out) {
    int lastX = image.width() - 1;
    int lastY = image.height() - 1;
    for (int i = 0; i < out.length; i++) {
      int x = Math.max(0, Math.min(lastX, (int) (scale * atX[i] + offset)));
      int y = Math.max(0, Math.min(lastY, (int) (scale * atY[i] + offset)));
      out[i] = image.get(x, y);
    }
  }

  /** The live values. */
  Picture values() {
    return values;
  }

  /** The live weights, from 0 to 1. */
  Raster weights() {
    return weights;
  }

  /** Adds to one set of samples, or to the set of each primary if the frames are raw. */
  void addTo(List<ScatteredSamples> sums) {
    Bayer mosaic = burst.mosaic();
    for (int c = 0; c < sums.size(); c++) {
      sums.get(c).add(xs, ys, mosaic == null ? weights : mosaic.sites(weights, c), values);
    }
  }

  void addTo(ScatteredSamples sum) {
    sum.add(xs, ys, weights, values);
  }
}
