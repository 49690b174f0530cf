package acuity.method.register;

/**
 * How well two aligned images agree.
 *
 * @param correlation the mean correlation of their tiles
 * @param evidence the sum of the tiles' Fisher-transformed correlations, over the root of their
 *     number; chance gives the same spread for any number
 * @param overlap the share of the reference's detail that lies inside the frame
 */
record Agreement(double correlation, double evidence, double overlap) {
  static final Agreement NONE = new Agreement(0, 0, 0);

  private static final double BEYOND_CHANCE = 3;

  boolean isBeyondChance() {
    return evidence > BEYOND_CHANCE;
  }

  /** The better of two levels in each respect, since noise and blur spoil only the fine ones. */
  Agreement or(Agreement other) {
    return new Agreement(
        Math.max(correlation, other.correlation),
        Math.max(evidence, other.evidence),
        Math.max(overlap, other.overlap));
  }
}
