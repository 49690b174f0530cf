package acuity.auto.superres;

import java.util.List;

/**
 * What the frames turned out to hold. Lengths are in frame pixels and intensities in the data's
 * units.
 *
 * @param weights for each frame, the share of its pixels that agree with the others; 0 if it was
 *     not registered or not among the sharpest
 * @param replaced the share of the reference that showed what no other frame does, and was dropped
 * @param localMotion the root-mean-square motion beyond the global one; 0 if none was looked for
 * @param channelShift the largest offset between channels that was removed
 * @param noise of one frame, with all that the model leaves unexplained
 * @param blur the sigma of the Gaussian that was undone, beside the area of a pixel
 * @param stars whether the scene was taken for points
 * @param finestPeriod the shortest period whose signal is stronger than the noise of the fused
 *     frames; NaN if the frames are too small or too flat to tell
 */
public record Findings(
    List<Double> weights,
    double replaced,
    double localMotion,
    double channelShift,
    Diversity diversity,
    double noise,
    double blur,
    boolean stars,
    double finestPeriod) {

  /** A frame of which less than this share agrees with the others adds next to nothing. */
  public static final double LEAST_WEIGHT = 0.25;

  /** How many frames count. */
  public int framesUsed() {
    return (int) weights.stream().filter(weight -> weight >= LEAST_WEIGHT).count();
  }
}
