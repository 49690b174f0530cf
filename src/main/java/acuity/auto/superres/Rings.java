package acuity.auto.superres;

import acuity.core.fourier.Fft;
import acuity.core.fourier.Spectrum;
import acuity.core.image.Border;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Region;
import acuity.core.image.Rows;
import acuity.core.image.Shape;
import acuity.core.image.Statistics;
import acuity.core.image.Taper;
import acuity.core.task.Parallel;
import acuity.model.noise.NoiseSpectrum;
import java.util.List;
import java.util.stream.IntStream;

/** The power spectrum of a template in rings of frequency, beside what should be expected there. */
final class Rings {
  private static final int TILE = 64;
  private static final int LEAST_TILE = 16;
  private static final int MOST_TILES_ALONG = 8;

  /** In cycles per pixel of the template. Nearer its limit, bilinear samples alias. */
  private static final double HIGHEST_FREQUENCY = 0.41;

  /** Below this frequency, in cycles per frame pixel, a camera leaves noise and signal alone. */
  private static final double UNFILTERED = 0.07;

  /**
   * Means over a ring.
   *
   * @param frequency in cycles per frame pixel
   * @param signal the power, up to a factor, of a typical scene without blur
   * @param noise the power that the frames' noise leaves
   * @param passed the share of the noise's power that the camera let through
   */
  record Ring(double frequency, double power, double signal, double noise, double passed) {
    /** The logarithm of the factor by which a Gaussian lowers the signal. */
    double loss(double sigma) {
      return Math.pow(2 * Math.PI * sigma * frequency, 2);
    }
  }

  private Rings() {}

  /** From coarse to fine; none if the template is too small. */
  static List<Ring> of(Alignment aligned, Region subject) {
    Template template = aligned.template();
    Region inside = template.grid().covering(subject);
    int side = Math.min(inside.width(), inside.height());
    if (side < LEAST_TILE) {
      return List.of();
    }
    int tile = Math.min(TILE, Integer.highestOneBit(side));
    return rings(power(Template.grey(template.image()), inside, tile), aligned);
  }

  /** The mean periodogram of windowed tiles. */
  private static Raster power(Raster image, Region inside, int tile) {
    Fft fft = Fft.of(new Shape(tile, tile));
    float[] window = Raster.of(new Shape(tile, 1), Taper.hann(tile)).row(0);
    int across = Math.min(MOST_TILES_ALONG, 3 * inside.width() / tile - 1);
    int down = Math.min(MOST_TILES_ALONG, 3 * inside.height() / tile - 1);
    return Pointwise.mean(
        Parallel.map(
            across * down,
            i -> {
              int x = inside.x() + (inside.width() - tile) * (i % across) / (across - 1);
              int y = inside.y() + (inside.height() - tile) * (i / across) / (down - 1);
              Raster patch = Border.ZERO.crop(image, new Region(x, y, tile, tile));
              float mean = (float) Statistics.mean(patch);
              for (int r = 0; r < tile; r++) {
                Rows.rescale(patch.row(r), window[r], -mean * window[r]);
                Rows.multiply(patch.row(r), patch.row(r), window);
              }
              return fft.forward(patch).power();
            }));
  }

  private static List<Ring> rings(Raster power, Alignment aligned) {
    int tile = power.height();
    double windowPower = Math.pow(3.0 / 8 * tile, 2);
    double density = aligned.frames() / Template.FACTOR / Template.FACTOR;
    NoiseSpectrum colour = aligned.noise().spectrum();
    double[][] sums = new double[(int) (HIGHEST_FREQUENCY * tile)][5];
    for (int kx = 0; kx < tile; kx++) {
      for (int ky = 0; ky < power.width(); ky++) {
        double fx = Spectrum.frequency(kx, tile);
        double fy = (double) ky / tile;
        double radius = Math.hypot(fx, fy);
        int ring = (int) Math.round(radius * tile);
        if (ring > 0 && ring < sums.length) {
          double overlap = overlap(fx) * overlap(fy) * density;
          double normal =
              overlap + aligned.template().smoothing() * 6 * (2 - overlap(fx) - overlap(fy));
          double gain = Math.pow(Optics.sinc(fx) * Optics.sinc(fy), 2) * density / normal;
          double pixel = Optics.sinc(Template.FACTOR * fx) * Optics.sinc(Template.FACTOR * fy);
          double noise = colour.power(inFrame(fx), inFrame(fy));
          double passed = Math.min(1, noise / colour.power(UNFILTERED, UNFILTERED));
          sums[ring][0]++;
          sums[ring][1] += power.get(ky, kx) / windowPower;
          sums[ring][2] += Math.pow(gain * pixel / radius, 2);
          sums[ring][3] += noise * Math.pow(aligned.noise().sigma() / normal, 2) * overlap;
          sums[ring][4] += passed;
        }
      }
    }
    // The lowest rings hold what leaks from the mean.
    return IntStream.range(2, sums.length)
        .mapToObj(
            r ->
                new Ring(
                    (double) Template.FACTOR * r / tile,
                    sums[r][1] / sums[r][0],
                    sums[r][2] / sums[r][0],
                    sums[r][3] / sums[r][0],
                    sums[r][4] / sums[r][0]))
        .toList();
  }

  /** The frequency at which a frame shows one of the template. */
  private static double inFrame(double frequency) {
    return Math.IEEEremainder(Template.FACTOR * frequency, 1);
  }

  /** The response of evenly spread samples' normal matrix along an axis. */
  private static double overlap(double frequency) {
    return (2 + Math.cos(2 * Math.PI * frequency)) / 3;
  }
}
