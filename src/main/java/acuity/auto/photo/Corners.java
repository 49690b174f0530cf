package acuity.auto.photo;

import acuity.core.image.Cells;
import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.core.image.Statistics;
import acuity.core.psf.Kernels;
import acuity.core.task.Parallel;
import acuity.model.burst.PsfShapes;
import acuity.model.measure.LocalContrast;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * Holds a PSF against the four corners of its photograph. It was fitted to one window, and where
 * the camera rolled, it is right only there.
 *
 * @param support its {@link Support} in the corners, each weighed by its contrast
 * @param variation what PSFs of their own gain there, in log-likelihood per frequency
 */
record Corners(double support, double variation) {
  /** For a picture whose corners are too small to tell. */
  private static final Corners SILENT = new Corners(0, 0);

  /** What a PSF that is refitted gains by chance, and as a share of the support. */
  private static final double CHANCE = 0.03;

  private static final double CHANCE_SHARE = 0.25;

  private static final int[] CELLS = {0, 2, 6, 8};
  private static final int MOST_WINDOW = 200;

  /** A corner's window is this share of each side. */
  private static final double SHARE = 0.45;

  private record Corner(double contrast, double support, double gain) {}

  static Corners of(Shot shot, Raster psf) {
    int level = Shot.levelOf(psf);
    Shape shape = shot.shape(0);
    double most = MOST_WINDOW * Shot.scale(level);
    Shape size =
        new Shape(
            (int) Math.min(most, SHARE * shape.width()),
            (int) Math.min(most, SHARE * shape.height()));
    if (size.shortSide() < Math.max(3 * PsfShapes.size(psf), MOST_WINDOW / 2)) {
      return SILENT;
    }
    Cells cells = new Cells(shape, 3, 3);
    List<Corner> corners =
        Parallel.map(
            CELLS.length, i -> corner(shot.part(cells.window(CELLS[i], size)), psf, level));

    return new Corners(mean(corners, Corner::support), mean(corners, Corner::gain));
  }

  /** Whether the corners plainly need PSFs of their own. */
  boolean differ() {
    return variation > Math.max(CHANCE, CHANCE_SHARE * support);
  }

  private static Corner corner(Shot part, Raster psf, int level) {
    Raster small = Shot.shrunk(psf, level);
    Raster own = Field.adapted(part, psf, level);
    Patch patch = part.whole(level);
    Forecast forecast =
        new Forecast(patch, Math.max(own.width(), small.width()), Forecast.Use.JUDGING);
    double cost = forecast.cost(small);
    Support support =
        new Support(forecast.cost(Kernels.reversed(small)) - cost, forecast.costIfSharp() - cost);
    double contrast = Math.sqrt(Statistics.mean(LocalContrast.energy(patch.plane())));
    return new Corner(contrast, support.strength(), Math.max(0, cost - forecast.cost(own)));
  }

  private static double mean(List<Corner> corners, ToDoubleFunction<Corner> figure) {
    return corners.stream()
            .mapToDouble(corner -> corner.contrast() * figure.applyAsDouble(corner))
            .sum()
        / (corners.stream().mapToDouble(Corner::contrast).sum() + Double.MIN_NORMAL);
  }
}
