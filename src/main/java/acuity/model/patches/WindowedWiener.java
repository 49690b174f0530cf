package acuity.model.patches;

import acuity.core.fourier.Fft;
import acuity.core.fourier.Spectrum;
import acuity.core.image.Border;
import acuity.core.image.ChannelMatrix;
import acuity.core.image.Picture;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.core.image.Taper;
import acuity.core.task.Parallel;
import acuity.model.noise.NoiseSpectrum;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;

/**
 * A Wiener filter in large overlapping windows, with a pilot's power for the scene's. It resolves
 * the spectra of coarse grain and of faint filaments, which small patches cannot tell apart.
 */
public final class WindowedWiener {
  private static final int SIDE = 32;

  /** So many windows cover a pixel along each axis. */
  private static final int OVERLAP = 4;

  private static final int STEP = SIDE / OVERLAP;
  private static final Shape SHAPE = new Shape(SIDE, SIDE);

  private final Fft fft = Fft.of(SHAPE);
  private final Raster window = Pointwise.map(Taper.window(SHAPE, Taper.HANN), Math::sqrt);
  private final Raster noise;

  public WindowedWiener(NoiseSpectrum spectrum) {
    noise = spectrum.power(SHAPE);
    Pointwise.scale(noise, SIDE * SIDE / 4.0);
  }

  /**
   * Filters a plane or volume whose local mean is about zero. A volume's planes help each other.
   */
  public Raster filter(Raster noisy, Raster pilot) {
    RealMatrix cosines = cosines(noisy.depth());
    Picture data = ChannelMatrix.mix(cosines, Picture.generate(noisy.depth(), noisy::plane));
    Picture guess = ChannelMatrix.mix(cosines, Picture.generate(noisy.depth(), pilot::plane));
    Picture clean = Picture.generate(noisy.depth(), k -> plane(data.channel(k), guess.channel(k)));
    return Raster.stack(ChannelMatrix.mix(cosines.transpose(), clean).channels());
  }

  private static RealMatrix cosines(int size) {
    RealMatrix matrix = MatrixUtils.createRealMatrix(size, size);
    for (int k = 0; k < size; k++) {
      for (int z = 0; z < size; z++) {
        matrix.setEntry(
            k, z, Math.sqrt((k == 0 ? 1.0 : 2) / size) * Math.cos(Math.PI * k * (z + 0.5) / size));
      }
    }
    return matrix;
  }

  private Raster plane(Raster noisy, Raster pilot) {
    Raster sum = new Raster(noisy.shape());
    // The strips of one phase do not overlap, so threads can share the sum.
    for (int phase = 0; phase < OVERLAP; phase++) {
      int first = (phase + 1) * STEP - SIDE;
      Parallel.forEach(
          (noisy.height() - first + SIDE - 1) / SIDE,
          i -> addStrip(noisy, pilot, first + i * SIDE, sum));
    }
    Pointwise.scale(sum, 4.0 / OVERLAP / OVERLAP);
    return sum;
  }

  private void addStrip(Raster noisy, Raster pilot, int top, Raster sum) {
    Raster patch = new Raster(SHAPE);
    Spectrum spectrum = new Spectrum(SHAPE);
    for (int left = STEP - SIDE; left < noisy.width(); left += STEP) {
      transform(pilot, left, top, patch, spectrum);
      Raster gains = spectrum.power();
      for (int r = 0; r < gains.height(); r++) {
        float[] gain = gains.row(r);
        for (int i = 0; i < gain.length; i++) {
          gain[i] /= gain[i] + noise.row(r)[i];
        }
      }
      transform(noisy, left, top, patch, spectrum);
      spectrum.multiply(gains);
      fft.inverse(spectrum, patch);
      for (int y = Math.max(0, -top); y < Math.min(SIDE, sum.height() - top); y++) {
        for (int x = Math.max(0, -left); x < Math.min(SIDE, sum.width() - left); x++) {
          sum.row(top + y)[left + x] += window.row(y)[x] * patch.row(y)[x];
        }
      }
    }
  }

  private void transform(Raster image, int left, int top, Raster patch, Spectrum spectrum) {
    Border.MIRROR.copy(image, left, top, 0, patch);
    Pointwise.multiply(patch, window);
    fft.forward(patch, spectrum);
  }
}
