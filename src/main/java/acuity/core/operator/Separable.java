package acuity.core.operator;

import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.core.task.Parallel;
import org.jspecify.annotations.Nullable;

/**
 * One map along x and one along y, applied to each plane: resampling, shifting, binning and
 * smoothing. It keeps no scratch space, so threads may share it.
 */
public final class Separable implements Operator {
  private final AxisMap alongX;
  private final AxisMap alongY;
  private final int depth;
  private volatile @Nullable Separable transposed;

  public Separable(AxisMap alongX, AxisMap alongY) {
    this(alongX, alongY, 1);
  }

  public Separable(AxisMap alongX, AxisMap alongY, int depth) {
    this.alongX = alongX;
    this.alongY = alongY;
    this.depth = depth;
  }

  /** A Gaussian blur within each plane, with mirrored borders. */
  public static Separable gaussian(Shape shape, double sigma) {
    return new Separable(
        AxisMap.gaussian(shape.width(), sigma),
        AxisMap.gaussian(shape.height(), sigma),
        shape.depth());
  }

  /** Decimation by a sensor whose pixels average {@code factor} by {@code factor} fine ones. */
  public static Separable binning(Shape fine, Shape coarse, double factor) {
    return new Separable(
        AxisMap.binning(fine.width(), coarse.width(), factor, 0),
        AxisMap.binning(fine.height(), coarse.height(), factor, 0),
        fine.depth());
  }

  /** A copy blurred by a Gaussian within each plane. */
  public static Raster smooth(Raster image, double sigma) {
    return gaussian(image.shape(), sigma).apply(image);
  }

  /** A copy binned by a factor. Pixels that do not fill a last bin are dropped. */
  public static Raster bin(Raster image, double factor) {
    Shape coarse =
        new Shape(
            Math.max(1, (int) (image.width() / factor + 1e-9)),
            Math.max(1, (int) (image.height() / factor + 1e-9)),
            image.depth());
    return binning(image.shape(), coarse, factor).apply(image);
  }

  @Override
  public Shape inputShape() {
    return new Shape(alongX.inputSize(), alongY.inputSize(), depth);
  }

  @Override
  public Shape outputShape() {
    return new Shape(alongX.outputSize(), alongY.outputSize(), depth);
  }

  @Override
  public void apply(Raster input, Raster output) {
    int height = alongY.outputSize();
    Parallel.forRanges(
        height * depth,
        (long) alongX.taps() * alongX.outputSize() * 4 + (long) alongY.taps() * input.width(),
        (from, to) -> {
          float[] line = new float[input.width()];
          for (int r = from; r < to; r++) {
            alongY.combineRows(input.rows(), r / height * input.height(), r % height, line);
            alongX.apply(line, output.row(r));
          }
        });
  }

  @Override
  public void adjoint(Raster output, Raster input) {
    Separable reverse = transposed;
    if (reverse == null) {
      reverse = new Separable(alongX.transposed(), alongY.transposed(), depth);
      transposed = reverse;
    }
    reverse.apply(/* input= */ output, /* output= */ input);
  }
}
