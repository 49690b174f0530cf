package acuity.model.air;

import org.apache.commons.math3.stat.regression.SimpleRegression;

/**
 * The power spectrum of a scene, scaled so that white noise shows its variance.
 *
 * @param level its logarithm at one cycle per pixel
 * @param slope 0 for stars, near 3 for landscapes and near 4 for a disc that darkens to its limb
 */
record PowerLaw(double level, double slope) {
  /** Keeps the power of the mean finite. */
  private static final double LEAST_FREQUENCY = 1e-3;

  private static final double STEEPEST = 4;

  /** A first guess for a scene of some variance: white gradients of 0.4 times its deviation. */
  static PowerLaw usual(double variance) {
    return new PowerLaw(Math.log(variance * Math.pow(0.4 / (2 * Math.PI), 2)), 2);
  }

  /** The line through a spectrum between two frequencies. */
  static PowerLaw of(Radial power, double from, double to) {
    SimpleRegression line = new SimpleRegression();
    for (int i = 0; i <= 16; i++) {
      double f = from + (to - from) * i / 16;
      line.addData(Math.log(f), Math.log(power.at(f) + Float.MIN_NORMAL));
    }
    // A steeper line is the blur's, and believing it would keep the scene blurred.
    double slope = Math.min(STEEPEST, -line.getSlope());
    return new PowerLaw(line.predict(Math.log(from)) + slope * Math.log(from), slope);
  }

  double at(double frequency) {
    return Math.exp(level - slope * Math.log(frequency + LEAST_FREQUENCY));
  }
}
