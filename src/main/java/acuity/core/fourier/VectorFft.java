package acuity.core.fourier;

import acuity.core.image.Raster;
import acuity.core.image.Rows;
import acuity.core.image.Shape;
import acuity.core.task.Parallel;
import java.util.Arrays;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/**
 * The transform for even heights and sizes with factors 2, 3 and 5.
 *
 * <p>It only ever transforms down columns. Even and odd rows serve as the real and imaginary parts
 * of a half-length transform along y; the result is transposed and transformed along x, then z.
 */
final class VectorFft implements Fft {
  /** Strips are wide enough for vector loops to pay, and narrow enough to stay in the cache. */
  private static final int WIDEST_STRIP = 384;

  private static final int NARROWEST_STRIP = 96;

  private final Shape shape;
  private final int half;
  private final ColumnFft alongX;
  private final ColumnFft alongY;
  private final ColumnFft alongZ;
  private final float[] cos;
  private final float[] sin;
  private final Queue<Buffer> idleBuffers = new ConcurrentLinkedQueue<>();

  VectorFft(Shape shape) {
    this.shape = shape;
    half = shape.height() / 2;
    alongX = new ColumnFft(shape.width());
    alongY = new ColumnFft(half);
    alongZ = new ColumnFft(shape.depth());
    cos = new float[half / 2 + 1];
    sin = new float[half / 2 + 1];
    for (int k = 0; k < cos.length; k++) {
      cos[k] = (float) StrictMath.cos(Math.PI * k / half);
      sin[k] = (float) StrictMath.sin(Math.PI * k / half);
    }
  }

  static boolean supports(Shape shape) {
    return shape.height() % 2 == 0
        && ColumnFft.supports(shape.width())
        && ColumnFft.supports(shape.height())
        && ColumnFft.supports(shape.depth());
  }

  @Override
  public Shape shape() {
    return shape;
  }

  @Override
  public void forward(Raster image, Spectrum spectrum) {
    spectrum.requireFor(shape, image);
    float[][] re = spectrum.real().rows();
    float[][] im = spectrum.imaginary().rows();
    Parallel.forEach(
        shape.depth(),
        z -> {
          int filled = z < image.depth() ? image.width() : 0;
          for (int r = z * shape.width() + filled; r < (z + 1) * shape.width(); r++) {
            Arrays.fill(re[r], 0);
            Arrays.fill(im[r], 0);
          }
          if (filled > 0) {
            forStrips(filled, (from, to) -> forwardAlongY(image, z, from, to, re, im));
            transformAlongX(re, im, z);
          }
        });
    transformAlongZ(re, im);
  }

  @Override
  public void inverse(Spectrum spectrum, Raster image) {
    spectrum.requireFor(shape, image);
    float[][] re = spectrum.real().rows();
    float[][] im = spectrum.imaginary().rows();
    transformAlongZ(im, re);
    Parallel.forEach(
        image.depth(),
        z -> {
          transformAlongX(im, re, z);
          forStrips(image.width(), (from, to) -> inverseAlongY(re, im, z, from, to, image));
        });
  }

  private void transformAlongX(float[][] re, float[][] im, int z) {
    int first = z * shape.width();
    forStrips(half + 1, (from, to) -> alongX.transform(re, im, first, 1, from, to));
    alongX.sort(re, im, first, 1);
  }

  private void transformAlongZ(float[][] re, float[][] im) {
    if (shape.depth() > 1) {
      Parallel.forEach(
          shape.width(),
          10L * shape.depth() * half,
          kx -> {
            alongZ.transform(re, im, kx, shape.width(), 0, half + 1);
            alongZ.sort(re, im, kx, shape.width());
          });
    }
  }

  private static void forStrips(int columns, Parallel.RangeTask task) {
    int threads = Math.max(1, Math.min(Parallel.threads(), columns / NARROWEST_STRIP));
    int strips = ((columns - 1) / (WIDEST_STRIP * threads) + 1) * threads;
    Parallel.forEach(strips, i -> task.run(columns * i / strips, columns * (i + 1) / strips));
  }

  private void forwardAlongY(Raster image, int z, int from, int to, float[][] re, float[][] im) {
    Buffer buffer = borrow();
    int count = to - from;
    for (int y = 0; y < shape.height(); y++) {
      if (y < image.height()) {
        System.arraycopy(image.row(y, z), from, buffer.imageRow(y), 0, count);
      } else {
        Arrays.fill(buffer.imageRow(y), 0);
      }
    }
    buffer.forward(count);
    int row = z * shape.width() + from;
    Transposition.gather(buffer.re, half + 1, re, row, count);
    Transposition.gather(buffer.im, half + 1, im, row, count);
    idleBuffers.add(buffer);
  }

  private void inverseAlongY(float[][] re, float[][] im, int z, int from, int to, Raster image) {
    Buffer buffer = borrow();
    int count = to - from;
    int row = z * shape.width() + from;
    Transposition.scatter(re, row, count, buffer.re, half + 1);
    Transposition.scatter(im, row, count, buffer.im, half + 1);
    buffer.inverse(count);
    for (int y = 0; y < image.height(); y++) {
      System.arraycopy(buffer.imageRow(y), 0, image.row(y, z), from, count);
    }
    idleBuffers.add(buffer);
  }

  private Buffer borrow() {
    Buffer buffer = idleBuffers.poll();
    return buffer != null ? buffer : new Buffer();
  }

  /** One strip of a plane, while it is transformed along y. */
  private final class Buffer {
    final float[][] re = new float[half + 1][Math.min(shape.width(), WIDEST_STRIP)];
    final float[][] im = new float[half + 1][Math.min(shape.width(), WIDEST_STRIP)];

    float[] imageRow(int y) {
      return y % 2 == 0 ? re[y / 2] : im[y / 2];
    }

    /** Transforms the packed rows, then separates the spectra of the even and the odd ones. */
    void forward(int count) {
      alongY.transform(re, im, 0, 1, 0, count);
      alongY.sort(re, im, 0, 1);
      System.arraycopy(re[0], 0, re[half], 0, count);
      System.arraycopy(im[0], 0, im[half], 0, count);
      for (int k = 0, m = half; k < m; k++, m--) {
        Butterflies.mix(re[k], re[m], 0.5f, 0.5f, 0.5f, -0.5f, 0, count);
        Butterflies.mix(im[k], im[m], 0.5f, 0.5f, 0.5f, -0.5f, 0, count);
        reflect(k, m, count);
        Butterflies.sumDifference(re[k], im[k], 0, count);
        Butterflies.sumDifference(re[m], im[m], 0, count);
        ColumnFft.swap(im, k, re, m);
      }
      conjugateMiddle(1);
    }

    /** The steps of {@link #forward} backwards, with the scale of the whole inverse. */
    void inverse(int count) {
      float scale = 1f / shape.count();
      for (int k = 0, m = half; k < m; k++, m--) {
        ColumnFft.swap(im, k, re, m);
        Butterflies.mix(re[k], im[k], scale, scale, scale, -scale, 0, count);
        Butterflies.mix(re[m], im[m], scale, scale, scale, -scale, 0, count);
        reflect(k, m, count);
        Butterflies.sumDifference(re[k], re[m], 0, count);
        Butterflies.sumDifference(im[k], im[m], 0, count);
      }
      conjugateMiddle(2 * scale);
      alongY.transform(im, re, 0, 1, 0, count);
      alongY.sort(im, re, 0, 1);
    }

    /** Applies the twiddle of the odd rows. It is its own inverse. */
    private void reflect(int k, int m, int count) {
      Butterflies.mix(im[k], re[m], cos[k], -sin[k], -sin[k], -cos[k], 0, count);
    }

    private void conjugateMiddle(float scale) {
      if (half % 2 == 0) {
        Rows.rescale(re[half / 2], scale, 0);
        Rows.rescale(im[half / 2], -scale, 0);
      }
    }
  }
}
