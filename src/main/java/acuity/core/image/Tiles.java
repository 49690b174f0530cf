package acuity.core.image;

/**
 * Processes an image in overlapping tiles of its whole depth, to save memory. The outer half of
 * each margin is dropped, and neighbours fade into each other across the inner halves.
 */
public record Tiles(Shape image, int columns, int rows, int margin) {
  /** The fewest tiles of at most {@code voxels} each, margins included, or else the smallest. */
  public static Tiles within(Shape image, int margin, double voxels) {
    Tiles tiles = new Tiles(image, 1, 1, margin);
    while (tiles.largest().count() > voxels) {
      int width = image.width() / tiles.columns;
      int height = image.height() / tiles.rows;
      if (Math.max(width, height) < 2 * margin) {
        break;
      }
      tiles =
          width >= height
              ? new Tiles(image, tiles.columns + 1, tiles.rows, margin)
              : new Tiles(image, tiles.columns, tiles.rows + 1, margin);
    }
    return tiles;
  }

  public int count() {
    return columns * rows;
  }

  /** A shape that holds every tile. */
  public Shape largest() {
    return new Shape(
        Math.min(image.width(), (image.width() - 1) / columns + 1 + 2 * margin),
        Math.min(image.height(), (image.height() - 1) / rows + 1 + 2 * margin),
        image.depth());
  }

  /** A tile with its margins, inside the image. */
  public Region region(int index) {
    int left = Math.max(0, edge(index % columns, columns, image.width()) - margin);
    int top = Math.max(0, edge(index / columns, rows, image.height()) - margin);
    int right = Math.min(image.width(), edge(index % columns + 1, columns, image.width()) + margin);
    int bottom = Math.min(image.height(), edge(index / columns + 1, rows, image.height()) + margin);
    return new Region(left, top, 0, new Shape(right - left, bottom - top, image.depth()));
  }

  /** Adds the result for a tile's region to a whole image that started as zeros. */
  public void blend(int index, Raster tile, Raster whole) {
    Region region = region(index);
    float[] across = new float[tile.width()];
    for (int x = 0; x < across.length; x++) {
      across[x] = share(region.x() + x, index % columns, columns, image.width());
    }
    Pointwise.forRows(
        tile,
        r -> {
          int y = region.y() + r % tile.height();
          float down = share(y, index / columns, rows, image.height());
          float[] in = tile.row(r);
          float[] out = whole.row(y, r / tile.height());
          for (int x = 0; x < in.length; x++) {
            out[region.x() + x] += down * across[x] * in[x];
          }
        });
  }

  private float share(int position, int cell, int cells, int size) {
    float entered = cell == 0 ? 1 : ramp(position - edge(cell, cells, size));
    return entered - (cell == cells - 1 ? 0 : ramp(position - edge(cell + 1, cells, size)));
  }

  private float ramp(int beyondEdge) {
    return Math.max(0, Math.min(1, 0.5f + (beyondEdge + 0.5f) / margin));
  }

  private static int edge(int cell, int cells, int size) {
    return (int) ((long) size * cell / cells);
  }
}
