package acuity.core.psf;

import java.util.Arrays;

/** A convex set of PSFs, given by the projection onto it. */
@FunctionalInterface
public interface Constraint {
  Constraint NONE = taps -> {};

  Constraint NON_NEGATIVE = box(0, Double.POSITIVE_INFINITY);

  /** Moves the taps, in place, to the nearest point of the set. */
  void project(double[] taps);

  static Constraint box(double low, double high) {
    return taps -> Arrays.setAll(taps, i -> Math.min(high, Math.max(low, taps[i])));
  }

  /** Each run of {@code length} taps is non-negative and has sum 1. */
  static Constraint unitSum(int length) {
    return taps -> {
      for (int start = 0; start < taps.length; start += length) {
        double[] sorted = Arrays.copyOfRange(taps, start, start + length);
        Arrays.sort(sorted);
        double excess = -1;
        double level = Double.NEGATIVE_INFINITY;
        for (int kept = 1; kept <= length && sorted[length - kept] > level; kept++) {
          excess += sorted[length - kept];
          level = excess / kept;
        }
        for (int i = start; i < start + length; i++) {
          taps[i] = Math.max(0, taps[i] - level);
        }
      }
    };
  }
}
