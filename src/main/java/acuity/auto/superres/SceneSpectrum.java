package acuity.auto.superres;

import acuity.auto.superres.Rings.Ring;
import acuity.core.image.Region;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Explains the power spectrum of a template as a scene, a Gaussian blur, the area of a pixel, and
 * noise.
 *
 * <p>A scene's power falls about with the square of the frequency, but its soft parts and textures
 * bend that law, so its logarithm takes a random walk around it. A Gaussian falls ever faster,
 * which no such walk imitates for long. The evidence for a width thus comes mostly from the finest
 * detail that the frames hold, and fades where noise hides that.
 *
 * @param variance of the Gaussian, in square frame pixels: its mean given the spectrum
 * @param doubt the standard deviation of that variance
 * @param finestPeriod the shortest period, in frame pixels, whose signal is stronger than the noise
 */
record SceneSpectrum(List<Ring> rings, double variance, double doubt, double finestPeriod) {
  private static final SceneSpectrum UNKNOWN = new SceneSpectrum(List.of(), 0, 0, Double.NaN);

  // The walk's mean and deviation in photographs, as the frequency grows by a factor of e.
  private static final double DRIFT = -0.5;
  private static final double WANDER = 0.5;

  /** How far the logarithm of one ring's power strays from its neighbours'. */
  private static final double SCATTER = 0.15;

  /** Of Student's distribution, whose tails allow for the peaks of stripes and grids. */
  private static final double FREEDOM = 4;

  /** With it, the gradient is about that of a sharp photograph's frame, lightly smoothed. */
  private static final double GRADIENT_PER_AMPLITUDE = 2.5;

  /** Chance and small errors of the model make white noise seem to pass only this share. */
  private static final double WHITE_ENOUGH = 0.7;

  /** Sigmas from 0 to 4, in steps that grow from 0.04. */
  private static final double[] SIGMAS =
      IntStream.range(0, 56).mapToDouble(i -> 2 * Math.expm1(0.02 * i)).toArray();

  /** The template's errors have 1/4 to 16 times the power that the frames' noise explains. */
  private static final double[] FLOORS =
      IntStream.range(0, 9).mapToDouble(i -> Math.pow(2, 0.75 * i - 2)).toArray();

  /**
   * One explanation.
   *
   * @param cost minus the logarithm of its likelihood
   * @param misfit the mean squared error of the rings, in units of the expected one
   * @param level the logarithm of the scene's power over that of {@link Ring#signal}
   */
  private record Fit(double variance, double cost, double misfit, double level, double period) {}

  /** The period is NaN if the template is too small or too flat. */
  static SceneSpectrum of(Alignment aligned, Region subject) {
    List<Ring> rings = Rings.of(aligned, subject);
    if (rings.isEmpty() || rings.stream().anyMatch(ring -> !(ring.power() > 1e-12))) {
      return UNKNOWN;
    }
    List<Fit> fits = DoubleStream.of(SIGMAS).boxed().flatMap(sigma -> fits(rings, sigma)).toList();
    Fit best = best(fits.stream());
    if (Double.isNaN(best.period())) {
      return UNKNOWN;
    }
    double total = 0;
    double sum = 0;
    double squares = 0;
    for (Fit fit : fits) {
      // A spectrum unlike any photograph's is weaker evidence.
      double weight = Math.exp((best.cost() - fit.cost()) / Math.max(1, best.misfit()));
      total += weight;
      sum += weight * fit.variance();
      squares += weight * fit.variance() * fit.variance();
    }
    double mean = sum / total;
    double doubt = Math.sqrt(Math.max(0, squares / total - mean * mean));
    return new SceneSpectrum(rings, mean, doubt, best.period());
  }

  /** The typical gradient of the finest detail seen, once a blur is undone; NaN if none is seen. */
  double gradient(double sigma) {
    return rings.isEmpty()
        ? Double.NaN
        : GRADIENT_PER_AMPLITUDE * Math.exp(best(fits(rings, sigma)).level() / 2);
  }

  /** The variance of a Gaussian that would smooth the noise as the camera did. */
  double cameraVariance() {
    double passed = rings.stream().mapToDouble(Ring::passed).min().orElse(1);
    // The least is at half a cycle per pixel, where the loss is (pi sigma)^2.
    return Math.max(0, Math.log(WHITE_ENOUGH / passed)) / (Math.PI * Math.PI);
  }

  private static Fit best(Stream<Fit> fits) {
    return fits.min(Comparator.comparingDouble(Fit::cost)).orElseThrow();
  }

  private static Stream<Fit> fits(List<Ring> rings, double sigma) {
    return DoubleStream.of(FLOORS).mapToObj(floor -> fit(rings, sigma, floor));
  }

  /** Follows the scene's level from ring to ring with an extended Kalman filter. */
  private static Fit fit(List<Ring> rings, double sigma, double floor) {
    Ring last = rings.get(0);
    double level = Math.log(last.power() / last.signal()) + last.loss(sigma);
    double spread = SCATTER * SCATTER;
    double cost = 0;
    double misfit = 0;
    double meanLevel = level;
    double seen = Double.MIN_NORMAL;
    double period = Double.NaN;
    for (Ring ring : rings.subList(1, rings.size())) {
      double step = Math.log(ring.frequency() / last.frequency());
      level += DRIFT * step;
      spread += WANDER * WANDER * step;

      double signal = Math.exp(level - ring.loss(sigma)) * ring.signal();
      double power = signal + floor * ring.noise();
      double share = signal / power;
      double error = Math.log(ring.power() / power);
      double expected = share * share * spread + SCATTER * SCATTER;
      misfit += error * error / expected / rings.size();
      cost +=
          ((FREEDOM + 1) * Math.log1p(error * error / expected / FREEDOM) + Math.log(expected)) / 2;
      level += spread * share / expected * error;
      spread *= SCATTER * SCATTER / expected;

      double weight = share * ring.frequency() * ring.frequency();
      seen += weight;
      meanLevel += weight / seen * (level - meanLevel);
      // Where the camera has filtered the noise away, what is left may be its artefacts.
      period = signal > floor * ring.noise() / ring.passed() ? 1 / ring.frequency() : period;
      last = ring;
    }
    return new Fit(sigma * sigma, cost, misfit, meanLevel, period);
  }
}
