package acuity.model.patches;

import acuity.core.fourier.PatchDct;
import acuity.core.image.Border;
import acuity.core.image.Picture;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Region;
import acuity.core.image.Shape;
import acuity.core.task.Progress;
import acuity.model.noise.NoiseModel;
import acuity.model.noise.NoiseSpectrum;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Denoising by shrinking groups of similar patches together, after K. Dabov, A. Foi, V. Katkovnik
 * and K. Egiazarian (BM3D, 2007): a first pass thresholds each group's spectrum, and a second uses
 * that result to match again and to set a Wiener filter. In a volume, groups reach into the
 * neighbouring planes.
 *
 * <pre>{@code
 * Picture clean = CollaborativeFilter.FAST.denoise(noisy, sigma, Progress.NONE);
 * }</pre>
 */
public enum CollaborativeFilter {
  /** For use as a prior inside an iteration: sparser references and a narrower search. */
  FAST(5, 8, 8, 8),
  BEST(3, 16, 16, 16);

  /** Mean squared differences, in noise variances, up to which patches are alike. */
  private static final double NOISY_DISTANCE = 6;

  private static final double PILOT_DISTANCE = 1.5;

  private final int step;
  private final int radius;
  private final int firstGroupSize;
  private final int secondGroupSize;

  CollaborativeFilter(int step, int radius, int firstGroupSize, int secondGroupSize) {
    this.step = step;
    this.radius = radius;
    this.firstGroupSize = firstGroupSize;
    this.secondGroupSize = secondGroupSize;
  }

  /** Removes white Gaussian noise of one deviation in all channels, from planes of any size. */
  public Picture denoise(Picture noisy, double sigma, Progress progress) {
    if (noisy.channels().stream().allMatch(channel -> NoiseModel.isNegligible(sigma, channel))) {
      return noisy.copy();
    }
    ColourAxes axes = new ColourAxes(noisy);
    Picture components = axes.toComponents(noisy);
    components.channels().forEach(component -> Pointwise.scale(component, 1 / sigma));
    List<NoiseSpectrum> noise = Collections.nCopies(noisy.channelCount(), NoiseSpectrum.WHITE);
    Picture clean = denoise(components, axes, noise, progress);
    clean.channels().forEach(component -> Pointwise.scale(component, sigma));
    return axes.toChannels(clean);
  }

  /** Denoises colour components, each with its own noise. */
  public Picture denoise(
      Picture components, ColourAxes axes, List<NoiseSpectrum> noise, Progress progress) {
    return denoise(components, components, axes, noise, progress);
  }

  /** The same, where the first pass matches the patches of a guide instead of the noisy ones. */
  public Picture denoise(
      Picture components,
      Picture guide,
      ColourAxes axes,
      List<NoiseSpectrum> noise,
      Progress progress) {
    Shape shape = components.shape();
    int side = PatchDct.SIDE;
    if (shape.shortSide() < side) {
      Shape room =
          new Shape(Math.max(side, shape.width()), Math.max(side, shape.height()), shape.depth());
      Picture padded = components.map(c -> Border.MIRROR.crop(c, Region.of(room)));
      return denoise(padded, axes, noise, progress).map(c -> Border.ZERO.crop(c, Region.of(shape)));
    }
    double variance = noise.get(0).variance();
    PatchSearch first =
        new PatchSearch(side, step, radius, firstGroupSize, NOISY_DISTANCE * variance);
    PatchSearch second =
        new PatchSearch(side, step, radius, secondGroupSize, PILOT_DISTANCE * variance);
    Picture pilot = pass(components, null, axes.guide(guide), first, noise, progress.part(0, 0.4));
    return pass(components, pilot, axes.guide(pilot), second, noise, progress.part(0.4, 1));
  }

  private static Picture pass(
      Picture noisy,
      @Nullable Picture pilot,
      List<Raster> guide,
      PatchSearch search,
      List<NoiseSpectrum> noise,
      Progress progress) {
    int count = noisy.channelCount();

    PatchGroups groups = new PatchGroups(guide, search, progress.step(0, count + 1));
    List<Raster> estimates = new ArrayList<>();
    for (int c = 0; c < count; c++) {
      float[] variances =
          pilot == null ? PatchWavelet.variances(noise.get(c)) : noise.get(c).variances();
      estimates.add(
          pilot == null
              ? groups.filter(noisy.channel(c), null, () -> thresholding(variances))
              : groups.filter(
                  noisy.channel(c), pilot.channel(c), () -> new Shrinkage(variances)::wiener));
      progress.report((c + 2.0) / (count + 1));
    }
    return new Picture(estimates);
  }

  private static PatchGroups.Estimator thresholding(float[] variances) {
    Shrinkage shrinkage = new Shrinkage(variances);
    return (patches, pilot, count) -> shrinkage.threshold(patches, count);
  }
}
