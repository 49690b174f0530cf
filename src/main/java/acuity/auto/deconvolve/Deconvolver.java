package acuity.auto.deconvolve;

import acuity.core.image.Colours;
import acuity.core.image.IntensityRange;
import acuity.core.image.Picture;
import acuity.core.image.Raster;
import acuity.core.image.Region;
import acuity.core.image.Shape;
import acuity.core.image.Statistics;
import acuity.core.image.Tiles;
import acuity.core.task.BadInputException;
import acuity.core.task.Memory;
import acuity.core.task.Progress;
import acuity.model.Quality;
import acuity.model.noise.NoiseLevel;
import acuity.model.restore.DenoiserPrior;
import acuity.model.restore.Exposure;
import acuity.model.restore.Ground;
import acuity.model.restore.PhotonFit;
import acuity.model.restore.PhotonSearch;
import acuity.model.restore.Restoration;
import acuity.model.restore.RichardsonLucy;
import acuity.model.restore.SceneModel;
import acuity.model.restore.TotalVariation;
import acuity.model.restore.Wiener;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Restores one image from frames with known PSFs: picks the method and fits the job into memory.
 */
public final class Deconvolver {
  private static final int COSINE_ROUNDS = 16;
  private static final int PLAIN_ITERATIONS = 30;
  private static final int ACCELERATED_ITERATIONS = 15;
  private static final int REGULARISED_ITERATIONS = 40;
  private static final double MOST_TV_WEIGHT = 0.02;
  private static final int LEAST_MARGIN = 24;

  /** Noise below this share of the PSF's misfit may follow any law. */
  private static final double NEGLIGIBLE_NOISE = 0.15;

  /** Floats that a solver keeps for each pixel of a channel, and more for each frame. */
  private static final int FLOATS_PER_PIXEL = 18;

  private static final int FLOATS_PER_PIXEL_OF_PLAIN_LUCY = 9;
  private static final int FLOATS_PER_FRAME = 2;

  /** The algorithms. */
  public enum Method {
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
   * How to restore.
   *
   * @param iterations null for the method's own rule
   * @param smoothing multiplies the automatic weight of the prior
   * @param memory the bytes that the solver may use beside the frames and the result
   * @param estimatedPsfs whether the PSFs were fitted to these very frames
   * @param plan how the method {@code photons} is run; null to let the data say
   */
  public record Settings(
      Method method,
      Quality quality,
      @Nullable Integer iterations,
      double smoothing,
      double memory,
      boolean estimatedPsfs,
      PhotonSearch.@Nullable Plan plan) {
    public Settings(
        Method method,
        Quality quality,
        @Nullable Integer iterations,
        double smoothing,
        double memory,
        boolean estimatedPsfs) {
      this(method, quality, iterations, smoothing, memory, estimatedPsfs, null);
    }

    public Settings following(PhotonSearch.Plan given) {
      return new Settings(method, quality, iterations, smoothing, memory, estimatedPsfs, given);
    }

    public static Settings of(Method method) {
      return new Settings(method, Quality.NORMAL, null, 1, Memory.limit() / 2, false);
    }

    public Settings with(Quality level, double factor) {
      return new Settings(method, level, iterations, factor, memory, estimatedPsfs, plan);
    }

    public Settings within(double bytes) {
      return new Settings(method, quality, iterations, smoothing, bytes, estimatedPsfs, plan);
    }

    public Settings by(Method other) {
      return new Settings(other, quality, iterations, smoothing, memory, estimatedPsfs, plan);
    }

    public Settings forEstimatedPsfs() {
      return new Settings(method, quality, iterations, smoothing, memory, true, plan);
    }
  }

  /**
   * What was found and done for some channels that were restored together.
   *
   * @param residual the root mean square of the first frame's misfit, with the light from outside
   *     it explained; null if the method does not tell
   * @param contradicted whether the data hold detail that the PSF would have removed
   */
  public record Part(
      Method method,
      SceneModel model,
      int channels,
      int tiles,
      List<Double> changes,
      @Nullable Double residual,
      boolean contradicted) {}

  /** The image, and one part for each group of channels. */
  public record Result(Picture image, List<Part> parts) {}

  private final Settings settings;
  private final SceneModel model;
  private final Method method;
  private final Tiles tiles;
  private final @Nullable PhotonDeconvolver photons;

  private Deconvolver(List<Exposure> frames, Settings settings) {
    this.settings = settings;
    SceneModel measured = SceneModel.of(frames);
    model =
        settings.estimatedPsfs() && frames.size() == 1
            ? measured.forOwnPsf(frames.get(0).psfs().get(0), frames.get(0).data().channelCount())
            : settings.estimatedPsfs() ? measured.forEstimatedPsfs(frames.size()) : measured;
    if (settings.method() == Method.COSINES && frames.get(0).data().shape().depth() > 1) {
      throw new BadInputException(
          "The method cosines restores planes, but the PSF is 3-D. Choose photons or tv.");
    }
    method =
        settings.method() != Method.AUTO ? settings.method() : choose(frames.get(0).data(), model);
    Picture first = frames.get(0).data();
    boolean counts = method == Method.PHOTONS;
    Shape support =
        counts ? PhotonFit.margin(first.shape(), Exposure.psfs(frames)) : Exposure.support(frames);
    tiles = plan(first, frames.size(), support);
    photons = counts ? new PhotonDeconvolver(frames, settings, model, tiles.largest()) : null;
  }

  /** Restores one frame with no setting. */
  public static Picture restore(Picture blurred, Raster psf, Progress progress) {
    return restore(List.of(Exposure.of(blurred, psf)), Settings.of(Method.AUTO), progress).image();
  }

  /** The channels of a colour photograph are restored together, and unrelated ones each alone. */
  public static Result restore(List<Exposure> frames, Settings settings, Progress progress) {
    Picture first = frames.get(0).data();
    if (first.channelCount() == 1 || Colours.shareEdges(first)) {
      return new Deconvolver(frames, settings).restoreInTiles(frames, progress);
    }
    List<Raster> channels = new ArrayList<>();
    List<Part> parts = new ArrayList<>();
    for (int c = 0; c < first.channelCount(); c++) {
      int channel = c;
      List<Exposure> single = frames.stream().map(frame -> frame.channel(channel)).toList();
      Result result = restore(single, settings, progress.step(c, first.channelCount()));
      channels.addAll(result.image().channels());
      parts.addAll(result.parts());
    }
    return new Result(new Picture(channels), parts);
  }

  /**
   * Only positivity fills a microscope's missing cone and keeps pits out of a sky, and only
   * Poisson's law fits few photons.
   */
  private static Method choose(Picture data, SceneModel model) {
    Raster first = data.channel(0);
    boolean noiseMatters = NEGLIGIBLE_NOISE * model.disturbance() < model.noise();
    return first.depth() > 1
            || Ground.fillsMostOf(first, model.noise() * model.range().span())
            || (noiseMatters && NoiseLevel.growsWithIntensity(first))
        ? Method.PHOTONS
        : Method.COSINES;
  }

  private Result restoreInTiles(List<Exposure> frames, Progress progress) {
    Picture first = frames.get(0).data();
    Restoration whole;
    if (tiles.count() == 1) {
      whole = solve(frames, progress);
    } else {
      whole = new Restoration(Picture.blank(first.shape(), first.channelCount()), List.of());
      for (int i = 0; i < tiles.count(); i++) {
        Region region = tiles.region(i);
        List<Exposure> parts = frames.stream().map(frame -> frame.crop(region)).toList();
        Restoration tile = solve(parts, progress.step(i, tiles.count()));
        for (int c = 0; c < first.channelCount(); c++) {
          tiles.blend(i, tile.image().channel(c), whole.image().channel(c));
        }
        whole = new Restoration(whole.image(), tile.changes());
      }
    }
    boolean contradicted =
        (photons != null && first.shape().depth() > 1)
            ? photons.contradictsPsf(model.contradicted())
            : model.contradicted();
    Part part =
        new Part(
            method,
            model,
            first.channelCount(),
            tiles.count(),
            whole.changes(),
            photons == null ? null : photons.residual(),
            contradicted);
    return new Result(whole.image(), List.of(part));
  }

  private Tiles plan(Picture first, int frameCount, Shape support) {
    int reach = Math.max(support.width(), support.height());
    double depthGrowth = (first.shape().depth() + support.depth() - 1.0) / first.shape().depth();
    int floats =
        method == Method.RICHARDSON_LUCY ? FLOATS_PER_PIXEL_OF_PLAIN_LUCY : FLOATS_PER_PIXEL;
    double bytesPerPixel =
        4 * depthGrowth * first.channelCount() * (floats + FLOATS_PER_FRAME * frameCount);
    double side = Math.sqrt(settings.memory() / bytesPerPixel / first.shape().depth()) - reach;
    double voxels = side > 0 ? side * side * first.shape().depth() : 0;
    Tiles tiles = Tiles.within(first.shape(), Math.max(LEAST_MARGIN, reach), voxels);
    Shape canvas = tiles.largest().grownBy(new Shape(support.width(), support.height()));
    if (tiles.largest().count() > voxels) {
      Memory.require(Memory.limit() - settings.memory() + bytesPerPixel * canvas.count());
    }
    return tiles;
  }

  private Restoration solve(List<Exposure> frames, Progress progress) {
    double smoothing = settings.smoothing();
    return switch (method) {
      case AUTO, TV, COSINES -> sparse(frames, progress);
      case PHOTONS -> Objects.requireNonNull(photons).restore(frames, progress);
      case WIENER -> Wiener.restore(frames, model, smoothing, progress);
      case RICHARDSON_LUCY -> lucy(frames, PLAIN_ITERATIONS, false, 0, progress);
      case RICHARDSON_LUCY_ACCELERATED -> lucy(frames, ACCELERATED_ITERATIONS, true, 0, progress);
      case RICHARDSON_LUCY_TV -> lucy(frames, REGULARISED_ITERATIONS, true, smoothing, progress);
    };
  }

  private Restoration sparse(List<Exposure> frames, Progress progress) {
    boolean best = settings.quality() == Quality.BEST;
    Progress first = progress.part(0, best ? 0.2 : 1);
    Restoration pilot =
        method == Method.COSINES
            ? cosines(frames, first)
            : TotalVariation.restore(
                frames, model, settings.smoothing(), settings.iterations(), first);
    return best
        ? new Restoration(
            DenoiserPrior.patches(
                frames, model, pilot.image(), settings.smoothing(), progress.part(0.2, 1)),
            pilot.changes())
        : pilot;
  }

  /** An estimated PSF errs by more than further rounds would gain. */
  private Restoration cosines(List<Exposure> frames, Progress progress) {
    boolean estimated = settings.estimatedPsfs();
    int rounds =
        Objects.requireNonNullElse(
            settings.iterations(), estimated ? COSINE_ROUNDS / 2 : COSINE_ROUNDS);
    return DenoiserPrior.cosines(
        frames,
        estimated ? model : model.wary(frames.get(0).psfs().get(0)),
        settings.smoothing(),
        rounds,
        progress);
  }

  private Restoration lucy(
      List<Exposure> frames,
      int usualIterations,
      boolean fast,
      double smoothing,
      Progress progress) {
    IntensityRange range = model.range();
    double lift = Math.max(0, -range.low());
    // Poisson's data term is the Gaussian one divided by the intensity.
    double intensity = model.brightness() + (range.low() + lift) / range.span();
    // A pull stronger than the noise in the correction would flatten what a wide PSF barely passes.
    Raster psf = frames.get(0).psfs().get(0);
    double correctionNoise =
        (psf.depth() > 1 ? model.noise() : model.disturbance()) * Statistics.norm(psf);
    double tvWeight =
        smoothing
            * Math.min(TotalVariation.weight(model), correctionNoise)
            / Math.max(intensity, 1e-3);
    RichardsonLucy.Settings variant =
        new RichardsonLucy.Settings(
            Objects.requireNonNullElse(settings.iterations(), usualIterations),
            fast,
            Math.min(MOST_TV_WEIGHT, tvWeight),
            lift);
    return RichardsonLucy.restore(frames, model, variant, progress);
  }
}
