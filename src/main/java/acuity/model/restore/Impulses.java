package acuity.model.restore;

import acuity.core.image.Border;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Statistics;
import acuity.core.task.Parallel;
import acuity.model.noise.NoiseModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Repairs hot pixels and cosmic rays: pixels that stand out more sharply than anything can that
 * came through the PSF. So a star survives, however coarse the pixels are.
 */
public final class Impulses {
  private static final double SIGMAS = 6;

  /** A real source may be this much steeper than the PSF, which may be inexact. */
  private static final double TOLERANCE = 2;

  /** If more pixels than this stand out, they are the scene or its noise. */
  private static final double MOST_SHARE = 0.02;

  /** The taps above this share of the peak tell how steep a PSF is. */
  private static final double CORE = 0.3;

  private record Pixel(int x, int y) {}

  private Impulses() {}

  /** Repairs a plane or volume in place, and returns the number of pixels that it changed. */
  public static int repair(Raster image, List<Raster> psfs) {
    double steepness = psfs.stream().mapToDouble(Impulses::steepness).max().orElseThrow();
    if (image.shape().shortSide() < 5 || !Double.isFinite(steepness)) {
      return 0;
    }
    List<Raster> planes = Parallel.map(image.depth(), image::plane);
    int count = 0;
    if (image.depth() > 1) {
      // A hot pixel is in every slice, so the mean of the slices shows even a weak one.
      Raster mean = Pointwise.mean(planes);
      for (Pixel pixel : find(mean, steepness, Ground.noiseOf(mean))) {
        planes.forEach(plane -> replace(plane, pixel));
        count += planes.size();
      }
    }
    NoiseModel noise = Ground.noiseOf(image);
    List<List<Pixel>> found =
        Parallel.map(planes.size(), z -> find(planes.get(z), steepness, noise));
    for (int z = 0; z < planes.size(); z++) {
      for (Pixel pixel : found.get(z)) {
        if (!goesOn(planes, z, pixel)) {
          replace(planes.get(z), pixel);
          count++;
        }
      }
    }
    return count;
  }

  /** Whether a peak shows in a neighbouring slice too, as a source does and a cosmic ray not. */
  private static boolean goesOn(List<Raster> planes, int z, Pixel pixel) {
    return IntStream.of(z - 1, z + 1)
        .filter(other -> other >= 0 && other < planes.size())
        .anyMatch(other -> excess(planes.get(other), pixel) > CORE * excess(planes.get(z), pixel));
  }

  private static double excess(Raster plane, Pixel pixel) {
    return plane.get(pixel.x(), pixel.y()) - nearest(plane, pixel.x(), pixel.y());
  }

  /** The most by which a tap rises above its ground, over the rise of its nearest neighbours. */
  private static double steepness(Raster psf) {
    double least = CORE * Statistics.max(psf);
    double steepest = 1;
    for (int z = 0; z < psf.depth(); z++) {
      Raster plane = Border.ZERO.pad(psf.plane(z), 2);
      for (int y = 0; y < plane.height(); y++) {
        for (int x = 0; x < plane.width(); x++) {
          if (plane.get(x, y) > least) {
            double ground = ring(plane, x, y, 2)[1];
            double rise = Math.max(0, nearest(plane, x, y) - ground);
            steepest = Math.max(steepest, (plane.get(x, y) - ground) / (rise + Float.MIN_NORMAL));
          }
        }
      }
    }
    return steepest;
  }

  private static List<Pixel> find(Raster plane, double steepness, NoiseModel noise) {
    List<Pixel> found = new ArrayList<>();
    for (int y = 0; y < plane.height() && noise.sigma() > 0; y++) {
      for (int x = 0; x < plane.width(); x++) {
        double value = plane.get(x, y);
        double near = nearest(plane, x, y);
        double excess = value - near;
        if (excess > 0 && excess * excess > SIGMAS * SIGMAS * noise.variance((value + near) / 2)) {
          double ground = ring(plane, x, y, 2)[1];
          double rise = Math.max(near - ground, Math.sqrt(noise.variance(near)));
          // A ridge has two bright neighbours, and a pair of hot pixels one.
          boolean alone = value - ring(plane, x, y, 1)[6] > excess / 2;
          // At an edge, this may be the flank of a source outside.
          boolean edge = x % (plane.width() - 1) == 0 || y % (plane.height() - 1) == 0;
          if (alone && value - ground > (edge ? 3 : 1) * TOLERANCE * steepness * rise) {
            found.add(new Pixel(x, y));
          }
        }
      }
    }
    return found.size() > MOST_SHARE * plane.shape().count() ? List.of() : found;
  }

  /** The mean of the four nearest neighbours. At an edge, the inner one stands for the outer. */
  private static double nearest(Raster plane, int x, int y) {
    float[] row = plane.row(y);
    return 0.25
        * (row[x > 0 ? x - 1 : 1]
            + row[x + 1 < row.length ? x + 1 : x - 1]
            + plane.get(x, y > 0 ? y - 1 : 1)
            + plane.get(x, y + 1 < plane.height() ? y + 1 : y - 1));
  }

  /** The eight pixels at a distance, in ascending order. */
  private static float[] ring(Raster plane, int x, int y, int distance) {
    float[] ring = new float[8];
    for (int i = 0; i < ring.length; i++) {
      int place = i < 4 ? i : i + 1;
      ring[i] =
          Border.REPLICATE.get(
              plane, x + distance * (place % 3 - 1), y + distance * (place / 3 - 1));
    }
    Arrays.sort(ring);
    return ring;
  }

  private static void replace(Raster plane, Pixel pixel) {
    float[] ring = ring(plane, pixel.x(), pixel.y(), 1);
    plane.set(pixel.x(), pixel.y(), (ring[3] + ring[4]) / 2);
  }
}
