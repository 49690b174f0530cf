package acuity.model.air;

import acuity.core.fourier.Fft;
import acuity.core.fourier.Spectrum;
import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.core.psf.Kernels;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** A function of the length of a frequency, sampled evenly from zero and level beyond its end. */
final class Radial {
  private final double[] values;
  private final double step;

  Radial(int count, double step, IntToDoubleFunction value) {
    values = IntStream.range(0, count).mapToDouble(value).toArray();
    this.step = step;
  }

  /** The means of a filter over rings one sample wide, up to half a cycle per pixel. */
  static Radial of(Raster filter, Shape canvas) {
    int side = canvas.shortSide();
    double[] sums = new double[side / 2];
    int[] counts = new int[sums.length];
    for (int kx = 0; kx < filter.height(); kx++) {
      double fx = Spectrum.frequency(kx, canvas.width());
      float[] row = filter.row(kx);
      for (int ky = 0; ky < row.length; ky++) {
        double fy = (double) ky / canvas.height();
        int ring = (int) (Math.sqrt(fx * fx + fy * fy) * side + 0.5);
        if (ring < sums.length) {
          sums[ring] += row[ky];
          counts[ring]++;
        }
      }
    }
    return new Radial(sums.length, 1.0 / side, ring -> sums[ring] / counts[ring]);
  }

  /** A filter's mean at periods of ten pixels, which sets the scale of ADMM's penalties. */
  static double typical(Raster filter, Shape canvas) {
    return of(filter, canvas).at(0.1);
  }

  /** The filter that has a response at each length of frequency. */
  static Raster filter(Shape canvas, DoubleUnaryOperator response) {
    return Spectrum.filter(
        canvas, (fx, fy, fz) -> response.applyAsDouble(Math.sqrt(fx * fx + fy * fy)));
  }

  /** The kernel of a side that has such a response. */
  static Raster kernel(int side, DoubleUnaryOperator response) {
    Fft fft = Fft.atLeast(new Shape(2 * side, 2 * side));
    Spectrum spectrum = fft.forward(Kernels.delta(new Shape(side, side)));
    spectrum.multiply(filter(fft.shape(), response));
    Raster kernel = new Raster(side, side);
    fft.inverse(spectrum, kernel);
    return Kernels.cleaned(kernel);
  }

  int count() {
    return values.length;
  }

  double frequency(int ring) {
    return ring * step;
  }

  double get(int ring) {
    return values[ring];
  }

  double at(double frequency) {
    double position = Math.min(frequency / step, values.length - 1);
    int ring = Math.min((int) position, values.length - 2);
    return values[ring] + (position - ring) * (values[ring + 1] - values[ring]);
  }
}
