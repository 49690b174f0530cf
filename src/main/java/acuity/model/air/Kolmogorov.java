package acuity.model.air;

import acuity.core.fourier.Fft;
import acuity.core.fourier.Spectrum;
import acuity.core.image.Raster;
import acuity.core.image.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * What a round aperture passes through air with Kolmogorov's statistics, in short exposures whose
 * tilt is removed. The moments are those of simulated wavefronts, since the variance has no closed
 * form. Frequencies are shares of the aperture's cutoff.
 *
 * @param strength the aperture's diameter over Fried's parameter, D / r0
 * @param mean of the transfer function
 * @param power its mean square: the speckle transfer function
 */
record Kolmogorov(double strength, Radial mean, Radial power) {
  private static final int PUPIL = 32;
  private static final int SCREEN = 256;
  private static final int SCREENS = 6;
  private static final int STRENGTHS = 24;
  private static final double STRENGTH_STEP = 1.15;

  /** No class initialiser may fill this: the threads that help it would wait for the class. */
  private static volatile List<Kolmogorov> table = List.of();

  /** From nearly calm air to a strength of 25. */
  static List<Kolmogorov> all() {
    if (table.isEmpty()) {
      table = simulate();
    }
    return table;
  }

  /** The share of the power at a frequency that changes from frame to frame. */
  double fluctuation(double frequency) {
    return frequency >= 1 ? 1 : 1 - Math.pow(mean.at(frequency), 2) / power.at(frequency);
  }

  private static List<Kolmogorov> simulate() {
    List<List<float[]>> wavefronts = new ArrayList<>();
    Random random = new Random(1);
    for (int i = 0; i < SCREENS; i++) {
      Raster screen = screen(random);
      for (int y = 0; y < SCREEN; y += 2 * PUPIL) {
        for (int x = 0; x < SCREEN; x += 2 * PUPIL) {
          wavefronts.add(chords(screen, x, y));
        }
      }
    }
    return IntStream.range(0, STRENGTHS)
        .mapToObj(i -> moments(wavefronts, Math.pow(STRENGTH_STEP, i)))
        .toList();
  }

  /** Phases in radians, for a Fried parameter as large as the pupil. */
  private static Raster screen(Random random) {
    Fft fft = Fft.of(new Shape(SCREEN, SCREEN));
    Spectrum phases =
        fft.forward(
            Raster.of(
                fft.shape(),
                DoubleStream.generate(random::nextGaussian).limit(SCREEN * SCREEN).toArray()));
    double scale = Math.sqrt(0.023) * Math.pow(PUPIL, -5.0 / 6);
    phases.multiply(Radial.filter(fft.shape(), f -> f > 0 ? scale * Math.pow(f, -11.0 / 6) : 0));
    return fft.inverse(phases);
  }

  /** Every other row of a pupil, without the tilt. The air has no direction, so rows suffice. */
  private static List<float[]> chords(Raster screen, int left, int top) {
    List<float[]> chords = new ArrayList<>();
    for (int y = 0; y < PUPIL; y += 2) {
      int half = (int) Math.round(Math.sqrt((y + 1.0) * (PUPIL - y - 1)));
      int middle = left + PUPIL / 2;
      chords.add(Arrays.copyOfRange(screen.row(top + y), middle - half, middle + half));
    }
    double tilt =
        chords.stream().mapToDouble(chord -> chord[chord.length - 1] - chord[0]).sum()
            / chords.stream().mapToInt(chord -> chord.length - 1).sum();
    for (float[] chord : chords) {
      for (int x = 0; x < chord.length; x++) {
        chord[x] -= (float) (tilt * x);
      }
    }
    return chords;
  }

  private static Kolmogorov moments(List<List<float[]>> wavefronts, double strength) {
    double[] sum = new double[PUPIL + 1];
    double[] squares = new double[PUPIL + 1];
    for (List<float[]> chords : wavefronts) {
      double[] real = new double[PUPIL + 1];
      double[] imaginary = new double[PUPIL + 1];
      chords.forEach(chord -> correlate(chord, Math.pow(strength, 5.0 / 6), real, imaginary));
      for (int lag = 0; lag <= PUPIL; lag++) {
        sum[lag] += real[lag];
        squares[lag] += real[lag] * real[lag] + imaginary[lag] * imaginary[lag];
      }
    }
    return new Kolmogorov(
        strength,
        new Radial(PUPIL + 1, 1.0 / PUPIL, lag -> Math.max(0, sum[lag] / sum[0])),
        new Radial(PUPIL + 1, 1.0 / PUPIL, lag -> squares[lag] / squares[0]));
  }

  /** The transfer function is the autocorrelation of the wave in the pupil. */
  private static void correlate(float[] phases, double scale, double[] real, double[] imaginary) {
    double[] cos = new double[phases.length];
    double[] sin = new double[phases.length];
    for (int x = 0; x < phases.length; x++) {
      cos[x] = Math.cos(scale * phases[x]);
      sin[x] = Math.sin(scale * phases[x]);
      for (int other = 0; other <= x; other++) {
        real[x - other] += cos[x] * cos[other] + sin[x] * sin[other];
        imaginary[x - other] += sin[x] * cos[other] - cos[x] * sin[other];
      }
    }
  }
}
