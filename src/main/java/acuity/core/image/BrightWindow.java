package acuity.core.image;

import acuity.core.task.Parallel;

/**
 * Finds the part of a plane or volume in which the most bright detail lies, away from its edges.
 */
public final class BrightWindow {
  private static final int CELL = 8;

  private BrightWindow() {}

  /** A box of the given size, or of the image's where that is less. */
  public static Region of(Raster image, Shape size) {
    Shape box = size.within(image.shape());
    Raster detail = Raster.stack(Parallel.map(image.depth(), z -> detail(image.plane(z))));
    Shape cells =
        new Shape(Math.max(1, box.width() / CELL), Math.max(1, box.height() / CELL), box.depth());
    Raster plane = Pointwise.mean(Parallel.map(detail.depth(), detail::plane));
    Raster taper = Taper.window(new Shape(cells.width(), cells.height()), Taper.HANN);
    Region best = Region.of(taper.shape());
    double most = -1;
    for (int y = 0; y + cells.height() <= plane.height(); y++) {
      for (int x = 0; x + cells.width() <= plane.width(); x++) {
        Region candidate = new Region(x, y, 0, taper.shape());
        double score = Statistics.dot(Border.ZERO.crop(plane, candidate), taper);
        best = score > most ? candidate : best;
        most = Math.max(most, score);
      }
    }
    return new Region(
        Math.min(best.x() * CELL, image.width() - box.width()),
        Math.min(best.y() * CELL, image.height() - box.height()),
        firstSlice(detail, best, box.depth()),
        box);
  }

  /** The first of so many slices, centred on the detail within some cells. */
  private static int firstSlice(Raster detail, Region cells, int count) {
    double moment = 0;
    double sum = Double.MIN_NORMAL;
    for (int z = 0; z < detail.depth(); z++) {
      double weight = Math.pow(Statistics.sum(Border.ZERO.crop(detail.plane(z), cells)), 4);
      moment += z * weight;
      sum += weight;
    }
    return (int) Math.max(0, Math.min(detail.depth() - count, moment / sum + 1 - count / 2.0));
  }

  /** For each cell, how far the pixels stand out from their surroundings once noise is smoothed. */
  private static Raster detail(Raster plane) {
    Raster fine = Binomial.smoothed(Missing.filled(plane), 1);
    Raster band = Pointwise.difference(fine, Binomial.smoothed(fine, 4));
    Raster cells = new Raster((plane.width() - 1) / CELL + 1, (plane.height() - 1) / CELL + 1);
    for (int y = 0; y < plane.height(); y++) {
      for (int x = 0; x < plane.width(); x++) {
        cells.add(x / CELL, y / CELL, Math.abs(band.get(x, y)));
      }
    }
    return cells;
  }
}
