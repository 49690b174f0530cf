package acuity.testing;

import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.core.image.Statistics;
import acuity.core.operator.Mapping;
import acuity.core.operator.Separable;
import acuity.core.psf.Kernels;
import acuity.model.simulate.Noise;
import java.util.Random;

/** Turbulent air, made from sums of waves and so unlike the simulation that the product fits. */
public final class Air {
  private static final int PUPIL = 20;
  private static final int SIDE = 49;
  private static final int WAVES = 150;

  /** Pixels for each wavelength over the aperture's diameter. */
  private static final double SAMPLING = 2.3;

  private Air() {}

  /** One short exposure's PSF through Kolmogorov turbulence of a strength D / r0. */
  public static Raster speckles(double strength, Random random) {
    double[][] phase = new double[PUPIL][PUPIL];
    double lowest = 0.2;
    double octaves = Math.log(0.5 * PUPIL / lowest);
    for (int wave = 0; wave < WAVES; wave++) {
      double cycles = lowest * Math.exp(octaves * (wave + 0.5) / WAVES);
      double variance =
          2 * Math.PI * 0.023 * Math.pow(strength / cycles, 5.0 / 3) * octaves / WAVES;
      double angle = 2 * Math.PI * random.nextDouble();
      double start = 2 * Math.PI * random.nextDouble();
      double kx = 2 * Math.PI * cycles / PUPIL * Math.cos(angle);
      double ky = 2 * Math.PI * cycles / PUPIL * Math.sin(angle);
      for (int y = 0; y < PUPIL; y++) {
        for (int x = 0; x < PUPIL; x++) {
          phase[y][x] += Math.sqrt(2 * variance) * Math.cos(kx * x + ky * y + start);
        }
      }
    }
    return Kernels.normalised(
        Raster.generate(new Shape(SIDE, SIDE), (x, y) -> light(phase, x - SIDE / 2, y - SIDE / 2)));
  }

  private static double light(double[][] phase, int atX, int atY) {
    double real = 0;
    double imaginary = 0;
    for (int y = 0; y < PUPIL; y++) {
      for (int x = 0; x < PUPIL; x++) {
        double u = x - (PUPIL - 1) / 2.0;
        double v = y - (PUPIL - 1) / 2.0;
        if (4 * (u * u + v * v) <= PUPIL * PUPIL) {
          double turn = phase[y][x] - 2 * Math.PI * (u * atX + v * atY) / (SAMPLING * PUPIL);
          real += Math.cos(turn);
          imaginary += Math.sin(turn);
        }
      }
    }
    return real * real + imaginary * imaginary;
  }

  /** A smooth random displacement of about a pixel along each axis. */
  public static Mapping ripple(Shape shape, Random random) {
    Raster dx = field(shape, random);
    Raster dy = field(shape, random);
    return new Mapping() {
      @Override
      public double x(double x, double y) {
        return x + dx.get((int) x, (int) y);
      }

      @Override
      public double y(double x, double y) {
        return y + dy.get((int) x, (int) y);
      }
    };
  }

  private static Raster field(Shape shape, Random random) {
    Raster field = Separable.smooth(Noise.gaussian(new Raster(shape), 1, random), 9);
    Pointwise.scale(field, 1.2 / Statistics.rms(field));
    return field;
  }
}
