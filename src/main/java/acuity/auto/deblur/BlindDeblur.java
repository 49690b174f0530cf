package acuity.auto.deblur;

import acuity.auto.deconvolve.BurstRestoration;
import acuity.auto.deconvolve.Deconvolver;
import acuity.auto.job.Message;
import acuity.core.image.Missing;
import acuity.core.image.Picture;
import acuity.core.image.Region;
import acuity.core.image.Shape;
import acuity.core.operator.Separable;
import acuity.core.psf.PsfGrid;
import acuity.core.task.BadInputException;
import acuity.core.task.LazyList;
import acuity.core.task.Memory;
import acuity.core.task.Progress;
import acuity.model.air.Tracker;
import acuity.model.burst.GammaCheck;
import acuity.model.burst.LitFrames;
import acuity.model.burst.Sample;
import acuity.model.frames.BlurredBurst;
import acuity.model.frames.RegisteredFrames;
import acuity.model.response.Lights;
import acuity.model.response.Response;
import acuity.published.deblur.burst.FourierBurst;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One sharp image, and each frame's PSF, from one or more blurred frames of a scene.
 *
 * <pre>{@code
 * Picture sharp = BlindDeblur.run(frames, 0, BlindDeblur.Settings.AUTO, Progress.NONE).image();
 * }</pre>
 *
 * <p>It aligns the frames, finds their PSFs and their response on a window, and deconvolves the
 * whole of all frames together. Sharp frames are only averaged. Last, the result must beat its
 * {@link Rivals}. For a long sequence, a {@link Trial} first decides whether the air, a shake or
 * only noise sets its frames apart. A single picture goes to {@link OneFrame}.
 */
public final class BlindDeblur {
  public static final int SMALLEST_SIDE = 24;

  private static final int LARGEST_AUTOMATIC_PSF = 81;

  /** How the frames become one image. */
  public enum Method {
    AUTO,
    FOURIER_BURST
  }

  /** What the image is. Rivals of the shake's model take its place where they are sharper. */
  public enum Source {
    MODEL,
    ACCUMULATION,
    FRAME,
    RIPPLES,
    SPECKLES,
    /** One picture, or the mean of frames that are all alike. */
    PHOTOGRAPH
  }

  /**
   * What to assume.
   *
   * @param psfSize the largest side of a PSF; null to find it
   * @param grid the number of PSFs along each side of the image
   * @param selection where to estimate the PSFs; null to find a textured window
   * @param insist whether to deblur even frames that look sharp
   * @param response null to find it
   * @param restoration the last step
   */
  public record Settings(
      Method method,
      @Nullable Integer psfSize,
      int grid,
      @Nullable Region selection,
      boolean insist,
      Response.@Nullable Curve response,
      Deconvolver.Settings restoration) {
    public static final Settings AUTO =
        new Settings(
            Method.AUTO,
            null,
            1,
            null,
            false,
            null,
            Deconvolver.Settings.of(Deconvolver.Method.TV));
  }

  /**
   * The outcome.
   *
   * @param response the curve that the frames were taken to have
   * @param largestPsf the size that the search was limited to
   * @param contradicted whether the frames hold detail that the result lacks
   * @param residual gives the reference less the result pushed back through its blur
   * @param findings what the models of the air, or of one photograph, have to say
   */
  public record Result(
      Picture image,
      Source source,
      PsfEstimate estimate,
      Response.Curve response,
      int largestPsf,
      boolean contradicted,
      List<FrameReport> frames,
      List<Double> changes,
      Supplier<Picture> residual,
      List<Message> findings) {
    Result(
        Picture image,
        Source source,
        PsfEstimate estimate,
        Response.Curve response,
        int largestPsf,
        boolean contradicted,
        List<FrameReport> frames,
        List<Double> changes,
        Supplier<Picture> residual) {
      this(
          image,
          source,
          estimate,
          response,
          largestPsf,
          contradicted,
          frames,
          changes,
          residual,
          List.of());
    }

    Result withFrames(List<FrameReport> others) {
      return new Result(
          image,
          source,
          estimate,
          response,
          largestPsf,
          contradicted,
          others,
          changes,
          residual,
          findings);
    }
  }

  private final Settings settings;
  private final RegisteredFrames sources;

  private final int frameCount;
  private final int largest;

  private BlindDeblur(Settings settings, RegisteredFrames sources, int frameCount, int largest) {
    this.settings = settings;
    this.sources = sources;
    this.frameCount = frameCount;
    this.largest = largest;
  }

  /** Deblurs frames of one size, with NaN where data are missing. */
  public static Result run(
      List<Picture> frames, int reference, Settings settings, Progress progress) {
    Picture first = frames.get(reference);
    int largest = largestPsf(first.shape(), settings);
    if (settings.method() == Method.AUTO && frames.size() == 1) {
      return OneFrame.run(first, settings, progress);
    }
    if (settings.method() != Method.AUTO || frames.size() < Trial.LEAST_FRAMES) {
      return shaken(frames, reference, settings, largest, progress);
    }
    RegisteredFrames tracked = Tracker.follow(frames, reference, progress.part(0, 0.1));
    Trial trial =
        Trial.of(
            tracked,
            Objects.requireNonNullElse(settings.selection(), Region.of(first.shape())),
            largest);
    Progress rest = progress.part(0.2, 1);
    return switch (trial.cause()) {
      case NOISE -> Pooled.run(frames, reference, settings, rest);
      case SHAKE -> shaken(frames, reference, settings, largest, rest);
      case RIPPLES, SPECKLES -> ThroughAir.run(tracked, frames.size(), trial, settings, rest);
    };
  }

  private static Result shaken(
      List<Picture> frames, int reference, Settings settings, int largest, Progress progress) {
    Picture first = frames.get(reference);
    Memory.require(4.0 * first.shape().count() * (first.channelCount() + 1) * (frames.size() + 4));
    RegisteredFrames aligned = BlurredBurst.align(frames, reference, progress.part(0, 0.1));
    BlindDeblur job = new BlindDeblur(settings, aligned, frames.size(), largest);
    if (settings.method() == Method.FOURIER_BURST) {
      return job.accumulation(
          job.decoded(
              Objects.requireNonNullElse(settings.response(), Response.Curve.LINEAR), Lights.NONE),
          progress.part(0.1, 1));
    }

    if (aligned.count() == 1) {
      Result alone = OneFrame.run(first, settings, progress.part(0.1, 1));
      return alone.withFrames(FrameReport.among(frames.size(), aligned.indices(), alone.frames()));
    }
    Lights lights = Lights.of(LazyList.map(aligned.indices(), frames::get), aligned.pictures());
    return job.search(lights, progress.part(0.1, 1));
  }

  private static int largestPsf(Shape image, Settings settings) {
    Shape area = settings.selection() != null ? settings.selection().shape() : image;
    String what = settings.selection() != null ? "selection" : "image";
    int side = Math.min(area.width(), area.height());
    if (side < SMALLEST_SIDE
        || Math.min(image.width(), image.height()) < SMALLEST_SIDE * settings.grid()) {
      throw new BadInputException(
          "The "
              + what
              + " ("
              + area
              + ") is too small to show a blur. Give at least "
              + SMALLEST_SIDE
              + " pixels a side for each cell of the grid.");
    }
    if (settings.psfSize() == null) {
      return Math.min(LARGEST_AUTOMATIC_PSF, side / 4) | 1;
    }
    if (2 * settings.psfSize() > side) {
      throw new BadInputException(
          "The psf-size "
              + settings.psfSize()
              + " is too large for this "
              + what
              + " ("
              + area
              + "). Choose at most "
              + side / 2
              + ".");
    }
    return settings.psfSize();
  }

  private LitFrames decoded(Response.Curve curve, Lights lights) {
    return LitFrames.of(sources, Response.of(curve, sources.pictures()), lights).matchedCoarsely();
  }

  private Result accumulation(LitFrames lit, Progress progress) {
    Picture mean = lit.plain().mean();
    FourierBurst.Result fused =
        FourierBurst.of(
            LazyList.of(lit.count(), k -> Missing.filledFrom(lit.plain().get(k).exact(), mean)),
            progress);
    return unblurred(
        lit, Source.ACCUMULATION, PsfEstimate.Kind.NONE, fused.image(), fused.shares());
  }

  /** The rival that beat the model. */
  private Result winner(Rivals rivals, Progress progress) {
    LitFrames lit = decoded(Response.Curve.LINEAR, Lights.NONE);
    if (rivals.accumulation() >= rivals.frameStrength()) {
      return accumulation(lit, progress);
    }
    List<Double> weights = LazyList.of(lit.count(), k -> k == rivals.frame() ? 1.0 : 0.0);
    Picture frame = Missing.filledFrom(sources.get(rivals.frame()).exact(), sources.mean());
    return unblurred(lit, Source.FRAME, PsfEstimate.Kind.NONE, frame, weights);
  }

  private Region area() {
    return Objects.requireNonNullElse(settings.selection(), Region.of(sources.shape()));
  }

  private Result search(Lights lights, Progress progress) {
    Region area = area();
    double found = settings.grid() > 1 ? 0.2 : 0.55;
    LitFrames lit =
        decoded(Objects.requireNonNullElse(settings.response(), Response.Curve.LINEAR), lights);
    Sample sample = lit.sample(area, largest);
    PsfEstimate global =
        new PsfSearch(sample).run(settings.insist(), progress.part(0, 0.7 * found));
    lit = global.isBlurred() ? lit.equalised(global.psfs()) : lit;
    if (settings.response() == null && global.isBlurred()) {
      Response gamma = Response.of(Response.Curve.GAMMA, sources.pictures());
      Region window = sample.window().moved(area.x(), area.y());
      LitFrames part = lit.part(window, gamma).matchedCoarsely().equalised(global.psfs());
      if (GammaCheck.favours(part, lit.part(window, Response.LINEAR), global.psfs())) {
        LitFrames light =
            LitFrames.of(sources, gamma, lights).matchedCoarsely().equalised(global.psfs());
        global =
            new PsfSearch(light.sample(area, largest))
                .run(settings.insist(), progress.part(0.7 * found, found));
        lit = light.equalised(global.psfs());
      }
    }
    List<PsfEstimate> cells =
        settings.grid() > 1
            ? GridSearch.cells(lit, global, settings, largest, progress.part(found, 0.55))
            : List.of(global);
    if (cells.stream().anyMatch(PsfEstimate::isBlurred)) {
      return restore(lit, cells, progress.part(0.55, 1));
    }
    LitFrames whole = decoded(Response.Curve.LINEAR, Lights.NONE);
    Picture mean = sources.mean();
    Rivals rivals = Rivals.of(whole, mean, 1);
    return rivals.win()
        ? winner(rivals, progress.part(0.55, 1))
        : unblurred(
            whole,
            Source.MODEL,
            global.kind(),
            mean,
            Collections.nCopies(lit.count(), 1.0 / lit.count()));
  }

  private Result restore(LitFrames lit, List<PsfEstimate> cells, Progress progress) {
    PsfEstimate widest =
        cells.stream()
            .filter(PsfEstimate::isBlurred)
            .max(Comparator.comparingInt(PsfEstimate::size))
            .orElseThrow();
    List<PsfGrid> grids = grids(cells);
    Deconvolver.Settings last = settings.restoration().forEstimatedPsfs();
    BurstRestoration.Result restored = BurstRestoration.of(lit, grids, last, progress);
    double softness = Softness.of(widest);
    Picture light =
        softness > 0 ? restored.light().map(c -> Separable.smooth(c, softness)) : restored.light();
    Rivals rivals = Rivals.of(lit, light, restored.hiddenNoise());
    if (rivals.win()) {
      return winner(rivals, Progress.NONE);
    }

    return new Result(
        lit.response().encode(light),
        Source.MODEL,
        widest,
        lit.response().curve(),
        largest,
        rivals.winInPart(),
        FrameReport.of(
            frameCount, lit, grids, restored.light(), restored.weights(), restored.hiddenNoise()),
        restored.part().changes(),
        () -> residual(lit, grids.get(0), restored.light()));
  }

  /** A result that undid no PSF. */
  private Result unblurred(
      LitFrames lit, Source source, PsfEstimate.Kind kind, Picture light, List<Double> weights) {
    List<PsfGrid> points = Collections.nCopies(lit.count(), FrameReport.points(settings.grid()));
    return new Result(
        lit.response().encode(light),
        source,
        PsfEstimate.without(kind, lit.count()),
        lit.response().curve(),
        largest,
        false,
        FrameReport.of(frameCount, lit, points, light, weights, 1),
        List.of(),
        () -> residual(lit, points.get(0), light));
  }

  private List<PsfGrid> grids(List<PsfEstimate> cells) {
    return IntStream.range(0, sources.count())
        .mapToObj(
            k ->
                new PsfGrid(
                    settings.grid(),
                    settings.grid(),
                    cells.stream().map(cell -> cell.psfs().get(k)).toList()))
        .toList();
  }

  private static Picture residual(LitFrames lit, PsfGrid psfs, Picture light) {
    return FrameReport.view(lit, 0, psfs).residual(light, lit.response());
  }
}
