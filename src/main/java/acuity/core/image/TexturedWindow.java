package acuity.core.image;

/** Finds the part of an image that holds the most edges, in both directions. */
public final class TexturedWindow {
  private static final int CELLS_PER_SIDE = 8;
  private static final int SAMPLES_PER_CELL = 6;

  /** Differences over this distance see edges even through a blur, and little of the noise. */
  private static final int REACH = 4;

  private TexturedWindow() {}

  /**
   * A box of at most {@code side} pixels each way. In a volume, it lies around the middle slice.
   */
  public static Region of(Raster image, int side) {
    Shape shape =
        new Shape(
            Math.min(side, image.width()),
            Math.min(side, image.height()),
            Math.min(side, image.depth()));
    int z = (image.depth() - shape.depth()) / 2;
    if (image.width() <= side && image.height() <= side) {
      return new Region(0, 0, z, shape);
    }
    int cell = Math.max(1, side / CELLS_PER_SIDE);
    Raster plane = image.plane(image.depth() / 2);
    Shape cells = new Shape(Math.max(1, image.width() / cell), Math.max(1, image.height() / cell));
    Raster scores = Raster.generate(cells, (x, y) -> texture(plane, x * cell, y * cell, cell));
    int across = Math.min(cells.width(), Math.max(1, shape.width() / cell));
    int down = Math.min(cells.height(), Math.max(1, shape.height() / cell));
    Region best = new Region(0, 0, across, down);
    double most = -1;
    for (int y = 0; y + down <= cells.height(); y++) {
      for (int x = 0; x + across <= cells.width(); x++) {
        Region candidate = new Region(x, y, across, down);
        double score = Statistics.sum(Border.ZERO.crop(scores, candidate));
        if (score > most) {
          most = score;
          best = candidate;
        }
      }
    }
    return new Region(
        Math.min(best.x() * cell, image.width() - shape.width()),
        Math.min(best.y() * cell, image.height() - shape.height()),
        z,
        shape);
  }

  /** The geometric mean of the contrast along the two principal directions of a cell. */
  private static double texture(Raster plane, int left, int top, int cell) {
    double xx = 0;
    double xy = 0;
    double yy = 0;
    int step = Math.max(1, cell / SAMPLES_PER_CELL);
    for (int y = top; y < top + cell; y += step) {
      for (int x = left; x < left + cell; x += step) {
        double here = Border.REPLICATE.get(plane, x, y);
        double dx = Border.REPLICATE.get(plane, x + REACH, y) - here;
        double dy = Border.REPLICATE.get(plane, x, y + REACH) - here;
        if (Double.isFinite(dx + dy)) {
          xx += dx * dx;
          xy += dx * dy;
          yy += dy * dy;
        }
      }
    }
    return Math.pow(Math.max(0, xx * yy - xy * xy), 0.25);
  }
}
