package acuity.core.operator;

import acuity.core.image.Raster;
import acuity.core.image.Rows;
import acuity.core.image.Shape;
import acuity.core.image.Statistics;
import acuity.core.task.Parallel;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Valid convolution with a kernel that is a product of one factor along each axis, as a Gaussian
 * is. For short factors, three passes over rows beat the Fourier transform.
 */
final class SeparableConvolution implements Operator {
  /** Beyond this many taps on all axes together, the transform is faster. */
  private static final int MOST_TAPS = 160;

  /** The misfit, as a share of the kernel's norm, that counts as rounding. */
  private static final double TOLERANCE = 1e-6;

  /** One vectorised loop takes this many rows. */
  private static final int GROUP = 4;

  private final Shape scene;
  private final Shape kernel;
  private final float[][] factors;
  private final float[][] reversed = new float[3][];

  /** The scene after the pass along z, which a plane does not need. */
  private final @Nullable Raster slab;

  private SeparableConvolution(Shape scene, Shape kernel, float[][] factors) {
    this.scene = scene;
    this.kernel = kernel;
    this.factors = factors;
    Arrays.setAll(reversed, axis -> reversed(factors[axis]));
    slab = kernel.depth() > 1 ? new Raster(scene.shrunkBy(new Shape(1, 1, kernel.depth()))) : null;
  }

  /** The operator, if the kernel is the product of its sums along the axes and small enough. */
  static Optional<Operator> of(Raster kernel, Shape scene) {
    double sum = Statistics.sum(kernel);
    if (sum == 0 || kernel.width() + kernel.height() + kernel.depth() > MOST_TAPS) {
      return Optional.empty();
    }
    double[][] sums = {
      new double[kernel.width()], new double[kernel.height()], new double[kernel.depth()]
    };
    for (int r = 0; r < kernel.shape().rows(); r++) {
      for (int x = 0; x < kernel.width(); x++) {
        sums[0][x] += kernel.get(x, r);
        sums[1][r % kernel.height()] += kernel.get(x, r) / sum;
        sums[2][r / kernel.height()] += kernel.get(x, r) / sum;
      }
    }
    double misfit = 0;
    for (int r = 0; r < kernel.shape().rows(); r++) {
      for (int x = 0; x < kernel.width(); x++) {
        double gap =
            kernel.get(x, r)
                - sums[0][x] * sums[1][r % kernel.height()] * sums[2][r / kernel.height()];
        misfit += gap * gap;
      }
    }
    if (!(Math.sqrt(misfit) <= TOLERANCE * Statistics.norm(kernel))) {
      return Optional.empty();
    }
    float[][] factors = new float[3][];
    Arrays.setAll(factors, axis -> Raster.of(new Shape(sums[axis].length, 1), sums[axis]).row(0));
    return Optional.of(new SeparableConvolution(scene, kernel.shape(), factors));
  }

  @Override
  public Shape inputShape() {
    return scene;
  }

  @Override
  public Shape outputShape() {
    return scene.shrunkBy(kernel);
  }

  @Override
  public void apply(Raster input, Raster output) {
    if (slab != null) {
      alongZ(input, reversed[2], 0, slab);
    }
    withinPlanes(slab != null ? slab : input, reversed, false, output);
  }

  @Override
  public void adjoint(Raster output, Raster input) {
    withinPlanes(output, factors, true, slab != null ? slab : input);
    if (slab != null) {
      alongZ(slab, factors[2], kernel.depth() - 1, input);
    }
  }

  private static float[] reversed(float[] taps) {
    float[] copy = new float[taps.length];
    for (int k = 0; k < taps.length; k++) {
      copy[k] = taps[taps.length - 1 - k];
    }
    return copy;
  }

  /** The rows of one y are taken together, so that they stay in the cache. */
  private static void alongZ(Raster source, float[] taps, int lead, Raster target) {
    int height = target.height();
    Parallel.forEach(
        height,
        10L * target.width() * target.depth(),
        y -> {
          for (int z = 0; z < target.depth(); z++) {
            combine(target.row(y, z), taps, source.rows(), (z - lead) * height + y, height);
          }
        });
  }

  /** Correlates each plane with the taps: only where they fit, or in full. */
  private static void withinPlanes(Raster source, float[][] taps, boolean full, Raster target) {
    int leadY = full ? taps[1].length - 1 : 0;
    Parallel.forEach(
        target.depth(),
        z -> {
          float[][] rows = source.plane(z).rows();
          Raster plane = target.plane(z);
          Parallel.forRanges(
              plane.height(),
              10L * plane.width(),
              (from, to) ->
                  new Lines(source.width(), taps, full).run(rows, leadY, plane, from, to));
        });
  }

  /** {@code sum = sum taps[k] rows[first + k * stride]}, over the rows that exist. */
  private static void combine(float[] sum, float[] taps, float[][] rows, int first, int stride) {
    Arrays.fill(sum, 0);
    int k = first < 0 ? (stride - 1 - first) / stride : 0;
    int end = Math.min(taps.length, (rows.length - first + stride - 1) / stride);
    for (; k + GROUP <= end; k += GROUP) {
      int r = first + k * stride;
      addFour(sum, taps, k, rows[r], rows[r + stride], rows[r + 2 * stride], rows[r + 3 * stride]);
    }
    for (; k < end; k++) {
      Rows.addScaled(sum, taps[k], rows[first + k * stride]);
    }
  }

  private static void addFour(
      float[] sum, float[] taps, int k, float[] a, float[] b, float[] c, float[] d) {
    float p = taps[k];
    float q = taps[k + 1];
    float r = taps[k + 2];
    float s = taps[k + 3];
    for (int x = 0; x < sum.length; x++) {
      sum[x] += p * a[x] + q * b[x] + r * c[x] + s * d[x];
    }
  }

  /**
   * The passes along y and x. A loop only vectorises if its arrays share the index, so the pass
   * along x keeps four shifted copies of the line, and moves its sum by four between groups of
   * taps.
   */
  private static final class Lines {
    private final float[] alongX;
    private final float[] alongY;
    private final int lead;
    private final float[] line;
    private final float[][] copies;
    private final float[] sum;

    Lines(int width, float[][] taps, boolean full) {
      alongX = Arrays.copyOf(taps[0], (taps[0].length + GROUP - 1) / GROUP * GROUP);
      alongY = taps[1];
      lead = full ? taps[0].length - 1 : 0;
      line = new float[width];
      copies = new float[GROUP][width + lead];
      sum = new float[width + lead];
    }

    void run(float[][] source, int leadY, Raster target, int from, int to) {
      for (int y = from; y < to; y++) {
        combine(line, alongY, source, y - leadY, 1);
        for (int shift = 0; shift < GROUP; shift++) {
          int skipped = Math.min(line.length, Math.max(0, shift - lead));
          System.arraycopy(
              line, skipped, copies[shift], Math.max(0, lead - shift), line.length - skipped);
        }
        Arrays.fill(sum, 0);
        for (int k = alongX.length - GROUP; k >= 0; k -= GROUP) {
          addFour(sum, alongX, k, copies[0], copies[1], copies[2], copies[3]);
          if (k > 0) {
            System.arraycopy(sum, GROUP, sum, 0, sum.length - GROUP);
            Arrays.fill(sum, sum.length - GROUP, sum.length, 0);
          }
        }
        System.arraycopy(sum, 0, target.row(y), 0, target.width());
      }
    }
  }
}
