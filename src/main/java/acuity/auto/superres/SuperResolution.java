package acuity.auto.superres;

import acuity.core.fourier.Fft;
import acuity.core.fourier.Spectrum;
import acuity.core.image.Border;
import acuity.core.image.Picture;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Region;
import acuity.core.image.Shape;
import acuity.core.operator.Interpolation;
import acuity.core.operator.Separable;
import acuity.core.psf.Kernels;
import acuity.core.task.LazyList;
import acuity.core.task.Memory;
import acuity.core.task.Progress;
import acuity.model.frames.CosmicRays;
import acuity.model.frames.RegisteredFrame;
import acuity.model.frames.RegisteredFrames;
import acuity.model.frames.Selection;
import acuity.model.motion.ChannelShifts;
import acuity.model.motion.Flow;
import acuity.model.motion.FrameMotion;
import acuity.model.restore.Restoration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.Supplier;

/**
 * Makes one large, sharp image from undersampled frames whose blur and noise are unknown.
 *
 * <pre>{@code
 * List<FrameMotion> motions = GlobalMotion.of(frames, 0, Progress.NONE).motions();
 * Picture large = SuperResolution.run(frames, 0, motions, Settings.of(2), Progress.NONE).image();
 * }</pre>
 *
 * <p>The model is that of Elad and Feuer (IEEE Trans. Image Processing 6, 1997). Since the frames
 * share their blur but for a small correction, each of their pixels is a sample of one blurred
 * scene. The samples are summed into normal equations once, whatever the motion, so frames stream
 * through and the solver's cost does not depend on their number.
 */
public final class SuperResolution {
  /** Bilinear samples need a grid this fine. Smaller factors are solved at twice their size. */
  private static final double LEAST_GRID_FACTOR = 2;

  // Between channels, in frame pixels. A larger one is the specimen's, or a matter for
  // registration.
  private static final double LEAST_OFFSET = 0.05;
  private static final double MOST_OFFSET = 0.75;

  /**
   * The result.
   *
   * @param psf the blur that was undone, with the area of a frame pixel, on the image's grid
   * @param motions the global motion of each frame from the reference, refined
   * @param residualSource computes the residual map, which most runs do not need
   * @param history the root-mean-square change in each iteration, in the units of the data
   */
  public record Result(
      Picture image,
      Raster psf,
      List<FrameMotion> motions,
      Findings findings,
      Supplier<Picture> residualSource,
      List<Double> history) {

    /** The reference less the image pushed back through the model; NaN where data are missing. */
    public Picture residual() {
      return residualSource.get();
    }
  }

  private final RegisteredFrame first;
  private final Burst burst;
  private final Picture reference;
  private final Settings settings;
  private final Grid grid;

  private SuperResolution(RegisteredFrame first, Picture reference, Settings settings) {
    this.reference = reference;
    this.first = first;
    burst = new Burst(first, settings.method() == Settings.Method.AUTO ? settings.mosaic() : null);
    this.settings = settings;
    grid = gridFor(burst.shape(), settings.factor());
  }

  private static Grid gridFor(Shape frame, double factor) {
    return new Grid(frame, factor < LEAST_GRID_FACTOR ? 2 * factor : factor);
  }

  /** About how many bytes a run needs beside its input. */
  public static double memory(Shape frame, int channels, double factor) {
    double fine = Math.pow(gridFor(frame, factor).factor(), 2);
    double padded = (frame.width() + 16.0) * (frame.height() + 16.0);
    return 4 * padded * (fine * (13 + 11 * channels) + 30 + 20 * channels);
  }

  /**
   * Fuses frames.
   *
   * @param frames of one shape, with NaN where data are missing; the list may be lazy, is read from
   *     several threads, and is never held in memory
   * @param reference the index of the frame whose position and content the result has
   * @param motions of each frame from any one frame; those not registered are left out
   */
  public static Result run(
      List<Picture> frames,
      int reference,
      List<FrameMotion> motions,
      Settings settings,
      Progress progress) {
    Picture original = frames.get(reference);
    Memory.require(memory(original.shape(), original.channelCount(), settings.factor()));
    List<FrameMotion> relative = relativeTo(reference, motions);
    RegisteredFrames clean = CosmicRays.masked(RegisteredFrames.of(frames, relative, reference));
    Transients mended =
        settings.keepTransients() ? new Transients(clean, 0) : Transients.removed(clean);
    List<View> views = mended.frames().frames().stream().map(frame -> new View(frame, 0)).toList();
    return new SuperResolution(mended.frames().get(clean.reference()), original, settings)
        .run(views, relative, mended.share(), progress);
  }

  /** A reference that is not registered itself has no frame in a known place. */
  private static List<FrameMotion> relativeTo(int reference, List<FrameMotion> motions) {
    FrameMotion base = motions.get(reference);
    List<FrameMotion> relative = new ArrayList<>();
    for (FrameMotion motion : motions) {
      FrameMotion moved = motion.relativeTo(base);
      relative.add(base.registered() ? moved : moved.asStandIn(0));
    }
    relative.set(reference, FrameMotion.NONE);
    return relative;
  }

  private Result run(
      List<View> views, List<FrameMotion> motions, double replaced, Progress progress) {
    List<View> kept =
        Selection.sharpest(
                LazyList.map(views, burst::grey),
                LazyList.map(views, View::index).indexOf(burst.referenceIndex()),
                settings.keep())
            .stream()
            .map(views::get)
            .toList();
    Alignment aligned = new Aligner(burst, settings).align(kept, progress.part(0, 0.4));
    SceneSpectrum spectrum = SceneSpectrum.of(aligned, burst.subject());
    OptionalDouble stars = Stars.width(burst, aligned);
    Double given = settings.blur();
    double sigma =
        given != null
            ? given
            : stars.orElseGet(() -> BlurWidth.toUndo(aligned, burst.subject(), spectrum));
    Optics optics = new Optics(sigma, grid.factor());
    Fusion fusion = Fusion.of(burst, aligned, grid, progress.part(0.4, 0.6));
    Restoration restored =
        stars.isPresent() && sigma > 0 && settings.method() == Settings.Method.AUTO
            ? restoreStars(
                aligned,
                fusion,
                sigma,
                stars.getAsDouble(),
                spectrum.gradient(0),
                progress.part(0.6, 1))
            : restore(aligned, fusion, optics, spectrum.gradient(sigma), progress.part(0.6, 1));
    List<Kernels.Offset> offsets = channelOffsets(restored.image());

    List<Double> weights = new ArrayList<>(Collections.nCopies(motions.size(), 0.0));
    List<FrameMotion> refined = new ArrayList<>(motions);
    for (int k = 0; k < kept.size(); k++) {
      View view = aligned.views().get(k);
      weights.set(view.index(), fusion.shares().get(k));
      refined.set(
          view.index(),
          motions
              .get(view.index())
              .withMap(view.frame().motion().map())
              .withBrightness(view.brightness()));
    }
    double span = burst.range().span();
    Findings findings =
        new Findings(
            weights,
            replaced,
            localMotion(aligned.views()),
            offsets.stream().mapToDouble(d -> Math.hypot(d.x(), d.y())).max().orElse(0)
                / grid.factor(),
            Diversity.of(aligned.views(), burst.shape()),
            span * aligned.noise().sigma(),
            sigma,
            stars.isPresent(),
            spectrum.finestPeriod());
    return new Result(
        ChannelShifts.undone(restored.image(), offsets, Interpolation.LANCZOS).map(this::toImage),
        new Optics(sigma, settings.factor()).psf(),
        refined,
        findings,
        () -> residual(restored.image(), optics),
        restored.changes().stream().map(change -> span * change).toList());
  }

  private Restoration restore(
      Alignment aligned, Fusion fusion, Optics optics, double gradient, Progress progress) {
    Supplier<Baselines> classic = () -> new Baselines(burst, aligned.views(), grid, optics);
    return switch (settings.method()) {
      case AUTO ->
          new Inversion(burst, aligned, fusion, grid, optics, gradient).solve(settings, progress);
      case SHIFT_AND_ADD -> classic.get().shiftAndAdd();
      case BACK_PROJECTION -> classic.get().backProjection(progress);
      case BILATERAL_TV ->
          classic.get().bilateralTv(aligned.noise().sigma(), settings.smoothing(), progress);
    };
  }

  /** Undoes the pixels' area and sampling first, and then the blur. */
  private Restoration restoreStars(
      Alignment aligned,
      Fusion fusion,
      double sigma,
      double width,
      double gradient,
      Progress progress) {
    Restoration soft = restore(aligned, fusion, new Optics(0, grid.factor()), gradient, progress);
    double noise = settings.smoothing() * aligned.noise().sigma() / Math.sqrt(fusion.frames());
    return new Restoration(
        soft.image()
            .map(
                c ->
                    StarLight.sharpened(
                        c,
                        sigma * grid.factor(),
                        Math.hypot(1, width) * grid.factor(),
                        noise,
                        burst.clipped())),
        soft.changes());
  }

  /** The classic methods are left as published. */
  private List<Kernels.Offset> channelOffsets(Picture scene) {
    boolean wanted = settings.alignChannels() && settings.method() == Settings.Method.AUTO;
    return wanted && scene.channelCount() > 1
        ? ChannelShifts.of(
            scene, grid.inside(), LEAST_OFFSET * grid.factor(), MOST_OFFSET * grid.factor())
        : List.of();
  }

  private static double localMotion(List<View> views) {
    return views.stream()
        .map(View::flow)
        .filter(Objects::nonNull)
        .mapToDouble(Flow::size)
        .average()
        .orElse(0);
  }

  private Raster toImage(Raster scene) {
    Shape shape = burst.shape().scaled(settings.factor());
    int binning = (int) Math.round(grid.factor() / settings.factor());
    Raster inside =
        Border.REPLICATE.crop(
            scene, new Region(grid.margin(), grid.margin(), 0, shape.scaled(binning)));
    return burst.range().restore(binning == 1 ? inside : Separable.bin(inside, binning));
  }

  private Picture residual(Picture scene, Optics optics) {
    Samples samples = new Samples(burst);
    samples.load(new View(first, 0), grid);
    Fft fft = Fft.of(grid.canvas());
    Raster transfer = optics.transfer(fft.shape());

    List<Raster> residuals = new ArrayList<>();
    for (int c = 0; c < scene.channelCount(); c++) {
      Spectrum spectrum = fft.forward(scene.channel(c));
      spectrum.multiply(transfer);
      Raster predicted = new Raster(burst.shape());
      samples.read(fft.inverse(spectrum), predicted);
      residuals.add(Pointwise.difference(reference.channel(c), burst.range().restore(predicted)));
    }
    return new Picture(residuals);
  }
}
