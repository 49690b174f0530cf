package acuity.method.register;

import acuity.core.image.Raster;

/** The highest sample of a periodic correlation surface, as a signed shift. */
record Peak(int dx, int dy, double height) {
  static Peak of(Raster surface) {
    int bestX = 0;
    int bestY = 0;
    float best = surface.get(0, 0);
    for (int y = 0; y < surface.height(); y++) {
      float[] row = surface.row(y);
      for (int x = 0; x < row.length; x++) {
        if (row[x] > best) {
          best = row[x];
          bestX = x;
          bestY = y;
        }
      }
    }
    return new Peak(signed(bestX, surface.width()), signed(bestY, surface.height()), best);
  }

  private static int signed(int index, int size) {
    return 2 * index > size ? index - size : index;
  }

  /** Clears the peak, so that the next one can be found. */
  void erase(Raster surface, int radius) {
    for (int y = dy - radius; y <= dy + radius; y++) {
      for (int x = dx - radius; x <= dx + radius; x++) {
        surface.set(Math.floorMod(x, surface.width()), Math.floorMod(y, surface.height()), 0);
      }
    }
  }
}
