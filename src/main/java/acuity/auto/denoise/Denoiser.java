package acuity.auto.denoise;

import acuity.core.image.Missing;
import acuity.core.image.Picture;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.core.operator.Interpolation;
import acuity.core.operator.Separable;
import acuity.core.task.Parallel;
import acuity.core.task.Progress;
import acuity.model.noise.NoiseEstimator;
import acuity.model.noise.NoiseLevel;
import acuity.model.noise.NoiseModel;
import acuity.model.noise.NoiseSpectrum;
import acuity.model.noise.SparsePhotons;
import acuity.model.patches.CollaborativeFilter;
import acuity.model.patches.ColourAxes;
import acuity.published.denoise.NonLocalMeans;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Denoises a plane or a run of neighbouring planes: finds each channel's noise, transforms it to
 * unit variance, filters the principal colour components, and transforms back. Noise that small
 * patches cannot judge, as coarse grain or a few photons, is removed from coarse to fine.
 *
 * @param sigma the noise's deviation at the mean intensity, or null to measure it
 */
public record Denoiser(Method method, NoiseModel.Kind kind, @Nullable Double sigma) {
  /** How many rasters of a channel's size the filters hold at most, for each channel and once. */
  private static final int COPIES_PER_CHANNEL = 8;

  private static final int SHARED_COPIES = 9;

  /** Noise levels within this factor of each other count as equal. */
  private static final double SAME_LEVEL = 1.35;

  /** A plane is not binned below this size. */
  private static final int LEAST_SIDE = 16;

  /** The sigma, in binned pixels, that keeps a coarse result's finest detail out of the next. */
  private static final double HANDOVER = 0.4;

  /** The filter. */
  public enum Method {
    COLLABORATIVE,
    NON_LOCAL_MEANS
  }

  /** The denoised picture, and the noise found in each channel. */
  public record Result(Picture picture, List<NoiseModel> noise) {}

  /** The bytes needed for a picture. */
  public static double memory(Shape shape, int channels) {
    return 4.0 * shape.count() * (COPIES_PER_CHANNEL * channels + SHARED_COPIES);
  }

  /**
   * Whether all planes have fresh noise of a similar level. Repeated or interpolated planes would
   * confirm each other's noise, and planes of another level need a model of their own.
   */
  public static boolean canPool(Picture planes) {
    Raster grey = planes.grey();
    ToDoubleFunction<Raster> level =
        SparsePhotons.in(grey).isPresent() ? NoiseLevel::average : NoiseLevel::of;
    List<Double> levels = Parallel.map(grey.depth(), z -> level.applyAsDouble(grey.plane(z)));
    for (int z = 1; z < grey.depth(); z++) {
      double change = level.applyAsDouble(Pointwise.difference(grey.plane(z), grey.plane(z - 1)));
      if (SAME_LEVEL * change < Math.hypot(levels.get(z), levels.get(z - 1))) {
        return false;
      }
    }
    return Collections.max(levels) <= SAME_LEVEL * SAME_LEVEL * Collections.min(levels);
  }

  /** Gaps in the picture are filled. A channel without noise is returned as it is. */
  public Result denoise(Picture picture, Progress progress) {
    List<NoiseModel> models = picture.channels().stream().map(this::model).toList();
    List<Raster> channels = new ArrayList<>(picture.map(Missing::filled).channels());
    List<Integer> noisy =
        IntStream.range(0, models.size())
            .filter(c -> !NoiseModel.isNegligible(models.get(c).sigma(), channels.get(c)))
            .boxed()
            .toList();
    if (!noisy.isEmpty()) {
      Picture clean =
          clean(
              new Picture(noisy.stream().map(channels::get).toList()),
              new ChannelNoise(noisy.stream().map(models::get).toList()),
              progress);
      for (int i = 0; i < noisy.size(); i++) {
        channels.set(noisy.get(i), clean.channel(i));
      }
    }
    return new Result(new Picture(channels), models);
  }

  private NoiseModel model(Raster channel) {
    if (sigma == null) {
      boolean counts = kind == NoiseModel.Kind.AUTO || kind == NoiseModel.Kind.POISSON_GAUSSIAN;
      Optional<NoiseModel> sparse = counts ? SparsePhotons.in(channel) : Optional.empty();
      return sparse.orElseGet(() -> NoiseEstimator.estimate(channel, kind));
    }
    NoiseModel.Kind assumed = kind == NoiseModel.Kind.AUTO ? NoiseModel.Kind.GAUSSIAN : kind;
    return NoiseEstimator.estimate(channel, assumed).withSigma(sigma);
  }

  private Picture clean(Picture noisy, ChannelNoise noise, Progress progress) {
    int levels = method == Method.COLLABORATIVE ? noise.coarserLevels() : 0;
    if (levels == 0) {
      return filter(noisy, null, noise, progress);
    }
    Picture pilot = coarseToFine(noisy, noise, levels, progress.part(0, 0.7));
    return Refinement.of(noisy, pilot, noise, progress.part(0.7, 1));
  }

  /**
   * The binned result gives the coarse detail, and says which patches are alike: noisy patches
   * would find those that share their noise, and confirm it.
   */
  private Picture coarseToFine(Picture noisy, ChannelNoise noise, int levels, Progress progress) {
    Shape shape = noisy.shape();
    if (levels == 0 || shape.shortSide() < 2 * LEAST_SIDE) {
      return filter(noisy, null, noise, progress);
    }
    Picture coarse =
        coarseToFine(
            noisy.map(c -> Separable.bin(c, 2)),
            noise.binned(),
            levels - 1,
            progress.part(0, 0.25));
    Separable enlargement =
        new Separable(
            Interpolation.BICUBIC.along(coarse.shape().width(), shape.width(), x -> (x - 0.5) / 2),
            Interpolation.BICUBIC.along(
                coarse.shape().height(), shape.height(), y -> (y - 0.5) / 2),
            shape.depth());
    Picture fine = filter(noisy, coarse.map(enlargement::apply), noise, progress.part(0.25, 1));
    for (int c = 0; c < fine.channelCount(); c++) {
      Raster lacking = Pointwise.difference(coarse.channel(c), Separable.bin(fine.channel(c), 2));
      Pointwise.addScaled(
          fine.channel(c), 1, enlargement.apply(Separable.smooth(lacking, HANDOVER)));
    }
    return fine;
  }

  private Picture filter(
      Picture noisy, @Nullable Picture guide, ChannelNoise noise, Progress progress) {
    Picture stabilised = noise.stabilise(noisy);
    ColourAxes axes = new ColourAxes(stabilised);
    Picture components = axes.toComponents(stabilised);
    Picture matched = guide == null ? components : axes.toComponents(noise.stabilise(guide));
    List<NoiseSpectrum> spectra = noise.inComponents(components);
    return noise.restore(
        axes.toChannels(
            method == Method.COLLABORATIVE
                ? CollaborativeFilter.BEST.denoise(components, matched, axes, spectra, progress)
                : NonLocalMeans.denoise(components, axes, spectra, progress)));
  }
}
