package acuity.api;

import acuity.auto.job.Key;
import acuity.auto.job.Values;
import acuity.auto.superres.SuperResolveTask;
import org.jspecify.annotations.Nullable;

/** The options of {@link Acuity#superResolve}. */
public final class SuperResolveOptions extends FrameOptions<SuperResolveOptions> {
  /** Every option at its default. */
  public static final SuperResolveOptions AUTO = new SuperResolveOptions(Values.DEFAULTS);

  /** The algorithms. All but the first are classic ones, for comparison. */
  public enum Method {
    AUTO,
    SHIFT_AND_ADD,
    BACK_PROJECTION,
    BILATERAL_TV
  }

  /** Whether each frame gets a motion field on top of its global motion. */
  public enum LocalMotion {
    AUTO,
    ON,
    OFF
  }

  private SuperResolveOptions(Values values) {
    super(values, SuperResolveOptions::new);
  }

  /** How many times finer the result's pixels are, from 1 to 8; 2 by default. */
  public SuperResolveOptions withFactor(double factor) {
    return with(SuperResolveTask.FACTOR, factor);
  }

  /** The prior; {@link Quality#NORMAL} by default. */
  public SuperResolveOptions withQuality(Quality quality) {
    return with(Key.QUALITY, quality);
  }

  /** The percentage of the frames to use, from 0.1 to 100: the reference and the sharpest. */
  public SuperResolveOptions withKeep(double percent) {
    return with(Key.KEEP, percent);
  }

  /** Restores every frame from so many around it; 0, the default, makes one image from all. */
  public SuperResolveOptions withWindow(int frames) {
    return with(SuperResolveTask.WINDOW, frames);
  }

  /** The algorithm. */
  public SuperResolveOptions withMethod(Method method) {
    return with(SuperResolveTask.METHOD, method);
  }

  /** The global motion. Null takes translation if that fits, else affine. */
  public SuperResolveOptions withModel(Acuity.@Nullable Model model) {
    return with(SuperResolveTask.MODEL, model);
  }

  /** Whether to follow moving objects and turbulence. */
  public SuperResolveOptions withLocalMotion(LocalMotion local) {
    return with(SuperResolveTask.LOCAL_MOTION, local);
  }

  /**
   * A known motion to use instead of estimating it, as the table {@code motion} of {@link
   * Acuity#register} gives it; null for none. Only {@code dx} and {@code dy} are required.
   */
  public SuperResolveOptions withMotionTable(@Nullable Table motion) {
    return with(Key.MOTION, motion == null ? null : motion.sheet);
  }

  /**
   * The Gaussian blur to undo beside the area of a pixel, from 0 to 4 input pixels; null to find
   * it.
   */
  public SuperResolveOptions withBlur(@Nullable Double sigma) {
    return with(SuperResolveTask.BLUR, sigma);
  }

  /** Multiplies the automatic weight of the prior, by 0.01 to 100: more is smoother. */
  public SuperResolveOptions withSmoothing(double factor) {
    return with(SuperResolveTask.SMOOTHING, factor);
  }

  /** Whether to remove offsets of less than a pixel between channels; true by default. */
  public SuperResolveOptions withAlignChannels(boolean align) {
    return with(SuperResolveTask.ALIGN_CHANNELS, align);
  }

  /**
   * Whether to add the image {@code residual}, which the result leaves unexplained, and the table
   * {@code convergence} ({@code result, iteration, change}) of a method that iterates.
   */
  public SuperResolveOptions withEvidence(boolean wanted) {
    return with(Key.EVIDENCE, wanted);
  }
}
