package acuity.core.fourier;

import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.core.task.Parallel;
import java.util.Arrays;
import org.jtransforms.fft.FloatFFT_1D;

/** The transform for any size, from JTransforms' one-dimensional ones. */
final class JTransformsFft implements Fft {
  private final Shape shape;
  private final FloatFFT_1D alongX;
  private final FloatFFT_1D alongY;
  private final FloatFFT_1D alongZ;

  JTransformsFft(Shape shape) {
    this.shape = shape;
    alongX = new FloatFFT_1D(shape.width());
    alongY = new FloatFFT_1D(shape.height());
    alongZ = new FloatFFT_1D(shape.depth());
  }

  @Override
  public Shape shape() {
    return shape;
  }

  @Override
  public void forward(Raster image, Spectrum spectrum) {
    spectrum.requireFor(shape, image);
    Parallel.forRanges(
        spectrum.real().shape().rows(),
        50L * shape.height(),
        (from, to) -> {
          float[] line = new float[2 * shape.height()];
          for (int r = from; r < to; r++) {
            int x = r % shape.width();
            int z = r / shape.width();
            Arrays.fill(line, 0);
            for (int y = 0; y < image.height() && x < image.width() && z < image.depth(); y++) {
              line[2 * y] = image.row(y, z)[x];
            }
            alongY.complexForward(line);
            for (int ky = 0; ky <= shape.height() / 2; ky++) {
              spectrum.real().set(ky, r, line[2 * ky]);
              spectrum.imaginary().set(ky, r, line[2 * ky + 1]);
            }
          }
        });
    transformAcrossRows(spectrum.real(), spectrum.imaginary());
  }

  @Override
  public void inverse(Spectrum spectrum, Raster image) {
    spectrum.requireFor(shape, image);
    // With the parts swapped, the forward transform is the unscaled inverse.
    transformAcrossRows(spectrum.imaginary(), spectrum.real());
    int height = shape.height();
    Parallel.forRanges(
        image.width() * image.depth(),
        50L * height,
        (from, to) -> {
          float[] line = new float[2 * height];
          for (int i = from; i < to; i++) {
            int x = i % image.width();
            int z = i / image.width();
            float[] re = spectrum.real().row(x, z);
            float[] im = spectrum.imaginary().row(x, z);
            for (int ky = 0; ky < height; ky++) {
              line[2 * ky] = ky < re.length ? re[ky] : re[height - ky];
              line[2 * ky + 1] = ky < re.length ? im[ky] : -im[height - ky];
            }
            alongY.complexInverse(line, false);
            for (int y = 0; y < image.height(); y++) {
              image.row(y, z)[x] = line[2 * y] / shape.count();
            }
          }
        });
  }

  private void transformAcrossRows(Raster re, Raster im) {
    int width = shape.width();
    Parallel.forEach(shape.depth(), z -> transformColumns(alongX, width, re, im, z * width, 1));
    if (shape.depth() > 1) {
      Parallel.forEach(width, kx -> transformColumns(alongZ, shape.depth(), re, im, kx, width));
    }
  }

  private static void transformColumns(
      FloatFFT_1D fft, int length, Raster re, Raster im, int first, int stride) {
    Parallel.forRanges(
        re.width(),
        50L * length,
        (from, to) -> {
          float[] line = new float[2 * length];
          for (int column = from; column < to; column++) {
            for (int k = 0; k < length; k++) {
              line[2 * k] = re.get(column, first + k * stride);
              line[2 * k + 1] = im.get(column, first + k * stride);
            }
            fft.complexForward(line);
            for (int k = 0; k < length; k++) {
              re.set(column, first + k * stride, line[2 * k]);
              im.set(column, first + k * stride, line[2 * k + 1]);
            }
          }
        });
  }
}
