package acuity.core.solver;

import acuity.core.image.Picture;
import acuity.core.image.Raster;
import acuity.core.image.Rows;
import acuity.core.image.Shape;
import acuity.core.task.Parallel;
import java.util.Arrays;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The auxiliary variable of ADMM for the total variation of a periodic image, with all channels
 * under one root.
 *
 * <p>Shrinking scales the vector {@code r = gradient + dual} by a factor {@code f}. The new
 * variable is {@code f r} and the new dual {@code (1 - f) r}, so only r and f are stored.
 */
final class GradientSplit {
  /** Over-relaxation; it nearly halves the number of iterations. */
  private static final float RELAXATION = 1.7f;

  private final Shape shape;
  private final int axes;
  private final Raster[][] sums;
  private final Raster factor;

  GradientSplit(Shape shape, int channels) {
    this.shape = shape;
    axes = shape.depth() > 1 ? 3 : 2;
    sums = new Raster[channels][axes];
    for (Raster[] channel : sums) {
      Arrays.setAll(channel, axis -> new Raster(shape));
    }
    factor = new Raster(shape);
  }

  /**
   * Shrinks the image's gradient plus the dual by a threshold.
   *
   * @param floor the least factor: 0 for total variation, more for Huber's function
   */
  void shrink(Picture image, double threshold, double floor, boolean relax) {

    float limit = (float) (threshold * Math.sqrt(sums.length));
    update(
        image,
        relax ? RELAXATION : 1,
        (squares, r) -> factors(factor.row(r), squares, limit, (float) floor));
  }

  /** Adds the gradient to the dual, and lets a rule fill each row of factors from its squares. */
  private void update(Picture image, float relaxation, ObjIntConsumer<float[]> rule) {
    Parallel.forRanges(
        shape.rows(),
        8L * shape.width() * sums.length,
        (from, to) -> {
          float[] right = new float[shape.width()];
          float[] squares = new float[shape.width()];
          for (int r = from; r < to; r++) {
            Arrays.fill(squares, Float.MIN_NORMAL);
            for (int c = 0; c < sums.length; c++) {
              Raster channel = image.channel(c);
              Rows.rotate(right, channel.row(r), 1);
              for (int axis = 0; axis < axes; axis++) {
                float[] next = axis == 0 ? right : channel.row(neighbour(r, axis, 1));
                float[] sum = sums[c][axis].row(r);
                advance(sum, factor.row(r), next, channel.row(r), relaxation);
                Rows.addProduct(squares, sum, sum);
              }
            }
            rule.accept(squares, r);
          }
        });
  }

  /**
   * Makes the variable the gradient of one channel where that exceeds a threshold, with no dual.
   * Prices multiply the squared threshold.
   */
  void keepAbove(Raster image, double threshold, @Nullable Raster prices) {
    factor.fill(1);
    update(
        Picture.of(image),
        1,
        (squares, r) -> {
          if (prices != null) {
            Rows.divide(squares, squares, prices.row(r));
          }
          keep(factor.row(r), squares, (float) (threshold * threshold));
        });
  }

  /** A factor of 1 pulls towards the whole gradient, and one of a half towards zero. */
  private static void keep(float[] factor, float[] squares, float least) {
    for (int x = 0; x < factor.length; x++) {
      factor[x] = Math.min(1, Math.max(0.5f, (squares[x] - least) * 0x1p50f));
    }
  }

  /** Overwrites the target with the adjoint gradient of the variable less the dual. */
  void pull(int channel, Raster target) {
    Parallel.forRanges(
        shape.rows(),
        8L * shape.width(),
        (from, to) -> {
          float[] line = new float[shape.width()];
          for (int r = from; r < to; r++) {
            float[] out = target.row(r);
            Arrays.fill(line, 0);
            addReflected(line, 1, sums[channel][0].row(r), factor.row(r));
            Rows.rotate(out, line, -1);
            Rows.subtract(out, out, line);
            for (int axis = 1; axis < axes; axis++) {
              int before = neighbour(r, axis, -1);
              addReflected(out, 1, sums[channel][axis].row(before), factor.row(before));
              addReflected(out, -1, sums[channel][axis].row(r), factor.row(r));
            }
          }
        });
  }

  private int neighbour(int r, int axis, int step) {
    int y = r % shape.height();
    return axis == 1
        ? r - y + Math.floorMod(y + step, shape.height())
        : Math.floorMod(r + step * shape.height(), shape.rows());
  }

  private static void advance(
      float[] sum, float[] factor, float[] next, float[] here, float relaxation) {
    for (int x = 0; x < sum.length; x++) {
      sum[x] += relaxation * (next[x] - here[x] - factor[x] * sum[x]);
    }
  }

  private static void factors(float[] factor, float[] squares, float threshold, float floor) {
    for (int x = 0; x < factor.length; x++) {
      factor[x] = Math.max(1 - threshold / (float) Math.sqrt(squares[x]), floor);
    }
  }

  private static void addReflected(float[] target, float sign, float[] sum, float[] factor) {
    for (int x = 0; x < target.length; x++) {
      target[x] += sign * (2 * factor[x] - 1) * sum[x];
    }
  }
}
