package acuity.api;

import acuity.auto.deconvolve.DeconvolveTask;
import acuity.auto.job.Key;
import acuity.auto.job.Values;
import org.jspecify.annotations.Nullable;

/** The options of {@link Acuity#deconvolve}. */
public final class DeconvolveOptions extends Options<DeconvolveOptions> {
  /** Every option at its default. */
  public static final DeconvolveOptions AUTO = new DeconvolveOptions(Values.DEFAULTS);

  /** What the slices of a PSF stand for. */
  public enum PsfSlices {
    /** A list if each sums to 1 and their number fits, else depth. */
    AUTO,
    DEPTH,
    FRAMES,
    CHANNELS
  }

  private DeconvolveOptions(Values values) {
    super(values, DeconvolveOptions::new);
  }

  /**
   * The algorithm. Auto takes COSINES, or PHOTONS for volumes, photon counts and sources on a sky.
   */
  public DeconvolveOptions withMethod(Acuity.Deconvolution method) {
    return with(DeconvolveTask.METHOD, method);
  }

  /** How many to run, from 1 to 100000; null for the method's own rule. */
  public DeconvolveOptions withIterations(@Nullable Integer count) {
    return with(DeconvolveTask.ITERATIONS, count);
  }

  /** The camera's response; {@link Response#AUTO} by default. */
  public DeconvolveOptions withResponse(Response response) {
    return with(Key.RESPONSE, response);
  }

  /** The prior; {@link Quality#NORMAL} by default. */
  public DeconvolveOptions withQuality(Quality quality) {
    return with(Key.QUALITY, quality);
  }

  /** Multiplies the automatic weight of the prior, by 0.001 to 1000: more is smoother. */
  public DeconvolveOptions withSmoothing(double factor) {
    return with(Key.SMOOTHING, factor);
  }

  /** The standard deviation of the noise, in intensity units; null to measure it. */
  public DeconvolveOptions withNoise(@Nullable Double sigma) {
    return with(Key.NOISE, sigma);
  }

  /** What the PSF's Z axis stands for. */
  public DeconvolveOptions withPsfSlices(PsfSlices meaning) {
    return with(DeconvolveTask.PSF_SLICES, meaning);
  }

  /** The PSFs along each side, from 1 to 16, if the PSF image is a mosaic of them. */
  public DeconvolveOptions withGrid(int side) {
    return with(Key.GRID, side);
  }

  /** Whether to restore one image from all frames, which must show one scene. */
  public DeconvolveOptions withFuse(boolean fuse) {
    return with(DeconvolveTask.FUSE, fuse);
  }

  /**
   * Whether to add the image {@code residual}, which the result leaves unexplained, and the table
   * {@code convergence} ({@code result, iteration, change}) of a method that iterates.
   */
  public DeconvolveOptions withEvidence(boolean wanted) {
    return with(Key.EVIDENCE, wanted);
  }
}
