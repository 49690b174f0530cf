package acuity.api;

import acuity.auto.deblur.DeblurTask;
import acuity.auto.deconvolve.DeconvolveTask;
import acuity.auto.denoise.DenoiseTask;
import acuity.auto.enlarge.EnlargeTask;
import acuity.auto.identify.IdentifyTask;
import acuity.auto.job.Breakdown;
import acuity.auto.job.Journal;
import acuity.auto.job.Key;
import acuity.auto.job.Task;
import acuity.auto.job.Values;
import acuity.auto.microscope.MicroscopeTask;
import acuity.auto.register.RegisterTask;
import acuity.auto.register.StackAlignment;
import acuity.auto.superres.SuperResolveTask;
import acuity.core.task.BadInputException;
import acuity.core.task.Memory;
import acuity.core.task.Progress;
import java.util.List;
import java.util.function.DoubleConsumer;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.Img;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.real.FloatType;
import org.jspecify.annotations.Nullable;

/**
 * Acuity's tasks for Java programs. The commands call these methods, so both give the same results.
 *
 * <pre>{@code
 * Observations frames = Observations.of(image, Axis.X, Axis.Y, Axis.T);
 * Result result = Acuity.deblur(frames, DeblurOptions.AUTO.withPsfSize(35), null);
 * Img<FloatType> sharp = result.image().pixels();
 * result.warnings().forEach(System.err::println);
 * }</pre>
 *
 * <p>A call tells {@code progress}, unless that is null, which share of the work is done, from 0 to
 * 1 and from any thread. Inputs are never changed. Bad input throws {@link
 * IllegalArgumentException}, and interrupting the thread stops a call with {@link
 * java.util.concurrent.CancellationException}. Calls may run side by side.
 *
 * <p>Each task also has a short form that takes a bare ImgLib2 image, and returns no findings.
 * There, frames have the axes XY, XYT or XYCT and the first is the reference; a single image is XY
 * or XYC.
 */
public final class Acuity {

  /**
   * The options of the short {@code deblur}. {@link DeblurOptions} has all.
   *
   * @param psfSize the longest blur to look for, in pixels; null to find it
   * @param smoothing multiplies the automatic weight of the prior
   */
  public record DeblurSettings(@Nullable Integer psfSize, double smoothing) {
    public static final DeblurSettings AUTO = new DeblurSettings(null, 1);

    public DeblurSettings {
      require(psfSize == null || psfSize >= 3, "The PSF size must be at least 3, or null.");
      require(smoothing > 0, "The smoothing must be above 0.");
    }
  }

  /** The algorithms of {@link #deconvolve}. */
  public enum Deconvolution {
    AUTO,
    TV,
    RICHARDSON_LUCY,
    RICHARDSON_LUCY_ACCELERATED,
    RICHARDSON_LUCY_TV,
    WIENER,
    PHOTONS,
    COSINES
  }

  /**
   * The options of the short {@code deconvolve}. {@link DeconvolveOptions} has all.
   *
   * @param iterations null for the method's own rule
   * @param smoothing multiplies the automatic weight of the prior
   */
  public record DeconvolveSettings(
      Deconvolution method, @Nullable Integer iterations, double smoothing) {
    public static final DeconvolveSettings AUTO =
        new DeconvolveSettings(Deconvolution.AUTO, null, 1);

    public DeconvolveSettings {
      require(iterations == null || iterations >= 1, "The iterations must be at least 1, or null.");
      require(smoothing > 0, "The smoothing must be above 0.");
    }
  }

  /**
   * The kinds of motion. Rigid adds rotation, affine zoom and shear, homography perspective. Only
   * {@code register} takes local, which adds any smooth bending.
   */
  public enum Model {
    TRANSLATION,
    RIGID,
    AFFINE,
    HOMOGRAPHY,
    LOCAL
  }

  /** A restored image with the blur that was undone: one plane, or one for each frame. */
  public record Restored(Img<FloatType> image, Img<FloatType> psf) {}

  /**
   * One frame on the reference's grid, with NaN where it has no data. The image is corrected for
   * the whole motion, of which {@code dx} and {@code dy} are only the shift; rotation and the rest
   * are in the table of {@link #register(Observations, RegisterOptions, DoubleConsumer)}.
   *
   * @param dx how far the frame's content lay right of the reference's, at the centre
   * @param confidence from 0 to 1
   * @param registered false if no motion was found; that of a neighbour was used then
   */
  public record Aligned(
      Img<FloatType> image, double dx, double dy, double confidence, boolean registered) {}

  /**
   * The blur of an image.
   *
   * @param kind {@code motion}, {@code defocus}, {@code gaussian}, {@code none} or {@code unknown}
   * @param size the length, diameter or sigma, in pixels
   * @param angle of a motion, in degrees anticlockwise from the x axis
   */
  public record IdentifiedBlur(String kind, double size, double angle, Img<FloatType> psf) {}

  private Acuity() {}

  /**
   * One sharp image from one or more shaken, defocused or turbulent frames. The image {@code psf}
   * has each frame's PSF along Z, and the table {@code report} its noise, residual and weight.
   */
  public static Result deblur(
      Observations frames, DeblurOptions options, @Nullable DoubleConsumer progress) {
    return run(DeblurTask::run, frames, options.values, progress);
  }

  /**
   * One larger, sharper image from undersampled frames, which are streamed. The image {@code psf}
   * has their blur on the result's grid. The table {@code motion} is that of {@link #register} with
   * each frame's {@code weight}, and {@code report} tells what the frames held.
   */
  public static Result superResolve(
      Observations frames, SuperResolveOptions options, @Nullable DoubleConsumer progress) {
    return run(SuperResolveTask::run, frames, options.values, progress);
  }

  /**
   * Undoes a known blur, in 2-D or 3-D. The table {@code report} tells for each frame what was run,
   * the noise, and what the result leaves unexplained.
   *
   * @param psf one PSF, one for each frame or channel, or a 3-D one for a Z stack, centred at
   *     {@code size / 2}. If both are calibrated, it is resampled to the image's pixel size.
   */
  public static Result deconvolve(
      Observations image,
      Observations psf,
      DeconvolveOptions options,
      @Nullable DoubleConsumer progress) {
    return run(DeconvolveTask.of(psf.planes), image, options.values, progress);
  }

  /**
   * Restores the Z stacks of a fluorescence microscope with a PSF that follows from its optics and
   * from the aberrations that the data show. The image {@code psf} has that of each channel. The
   * table {@code report} gives the aberrations and the sampling for each channel and time point.
   *
   * @param stack calibrated along X, Y and Z, unless the options give its voxel size
   */
  public static Result deconvolveMicroscope(
      Observations stack, MicroscopeOptions options, @Nullable DoubleConsumer progress) {
    return run(MicroscopeTask::run, stack, options.values, progress);
  }

  /**
   * Each frame moved onto the reference. The table {@code motion} has the whole fitted motion of
   * each frame. It acts about the frame's centre, in this order: {@code tilt_x, tilt_y}; {@code
   * scale_x, scale_y, shear}; {@code angle}, in degrees anticlockwise; and {@code dx, dy}, which
   * tell how far the content lay right of and below the reference's. Then follow {@code gain,
   * offset, confidence} and {@code registered}. Volumes have {@code dz} too, in slices. The local
   * model adds the image {@code field}, whose two channels hold the whole {@code dx} and {@code dy}
   * on a coarse grid over the reference.
   */
  public static Result register(
      Observations frames, RegisterOptions options, @Nullable DoubleConsumer progress) {
    return run(RegisterTask::run, frames, options.values, progress);
  }

  /**
   * Tells motion, defocus, Gaussian blur and no blur apart. The main image has each plane's PSF
   * along Z. The table {@code blur} has the best {@code size} and {@code angle} of each {@code
   * kind}, the most likely first, and {@code likelihood} the {@code score} of each kind and size in
   * the first plane that is not blank.
   */
  public static Result identifyBlur(
      Observations image, IdentifyOptions options, @Nullable DoubleConsumer progress) {
    return run(IdentifyTask::run, image, options.values, progress);
  }

  /** Each plane with finer pixels. */
  public static Result enlarge(
      Observations image, EnlargeOptions options, @Nullable DoubleConsumer progress) {
    return run(EnlargeTask::run, image, options.values, progress);
  }

  /**
   * The image without its noise, which the table {@code report} gives for each channel and plane.
   */
  public static Result denoise(
      Observations image, DenoiseOptions options, @Nullable DoubleConsumer progress) {
    return run(DenoiseTask::run, image, options.values, progress);
  }

  /** One sharp image from blurred frames. If no blur is found, the PSFs are single points. */
  public static Restored deblur(
      RandomAccessibleInterval<? extends RealType<?>> frames, DeblurSettings settings) {
    Values options =
        Values.DEFAULTS
            .with(DeblurTask.PSF_SIZE, settings.psfSize())
            .with(Key.SMOOTHING, settings.smoothing());
    return ShortCalls.restored(run(DeblurTask::run, ShortCalls.frames(frames), options, null));
  }

  /** One image with {@code factor} times finer pixels, from undersampled frames. */
  public static Restored superResolve(
      RandomAccessibleInterval<? extends RealType<?>> frames, double factor) {
    return ShortCalls.restored(
        superResolve(ShortCalls.frames(frames), SuperResolveOptions.AUTO.withFactor(factor), null));
  }

  /** A plane (XY) or volume (XYZ) without a known blur. The PSF's centre is at {@code size / 2}. */
  public static Img<FloatType> deconvolve(
      RandomAccessibleInterval<? extends RealType<?>> image,
      RandomAccessibleInterval<? extends RealType<?>> psf,
      DeconvolveSettings settings) {
    Values options =
        DeconvolveOptions.AUTO
            .withMethod(settings.method())
            .withPsfSlices(DeconvolveOptions.PsfSlices.DEPTH)
            .values
            .with(DeconvolveTask.ITERATIONS, settings.iterations())
            .with(Key.SMOOTHING, settings.smoothing());
    Observations data = ShortCalls.image(image, Axis.Z);
    return run(DeconvolveTask.of(ShortCalls.psf(psf, data).planes), data, options, null)
        .image()
        .pixels();
  }

  /**
   * Each frame moved onto the first. For the whole motion, call {@link #register(Observations,
   * RegisterOptions, DoubleConsumer)}.
   */
  public static List<Aligned> register(
      RandomAccessibleInterval<? extends RealType<?>> frames, Model model) {
    Observations all = ShortCalls.frames(frames);
    RegisterOptions options =
        RegisterOptions.AUTO.withModel(model).withEdges(RegisterOptions.Edges.NAN);
    return frames.numDimensions() < 3 || frames.dimension(frames.numDimensions() - 1) == 1
        ? List.of(ShortCalls.unmoved(all))
        : ShortCalls.aligned(register(all, options, null));
  }

  /** The most likely blur of an image. */
  public static IdentifiedBlur identifyBlur(RandomAccessibleInterval<? extends RealType<?>> image) {
    Result result = identifyBlur(ShortCalls.image(image, Axis.C), IdentifyOptions.AUTO, null);
    Table blur = result.table("blur");
    return new IdentifiedBlur(
        blur.text(0, "kind"),
        blur.number(0, "size"),
        blur.number(0, "angle"),
        result.image().pixels());
  }

  /** One image with {@code factor} times finer pixels. */
  public static Img<FloatType> enlarge(
      RandomAccessibleInterval<? extends RealType<?>> image, double factor) {
    require(factor >= 1 && Double.isFinite(factor), "The factor must be at least 1.");
    Values options = Values.DEFAULTS.with(EnlargeTask.FACTOR, factor);
    return run(EnlargeTask::run, ShortCalls.image(image, Axis.C), options, null).image().pixels();
  }

  /**
   * One image (XY or XYC) without its noise. For a stack, call {@link #denoise(Observations,
   * DenoiseOptions, DoubleConsumer)}.
   */
  public static Img<FloatType> denoise(RandomAccessibleInterval<? extends RealType<?>> image) {
    return denoise(ShortCalls.image(image, Axis.C), DenoiseOptions.AUTO, null).image().pixels();
  }

  private static Result run(
      Task task, Observations input, Values options, @Nullable DoubleConsumer listener) {
    Progress progress = listener == null ? Progress.NONE : listener::accept;
    Journal journal = new Journal();
    try {
      task.run(input.planes, options, journal, progress);
    } catch (OutOfMemoryError e) {
      throw Memory.exhausted(e);
    }
    if (options.find(StackAlignment.EDGES) != StackAlignment.Edges.NAN) {
      journal.images().values().forEach(image -> Breakdown.refuse(image.planes(), input.planes));
    }
    progress.show(1);
    return new Result(journal);
  }

  private static void require(boolean condition, String message) {
    if (!condition) {
      throw new BadInputException(message);
    }
  }
}
