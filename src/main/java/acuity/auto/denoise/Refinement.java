package acuity.auto.denoise;

import acuity.core.image.Picture;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.operator.Separable;
import acuity.core.task.Memory;
import acuity.core.task.Progress;
import acuity.model.noise.NoiseSpectrum;
import acuity.model.patches.ColourAxes;
import acuity.model.patches.WindowedWiener;
import java.util.List;

/**
 * Improves a denoised picture with a {@link WindowedWiener} where its detail is fainter than the
 * noise. Around stronger detail, large windows would ring, so the picture stays.
 */
final class Refinement {
  private static final int ROUNDS = 2;

  /** The sigma of the local means of brightness and of power, in pixels. */
  private static final double REACH = 12;

  /** At this ratio of the detail's power to the noise's, the two results count alike. */
  private static final double EVEN_POWER = 0.6;

  // How many rasters of a channel's size it holds, for each channel and once.
  private static final int COPIES_PER_CHANNEL = 10;
  private static final int SHARED_COPIES = 5;

  private Refinement() {}

  static Picture of(Picture noisy, Picture pilot, ChannelNoise noise, Progress progress) {
    Memory.require(
        4.0 * noisy.shape().count() * (COPIES_PER_CHANNEL * noisy.channelCount() + SHARED_COPIES));
    Picture result = pilot;
    for (int round = 1; round <= ROUNDS; round++) {
      result = once(noisy, result, noise);
      progress.report((double) round / ROUNDS);
    }
    return result;
  }

  private static Picture once(Picture noisy, Picture pilot, ChannelNoise noise) {
    int count = noisy.channelCount();
    Picture base = pilot.map(channel -> Separable.smooth(channel, REACH));
    Picture sigmas =
        Picture.generate(
            count,
            c -> Pointwise.map(base.channel(c), v -> Math.sqrt(noise.models().get(c).variance(v))));
    Picture data = detail(noisy, base, sigmas);
    ColourAxes axes = new ColourAxes(data);
    Picture components = axes.toComponents(data);
    Picture guess = axes.toComponents(detail(pilot, base, sigmas));
    List<NoiseSpectrum> spectra = noise.inComponents(components);
    Raster trust = trust(guess.channel(0), spectra.get(0).variance());
    for (int c = 0; c < count; c++) {
      Raster change =
          new WindowedWiener(spectra.get(c)).filter(components.channel(c), guess.channel(c));
      Pointwise.addScaled(change, -1, guess.channel(c));
      Pointwise.addProduct(guess.channel(c), trust, change);
    }
    Picture clean = axes.toChannels(guess);
    for (int c = 0; c < count; c++) {
      Pointwise.addProduct(base.channel(c), sigmas.channel(c), clean.channel(c));
    }
    return base;
  }

  /** What a picture has beyond the base, in units of the local noise. */
  private static Picture detail(Picture picture, Picture base, Picture sigmas) {
    Picture detail = picture.copy();
    for (int c = 0; c < detail.channelCount(); c++) {
      Pointwise.addScaled(detail.channel(c), -1, base.channel(c));
      Pointwise.divide(detail.channel(c), sigmas.channel(c));
    }
    return detail;
  }

  private static Raster trust(Raster detail, double noise) {
    Raster power = Separable.smooth(Pointwise.map(detail, v -> v * v / noise), REACH);
    return Pointwise.map(power, p -> 1 / (1 + p * p / (EVEN_POWER * EVEN_POWER)));
  }
}
