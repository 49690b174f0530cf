package acuity.auto.denoise;

import acuity.core.image.Picture;
import acuity.model.noise.NoiseLevel;
import acuity.model.noise.NoiseModel;
import acuity.model.noise.NoiseSpectrum;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** The noise of each channel of a picture. */
record ChannelNoise(List<NoiseModel> models) {
  /** Anscombe's transform evens out the noise from about this mean count on. */
  private static final double LEAST_PHOTONS = 0.5;

  /** Binned so often, a camera's grain is about white. */
  private static final int GRAIN_LEVELS = 2;

  /** How often the picture must be binned before small patches can judge its noise. */
  int coarserLevels() {
    int levels = 0;
    for (NoiseModel model : models) {
      double lack = LEAST_PHOTONS / photons(model);
      levels = Math.max(levels, model.isCorrelated() ? GRAIN_LEVELS : 0);
      levels = Math.max(levels, (int) Math.ceil(Math.log(lack) / Math.log(4)));
    }
    return levels;
  }

  ChannelNoise binned() {
    return new ChannelNoise(models.stream().map(NoiseModel::binned).toList());
  }

  Picture stabilise(Picture picture) {
    return Picture.generate(models.size(), c -> models.get(c).stabilise(picture.channel(c)));
  }

  Picture restore(Picture denoised) {
    return Picture.generate(models.size(), c -> models.get(c).restore(denoised.channel(c)));
  }

  /** Noise that the channels share, as after demosaicing, gathers in some components. */
  List<NoiseSpectrum> inComponents(Picture components) {
    List<float[]> spectra = models.stream().map(model -> model.spectrum().variances()).toList();
    NoiseSpectrum mean =
        new NoiseSpectrum(i -> spectra.stream().mapToDouble(v -> v[i]).average().orElseThrow());
    // Medians do not see sparse photons, and channels do not share those.
    if (models.stream().anyMatch(model -> photons(model) < LEAST_PHOTONS)) {
      return Collections.nCopies(models.size(), mean);
    }
    double[] levels = components.channels().stream().mapToDouble(NoiseLevel::of).toArray();
    double typical = Arrays.stream(levels).map(level -> level * level).average().orElseThrow();
    return Arrays.stream(levels)
        .mapToObj(level -> mean.times(typical > 0 ? Math.max(1e-4, level * level / typical) : 1))
        .toList();
  }

  /** The count of photons that would be as noisy as the mean pixel; infinite without a gain. */
  private static double photons(NoiseModel model) {
    return Math.pow(model.sigma() / model.gain(), 2);
  }
}
