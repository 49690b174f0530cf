package acuity.core.image;

import java.util.ArrayDeque;
import java.util.Deque;

/** Visits a connected area of a plane. */
public final class Flood {
  /** Decides which pixels belong to the area. */
  @FunctionalInterface
  public interface Claim {
    /** Marks a pixel if it belongs and is not marked yet, and tells whether it did so. */
    boolean take(int x, int y);
  }

  private record Pixel(int x, int y) {}

  private Flood() {}

  /** Spreads from a pixel to the four neighbours of each pixel that is taken, within the shape. */
  public static void fill(Shape shape, int startX, int startY, Claim claim) {
    Deque<Pixel> open = new ArrayDeque<>();
    if (claim.take(startX, startY)) {
      open.add(new Pixel(startX, startY));
    }
    while (!open.isEmpty()) {
      Pixel from = open.remove();
      for (int side = 1; side < 9; side += 2) {
        int x = from.x() + side % 3 - 1;
        int y = from.y() + side / 3 - 1;
        if (x >= 0 && y >= 0 && x < shape.width() && y < shape.height() && claim.take(x, y)) {
          open.add(new Pixel(x, y));
        }
      }
    }
  }

  /** 1 where a plane is below a level and such pixels lead to a corner, and 0 elsewhere. */
  public static Raster darkSurround(Raster plane, double level) {
    Raster surround = new Raster(plane.shape());
    Claim dark =
        (x, y) -> {
          boolean taken = surround.get(x, y) == 0 && plane.get(x, y) < level;
          if (taken) {
            surround.set(x, y, 1);
          }
          return taken;
        };
    for (int corner = 0; corner < 4; corner++) {
      fill(
          plane.shape(), corner % 2 * (plane.width() - 1), corner / 2 * (plane.height() - 1), dark);
    }
    return surround;
  }
}
