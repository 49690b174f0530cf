package acuity.auto.photo;

import acuity.core.image.Border;
import acuity.core.image.Cells;
import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.core.image.Statistics;
import acuity.core.psf.PsfGrid;
import acuity.core.task.LazyList;
import acuity.core.task.Parallel;
import acuity.core.task.Progress;
import acuity.model.burst.PsfShapes;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/**
 * Finds a PSF for each cell of a grid, for a blur that changes across the field. Each cell adapts
 * the global PSF. Those that are not convinced by it try that of their best neighbour, so a PSF
 * that is right in one place spreads from there.
 */
final class Field {
  private static final int LEAST_WINDOW = 96;

  /** A cell is fitted on a window of this many times its size. */
  private static final double OVERLAP = 1.4;

  private static final int MARGIN = 5;
  private static final EdgeFit ADAPTING = new EdgeFit(0.5, 0.7, 4, 4);

  /** PSFs, and the {@link Support} of the typical one. */
  record Grid(PsfGrid psfs, double strength) {}

  private record Fit(Raster psf, double strength) {}

  private final List<Shot> shots;
  private final int side;

  private Field(Shot shot, int side) {
    this.side = side;
    Shape shape = shot.shape(0);
    Cells cells = new Cells(shape, side, side);
    Shape size =
        new Shape(
            Math.max(LEAST_WINDOW, (int) (OVERLAP * shape.width() / side)),
            Math.max(LEAST_WINDOW, (int) (OVERLAP * shape.height() / side)));
    shots = LazyList.of(cells.count(), cell -> shot.part(cells.window(cell, size)));
  }

  static Grid grid(Shot shot, Raster global, int side, Progress progress) {
    Field field = new Field(shot, side);
    int count = side * side;
    List<Fit> fits =
        Parallel.map(
            count,
            Parallel.threads(),
            cell -> field.better(cell, global, global),
            progress.part(0, 0.6));
    Map<Integer, Fit> tried = new ConcurrentHashMap<>();
    for (int pass = 1; pass < side; pass++) {
      List<Fit> before = fits;
      fits =
          Parallel.map(
              count,
              cell -> {
                Fit own = before.get(cell);
                Fit next = field.bestAround(cell, before);
                boolean promising =
                    own.strength() < Support.CONVINCING && next.strength() > own.strength();
                return promising && !next.equals(tried.put(cell, next))
                    ? field.better(cell, own.psf(), next.psf())
                    : own;
              });
      progress.part(0.6, 1).report(pass / (side - 1.0));
    }
    // A blind PSF may lie anywhere, and unlike shifts would warp the result.
    PsfGrid psfs =
        new PsfGrid(side, side, fits.stream().map(fit -> Border.ZERO.pad(fit.psf(), 2)).toList())
            .centred();
    return new Grid(psfs, Statistics.median(fits.stream().mapToDouble(Fit::strength).toArray()));
  }

  private Fit bestAround(int cell, List<Fit> fits) {
    return IntStream.range(0, fits.size())
        .filter(
            other ->
                Math.abs(other % side - cell % side) <= 1
                    && Math.abs(other / side - cell / side) <= 1)
        .mapToObj(fits::get)
        .max(Comparator.comparingDouble(Fit::strength))
        .orElseThrow();
  }

  /** A cell's PSF or another one adapted to the cell, whichever foretells it better. */
  private Fit better(int cell, Raster own, Raster other) {
    Shot shot = shots.get(cell);
    int level = Shot.levelOf(other);
    Raster rough =
        PsfShapes.magnified(
                List.of(adapted(shot, other, level)),
                Shot.scale(level),
                1,
                Double.POSITIVE_INFINITY)
            .get(0);
    Raster near = Polish.of(shot, own);
    List<Raster> candidates = List.of(own, near, Polish.of(shot, rough));
    Patch patch = shot.textured(0, Polish.window(own));
    Forecast forecast =
        new Forecast(
            patch, Shape.enclosing(candidates, Raster::shape).width(), Forecast.Use.JUDGING);
    List<Double> costs = candidates.stream().map(forecast::cost).toList();
    Raster best = candidates.get(costs.indexOf(Collections.min(costs)));
    return new Fit(best, Support.of(shot, best).strength());
  }

  /** A PSF refitted to a shot, from two scales above a level down to that level. */
  static Raster adapted(Shot shot, Raster psf, int level) {
    Raster fitted = Shot.shrunk(psf, level + 2);
    for (int scale = level + 2; scale >= level; scale--) {
      Raster start =
          scale == level + 2
              ? Border.ZERO.pad(fitted, MARGIN)
              : PsfShapes.magnified(List.of(fitted), Shot.STEP, MARGIN, Double.POSITIVE_INFINITY)
                  .get(0);
      fitted = ADAPTING.improve(shot.textured(scale, Polish.window(start) / 2), start);
    }
    return fitted;
  }
}
