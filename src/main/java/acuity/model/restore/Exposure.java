package acuity.model.restore;

import acuity.core.image.Border;
import acuity.core.image.Picture;
import acuity.core.image.Raster;
import acuity.core.image.Region;
import acuity.core.image.Shape;
import acuity.core.psf.Kernels;
import acuity.model.noise.NoiseLevel;
import acuity.model.noise.NoiseModel;
import acuity.model.noise.NoiseSpectrum;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One frame with what is known of its making.
 *
 * @param data the frame, with NaN where data are missing
 * @param psfs the PSF of each channel, each with sum 1
 * @param noise the standard deviation of its noise, in the frame's units
 * @param measured how that noise varies, if several frames have shown it
 */
public record Exposure(
    Picture data, List<Raster> psfs, double noise, @Nullable NoiseModel measured) {
  /** A frame whose channels share a PSF. */
  public Exposure(Picture data, Raster psf, double noise) {
    this(data, Collections.nCopies(data.channelCount(), psf), noise, null);
  }

  /** A frame whose channels share a PSF, with its noise measured. */
  public static Exposure of(Picture data, Raster psf) {
    return new Exposure(data, psf, NoiseLevel.of(data));
  }

  /** A part of the frame, which must lie inside it. */
  public Exposure crop(Region region) {
    return withData(data.map(channel -> Border.MIRROR.crop(channel, region)));
  }

  /** The spectrum of the noise, with unit variance. */
  public NoiseSpectrum colour() {
    return measured == null ? NoiseSpectrum.WHITE : measured.spectrum();
  }

  /** Other pixels with the same blur and noise. */
  public Exposure withData(Picture other) {
    return new Exposure(other, psfs, noise, measured);
  }

  /** One channel, with its share of the noise. */
  public Exposure channel(int index) {
    Raster channel = data.channel(index);
    double all = NoiseLevel.of(data);
    double share = all > 0 ? NoiseLevel.of(channel) / all : 1;
    return new Exposure(Picture.of(channel), List.of(psfs.get(index)), share * noise, measured);
  }

  /** The greatest {@link Kernels#spread} of the frames' PSFs. */
  static double spread(List<Exposure> frames) {
    return frames.stream()
        .flatMap(frame -> frame.psfs().stream())
        .mapToDouble(Kernels::spread)
        .max()
        .orElseThrow();
  }

  /** The smallest shape that holds every PSF of the frames. */
  public static Shape support(List<Exposure> frames) {
    return Shape.around(psfs(frames).stream().map(Raster::shape).toList());
  }

  /** Every PSF of the frames. */
  public static List<Raster> psfs(List<Exposure> frames) {
    return frames.stream().flatMap(frame -> frame.psfs().stream()).toList();
  }
}
