package acuity.model.blur;

import acuity.core.image.Raster;
import java.util.Arrays;

/**
 * A power spectrum, summed over the frequencies of one band that a PSF passes about equally. It is
 * explained as {@code scene (|H|^2 + error) + noise}, with a scene power for each band.
 */
public final class SpectrumCells {
  private static final int LEVELS = 24;
  private static final int NOISE_ROUNDS = 8;

  /** The updates of the noise and the error would creep without this power. */
  private static final double HASTE = 3;

  /**
   * What the spectrum holds beside the blurred scene.
   *
   * @param error the energy of the difference between the given and the true PSF
   * @param noise multiplies the given noise power
   */
  public record Floor(double error, double noise) {}

  /** All are sums. */
  static final class Cell {
    double count;
    double passed;
    double power;
    double noise;

    private double gain(Floor floor) {
      return passed + floor.error() * count;
    }

    private double expected(double scene, Floor floor) {
      return scene * gain(floor) + floor.noise() * noise + 1e-30;
    }
  }

  private final Cell[][] bands;

  /** Sums filters of one layout. {@code band} holds indices below {@code count}. */
  public SpectrumCells(Raster power, Raster passed, Raster noise, Raster band, int count) {
    bands = new Cell[count][LEVELS];
    for (Cell[] cells : bands) {
      Arrays.setAll(cells, level -> new Cell());
    }
    for (int r = 0; r < power.shape().rows(); r++) {
      for (int x = 0; x < power.width(); x++) {
        double share = Math.max(passed.get(x, r), 1e-9);
        int level = (int) Math.max(0, Math.min(LEVELS - 1, -1.5 * Math.log(share)));
        Cell cell = bands[(int) band.get(x, r)][level];
        cell.count++;
        cell.passed += share;
        cell.power += power.get(x, r);
        cell.noise += noise.get(x, r);
      }
    }
  }

  /** The index of a frequency's ring and sector. Inner rings are narrower. */
  public static int band(double fx, double fy, double fz, int rings, int sectors) {
    double radius = Math.sqrt(fx * fx + fy * fy + fz * fz);
    int ring = (int) Math.min(rings - 1, rings * Math.sqrt(radius / 0.7));
    // The cosine of the angle is as good a measure of direction, and cheaper.
    int sector = (int) Math.min(sectors - 1, sectors * (fx / (radius + 1e-12) + 1) / 2);
    return ring * sectors + sector;
  }

  Cell[] cells(int band) {
    return bands[band];
  }

  /** The negative log-likelihood per frequency, at the best scene powers. */
  public double cost(Floor floor) {
    double cost = 0;
    double count = 0;
    for (int band = 0; band < bands.length; band++) {
      double scene = scene(band, floor);
      for (Cell cell : bands[band]) {
        if (cell.count > 0) {
          double model = cell.expected(scene, floor);
          cost += cell.count * (Math.log(model / cell.count) + cell.power / model);
          count += cell.count;
        }
      }
    }
    return cost / count;
  }

  /** The scene's power in one band, by Fisher scoring. */
  public double scene(int band, Floor floor) {
    double scene = 1;
    for (int round = 0; round < 5; round++) {
      double above = 0;
      double below = Double.MIN_NORMAL;
      for (Cell cell : bands[band]) {
        double weight = cell.count * cell.gain(floor) / Math.pow(cell.expected(scene, floor), 2);
        above += weight * (cell.power - floor.noise() * cell.noise);
        below += weight * cell.gain(floor);
      }
      scene = Math.max(0, above / below);
    }
    return scene;
  }

  /** A likelier floor, with an error between two bounds and no less than the given noise. */
  public Floor floor(double leastError, double mostError) {
    Floor floor = new Floor(Math.sqrt(leastError * mostError) / 2, 1);
    for (int round = 0; round < NOISE_ROUNDS; round++) {
      // For the error and for the noise: the power that is seen, and that which is expected.
      double[] seen = {Double.MIN_NORMAL, Double.MIN_NORMAL};
      double[] expected = seen.clone();
      for (int band = 0; band < bands.length; band++) {
        double scene = scene(band, floor);
        for (Cell cell : bands[band]) {
          double model = cell.expected(scene, floor);
          double[] shares = {
            cell.count * cell.count * scene / model, cell.count * cell.noise / model
          };
          for (int i = 0; i < shares.length; i++) {
            seen[i] += shares[i] * cell.power / model;
            expected[i] += shares[i];
          }
        }
      }
      double error = floor.error() * Math.pow(seen[0] / expected[0], HASTE);
      floor =
          new Floor(
              Math.max(leastError, Math.min(mostError, error)),
              Math.max(1, floor.noise() * Math.pow(seen[1] / expected[1], HASTE)));
    }
    return floor;
  }
}
