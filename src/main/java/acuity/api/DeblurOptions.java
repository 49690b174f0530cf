package acuity.api;

import acuity.auto.deblur.DeblurTask;
import acuity.auto.job.Key;
import acuity.auto.job.Values;
import org.jspecify.annotations.Nullable;

/** The options of {@link Acuity#deblur}. */
public final class DeblurOptions extends FrameOptions<DeblurOptions> {
  /** Every option at its default. */
  public static final DeblurOptions AUTO = new DeblurOptions(Values.DEFAULTS);

  /** How the frames become one image. */
  public enum Method {
    /** Finds each frame's PSF and undoes it. */
    AUTO,
    /** Takes each frequency from the frames in which it is strongest, with no PSF. */
    FOURIER_BURST
  }

  private DeblurOptions(Values values) {
    super(values, DeblurOptions::new);
  }

  /** The method; {@link Method#AUTO} by default. */
  public DeblurOptions withMethod(Method method) {
    return with(DeblurTask.METHOD, method);
  }

  /** The camera's response; {@link Response#AUTO} by default. */
  public DeblurOptions withResponse(Response response) {
    return with(Key.RESPONSE, response);
  }

  /** The longest blur to look for, from 3 to 1001 pixels; null to find it. */
  public DeblurOptions withPsfSize(@Nullable Integer pixels) {
    return with(DeblurTask.PSF_SIZE, pixels);
  }

  /** The PSFs along each side, from 1 to 16, for a blur that changes across the field. */
  public DeblurOptions withGrid(int side) {
    return with(Key.GRID, side);
  }

  /** The prior; {@link Quality#NORMAL} by default. */
  public DeblurOptions withQuality(Quality quality) {
    return with(Key.QUALITY, quality);
  }

  /** Multiplies the automatic weight of the prior, by 0.001 to 1000: more is smoother. */
  public DeblurOptions withSmoothing(double factor) {
    return with(Key.SMOOTHING, factor);
  }

  /** The percentage of the frames to use, from 0.1 to 100: the reference and the sharpest. */
  public DeblurOptions withKeep(double percent) {
    return with(Key.KEEP, percent);
  }

  /** Whether to skip the test for blur. On a sharp image this invents one. */
  public DeblurOptions withForce(boolean force) {
    return with(DeblurTask.FORCE, force);
  }

  /**
   * Whether to add the image {@code residual}, which the result leaves unexplained, and the table
   * {@code convergence} ({@code result, iteration, change}) of a method that iterates.
   */
  public DeblurOptions withEvidence(boolean wanted) {
    return with(Key.EVIDENCE, wanted);
  }
}
