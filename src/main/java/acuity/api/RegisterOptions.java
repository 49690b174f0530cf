package acuity.api;

import acuity.auto.job.Key;
import acuity.auto.job.Values;
import acuity.auto.register.RegisterTask;
import acuity.auto.register.StackAlignment;
import org.jspecify.annotations.Nullable;

/** The options of {@link Acuity#register}. */
public final class RegisterOptions extends FrameOptions<RegisterOptions> {
  /** Every option at its default. */
  public static final RegisterOptions AUTO = new RegisterOptions(Values.DEFAULTS);

  /** Auto is robust and precise. Phase correlation finds only translation. */
  public enum Method {
    AUTO,
    PHASE_CORRELATION
  }

  /** Uncovered edges are filled smoothly, NaN, zero, or cropped from all frames. */
  public enum Edges {
    FILL,
    NAN,
    ZERO,
    CROP
  }

  /** The kernels. Nearest keeps the values, as label images need. */
  public enum Interpolation {
    B_SPLINE,
    BICUBIC,
    BILINEAR,
    NEAREST
  }

  private RegisterOptions(Values values) {
    super(values, RegisterOptions::new);
  }

  /** The kind of motion; rigid by default. */
  public RegisterOptions withModel(Acuity.Model model) {
    return with(RegisterTask.MODEL, model);
  }

  /** Whether the Z stacks of a time series move as wholes, along Z too. */
  public RegisterOptions withVolumes(boolean volumes) {
    return with(RegisterTask.VOLUMES, volumes);
  }

  /** The longest shift from the reference within the plane, in pixels; null for any. */
  public RegisterOptions withMaxShift(@Nullable Double pixels) {
    return with(RegisterTask.MAX_SHIFT, pixels);
  }

  /**
   * A motion to apply instead of finding one, as the image {@code field} gives it; null for none.
   */
  public RegisterOptions withMotionField(@Nullable Observations field) {
    return with(StackAlignment.FIELD, field == null ? null : field.planes);
  }

  /** The algorithm. */
  public RegisterOptions withMethod(Method method) {
    return with(RegisterTask.METHOD, method);
  }

  /**
   * A motion to apply instead of finding one, as the table {@code motion} gives it; null for none.
   * Only {@code dx} and {@code dy} are required.
   */
  public RegisterOptions withMotionTable(@Nullable Table motion) {
    return with(Key.MOTION, motion == null ? null : motion.sheet);
  }

  /** The channel, counted from 1, that shows the motion; null takes their mean. */
  public RegisterOptions withChannel(@Nullable Integer channel) {
    return with(StackAlignment.CHANNEL, channel);
  }

  /** What becomes of the area that a moved frame does not cover; filled by default. */
  public RegisterOptions withEdges(Edges edges) {
    return with(StackAlignment.EDGES, edges);
  }

  /** How frames are resampled; by B-spline by default. */
  public RegisterOptions withInterpolation(Interpolation kernel) {
    return with(StackAlignment.INTERPOLATION, kernel);
  }

  /** Whether all channels of a frame get the reference's gain and offset. */
  public RegisterOptions withMatchBrightness(boolean match) {
    return with(StackAlignment.MATCH_BRIGHTNESS, match);
  }

  /** Whether, in a time series of stacks, one motion is found for all slices, on their mean. */
  public RegisterOptions withSlicesTogether(boolean together) {
    return with(StackAlignment.SLICES_TOGETHER, together);
  }
}
