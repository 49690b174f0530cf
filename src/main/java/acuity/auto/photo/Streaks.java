package acuity.auto.photo;

import acuity.core.image.Border;
import acuity.core.image.Missing;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Region;
import acuity.core.image.Statistics;
import acuity.core.operator.Separable;
import acuity.core.psf.Kernels;
import acuity.core.task.Parallel;
import acuity.model.burst.PsfShapes;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** The trails of small lights, each of which is a rough picture of the PSF (Hu and others 2014). */
final class Streaks {
  /** Each block of this side offers its brightest detail. */
  private static final int BLOCK = 16;

  private static final int MOST_SEEDS = 60;

  /** A trail ends at this share of its peak's height above the ground. */
  private static final double FOOT = 0.3;

  /** A light of less spread, in pixels, is only a point. */
  private static final double LEAST_SPREAD = 1.5;

  private record Seed(int x, int y, double height) {}

  private record Trail(Raster psf, double clarity) {}

  private Streaks() {}

  /**
   * Up to {@code count} PSFs of a radius below the given one, those with the calmest ground first.
   */
  static List<Raster> of(Raster plane, int radius, int count) {
    Raster detail = Pointwise.difference(plane, Separable.smooth(plane, 2));
    int columns = plane.width() / BLOCK;
    return Parallel.map(
            columns * (plane.height() / BLOCK),
            i -> seed(detail, i % columns * BLOCK, i / columns * BLOCK))
        .stream()
        .sorted(Comparator.comparingDouble(seed -> -seed.height()))
        .limit(MOST_SEEDS)
        .flatMap(seed -> trail(plane, seed, radius).stream())
        .sorted(Comparator.comparingDouble(trail -> -trail.clarity()))
        .limit(count)
        .map(Trail::psf)
        .toList();
  }

  private static Seed seed(Raster detail, int left, int top) {
    Seed best = new Seed(left, top, detail.get(left, top));
    for (int y = top; y < top + BLOCK; y++) {
      for (int x = left; x < left + BLOCK; x++) {
        best = detail.get(x, y) > best.height() ? new Seed(x, y, detail.get(x, y)) : best;
      }
    }
    return best;
  }

  private static Optional<Trail> trail(Raster plane, Seed seed, int radius) {
    Region point = new Region(seed.x(), seed.y(), 1, 1);
    double ground = Statistics.quantile(Border.MIRROR.crop(plane, point.grown(BLOCK / 2)), 0.5);
    double height = plane.get(seed.x(), seed.y()) - ground;
    Raster part = Border.MIRROR.crop(plane, point.grown(radius));
    Pointwise.rescale(part, 1, -ground);
    Raster lit = Pointwise.map(part, value -> Math.max(0, value - FOOT * height));
    Raster psf = PsfShapes.island(lit, radius, radius);
    if (!(height > 0 && Statistics.max(psf) > 0)
        || PsfShapes.size(psf) > radius
        || Kernels.spread(psf) < LEAST_SPREAD) {
      return Optional.empty();
    }
    Raster inner = Statistics.localExtreme(psf, 1, Math::max);
    Raster rim =
        Pointwise.map(
            Statistics.localExtreme(psf, 5, Math::max),
            inner,
            (near, own) -> near > 0 && own == 0 ? 1 : 0);
    double unrest = Math.sqrt(Missing.meanSquare(Missing.keep(part, rim)));
    return Optional.of(
        new Trail(
            PsfShapes.centred(List.of(Kernels.normalised(psf))).get(0),
            height / (unrest + 0.01 * height)));
  }
}
