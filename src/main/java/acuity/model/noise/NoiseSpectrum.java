package acuity.model.noise;

import acuity.core.fourier.PatchDct;
import acuity.core.fourier.Spectrum;
import acuity.core.image.Border;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Rows;
import acuity.core.image.Shape;
import acuity.core.operator.Convolution;
import acuity.core.task.Parallel;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The variance of stationary noise in each cosine coefficient of an 8 by 8 patch. */
public final class NoiseSpectrum {
  /** White noise of unit variance. */
  public static final NoiseSpectrum WHITE = new NoiseSpectrum(i -> 1);

  /** Keeps the whitening from amplifying frequencies that hold only rounding errors. */
  private static final double WHITENING_FLOOR = 0.1;

  private final float[] variances = new float[PatchDct.AREA];

  public NoiseSpectrum(IntToDoubleFunction variance) {
    for (int i = 0; i < variances.length; i++) {
      variances[i] = (float) variance.applyAsDouble(i);
    }
  }

  public float[] variances() {
    return variances.clone();
  }

  /** The variance of a pixel. */
  public double variance() {
    return Rows.sum(variances) / variances.length;
  }

  public NoiseSpectrum times(double factor) {
    return new NoiseSpectrum(i -> factor * variances[i]);
  }

  public boolean isWhite() {
    return IntStream.range(0, variances.length).allMatch(i -> variances[i] == variances[0]);
  }

  /** The correlation of a pixel's noise with that of the pixel at a small offset. */
  public double correlation(int dx, int dy) {
    return isWhite() ? (dx == 0 && dy == 0 ? 1 : 0) : synthesis(dx, dy) / synthesis(0, 0);
  }

  /** The power at each frequency of a canvas, as a filter. */
  public Raster power(Shape canvas) {
    return Spectrum.filter(canvas, (fx, fy, fz) -> power(fx, fy));
  }

  /** The power at a frequency in cycles per pixel, interpolated between the coefficients. */
  public double power(double fx, double fy) {
    int side = PatchDct.SIDE;
    double u = Math.min(side - 1, 2 * side * Math.abs(fx));
    double v = Math.min(side - 1, 2 * side * Math.abs(fy));
    int left = Math.min(side - 2, (int) u);
    int top = Math.min(side - 2, (int) v);
    int i = side * top + left;
    double upper = variances[i] + (u - left) * (variances[i + 1] - variances[i]);
    double lower =
        variances[i + side] + (u - left) * (variances[i + side + 1] - variances[i + side]);
    return upper + (v - top) * (lower - upper);
  }

  /** The spectrum of the means of 2 by 2 pixels. */
  NoiseSpectrum binned() {
    if (isWhite()) {
      return times(0.25);
    }
    return new NoiseSpectrum(
        i -> {
          double sum = 0;
          for (int alias = 0; alias < 4; alias++) {
            double fx = 0.5 * (alias % 2) - i % PatchDct.SIDE / (4.0 * PatchDct.SIDE);
            double fy =
                0.5 * (alias >> 1) - Math.floorDiv(i, PatchDct.SIDE) / (4.0 * PatchDct.SIDE);
            sum += power(fx, fy) * Math.pow(Math.cos(Math.PI * fx) * Math.cos(Math.PI * fy), 2);
          }
          return sum / 4;
        });
  }

  /** The variance of the noise's product with a patch, which is overwritten. */
  public double varianceAlong(float[] patch) {
    PatchDct.forward(patch, new float[PatchDct.AREA]);
    Rows.multiply(patch, patch, patch);
    return Rows.dot(patch, variances);
  }

  /** A copy filtered so that its noise is about white, with unit variance. */
  public Raster whiten(Raster image) {
    double floor = WHITENING_FLOOR * variance();
    if (isWhite()) {
      return Pointwise.map(image, value -> value / Math.sqrt(variances[0]));
    }
    double passed = new NoiseSpectrum(i -> variances[i] / (variances[i] + floor)).variance();
    NoiseSpectrum gains = new NoiseSpectrum(i -> 1 / Math.sqrt(passed * (variances[i] + floor)));
    int reach = PatchDct.SIDE / 2;
    Shape support = new Shape(2 * reach + 1, 2 * reach + 1);
    Raster kernel = Raster.generate(support, (x, y) -> gains.synthesis(x - reach, y - reach));
    return Raster.stack(
        Parallel.map(image.depth(), z -> Convolution.same(image.plane(z), kernel, Border.MIRROR)));
  }

  /** The inverse Fourier transform, with the last coefficient standing for the Nyquist one too. */
  private double synthesis(int dx, int dy) {
    int side = PatchDct.SIDE;
    double sum = 0;
    for (int v = 1 - side; v <= side; v++) {
      for (int u = 1 - side; u <= side; u++) {
        int index = side * Math.min(Math.abs(v), side - 1) + Math.min(Math.abs(u), side - 1);
        sum += variances[index] * Math.cos(Math.PI * (u * dx + v * dy) / side);
      }
    }
    return sum / (4 * PatchDct.AREA);
  }
}
