package acuity.model.noise;

import acuity.core.image.Border;
import acuity.core.image.Missing;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Region;
import acuity.core.image.Shape;
import acuity.core.image.Statistics;
import acuity.core.task.Parallel;
import java.util.List;
import java.util.Optional;

/**
 * The noise of an image in which most pixels caught no photon. Medians, on which the other
 * estimates rest, see only the dark level there, so this one takes moments.
 */
public final class SparsePhotons {
  private static final int BLOCK = 32;
  private static final int MOST_BLOCKS = 256;

  /** Poisson's law is this skewed at a quarter of a photon. */
  private static final double LEAST_SKEW = 2;

  /** The sum of the correlations with four neighbours is about 1 for lines, and more for spots. */
  private static final double MOST_CLUSTERING = 0.5;

  private static final double MOST_DARK_CORRELATION = 0.2;

  /** Fewer events than this in a pixel are hot pixels or single dots. */
  private static final double LEAST_PHOTONS = 0.003;

  private record Block(Raster pixels, double variance, double skew, double clustering) {
    boolean isSparse() {
      return skew > LEAST_SKEW && clustering < MOST_CLUSTERING;
    }
  }

  private SparsePhotons() {}

  /** The model, if most of the image holds nothing but lone bright pixels. It may have gaps. */
  public static Optional<NoiseModel> in(Raster image) {
    List<Block> blocks = blocks(image);
    List<Block> sparse = blocks.stream().filter(Block::isSparse).toList();
    if (2 * sparse.size() <= blocks.size()) {
      return Optional.empty();
    }
    Raster all = Raster.stack(sparse.stream().map(Block::pixels).toList());
    double dark = Statistics.quantile(all, 0.5);
    double light = Statistics.mean(all) - dark;
    Raster below = Pointwise.map(Raster.of(all.rows()), value -> Math.min(0, value - dark));
    double read = 2 * Math.pow(Statistics.rms(below), 2);
    double variance = sparse.stream().mapToDouble(Block::variance).average().orElseThrow();
    double gain = (variance - read) / light;
    if (!(gain > 0 && light > LEAST_PHOTONS * gain) || showsScene(below)) {
      return Optional.empty();
    }
    double level = Statistics.mean(Missing.filled(image));
    double sigma = Math.sqrt(read + gain * Math.max(light, level - dark));
    return Optional.of(NoiseModel.white(level, sigma, gain));
  }

  /** Between hot pixels lies a scene, and between photons only the camera's white noise. */
  private static boolean showsScene(Raster darkPixels) {
    Raster neighbours =
        Border.REPLICATE.crop(darkPixels, Region.of(darkPixels.shape()).moved(0, 1));
    double halfSquaredStep = Statistics.variance(Pointwise.difference(darkPixels, neighbours)) / 2;
    return halfSquaredStep < (1 - MOST_DARK_CORRELATION) * Statistics.variance(darkPixels);
  }

  private static List<Block> blocks(Raster image) {
    int across = image.width() / BLOCK;
    int down = image.height() / BLOCK;
    long total = (long) across * down * image.depth();
    int count = (int) Math.min(total, MOST_BLOCKS);
    return Parallel.map(
            count,
            i -> {
              long index = i * total / count;
              int x = (int) (index % across) * BLOCK;
              int y = (int) (index / across % down) * BLOCK;
              int z = (int) (index / across / down);
              return measure(Border.ZERO.crop(image, new Region(x, y, z, new Shape(BLOCK, BLOCK))));
            })
        .stream()
        .filter(block -> Double.isFinite(block.variance()))
        .toList();
  }

  private static Block measure(Raster pixels) {
    double mean = Statistics.mean(pixels);
    double squares = 0;
    double cubes = 0;
    double products = 0;
    for (int y = 0; y < BLOCK; y++) {
      float[] row = pixels.row(y);
      float[] below = pixels.row((y + 1) % BLOCK);
      for (int x = 0; x < BLOCK; x++) {
        int right = (x + 1) % BLOCK;
        double value = row[x] - mean;
        squares += value * value;
        cubes += value * value * value;
        products +=
            value
                * (row[right]
                    + below[right]
                    + below[x]
                    + below[(x + BLOCK - 1) % BLOCK]
                    - 4 * mean);
      }
    }
    double variance = squares / BLOCK / BLOCK;
    return new Block(pixels, variance, cubes / squares / Math.sqrt(variance), products / squares);
  }
}
