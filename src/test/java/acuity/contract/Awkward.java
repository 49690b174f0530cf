package acuity.contract;

import acuity.core.image.Raster;
import acuity.core.image.Shape;
import java.util.List;
import java.util.stream.IntStream;

/** Data that have broken other plugins. */
enum Awkward {
  ALL_ZERO,
  CONSTANT,
  ZERO_AND_SATURATED_AREAS,
  NEGATIVE,
  NAN_AND_INFINITY,
  ALL_NAN,
  REPEATED_FRAMES,
  BLANK_FRAME,
  PRIME_SIZE,
  ONE_PIXEL_HIGH;

  /** Whether this differs from other cases only when there are several frames. */
  boolean needsFrames() {
    return this == REPEATED_FRAMES || this == BLANK_FRAME;
  }

  List<Raster> frames(Inputs.Scene scene, int count) {
    Shape shape =
        switch (this) {
          case PRIME_SIZE -> new Shape(47, 41);
          case ONE_PIXEL_HIGH -> new Shape(47, 1);
          default -> Inputs.SHAPE;
        };
    List<Raster> usual = Inputs.frames(scene, shape, count);
    return IntStream.range(0, count)
        .mapToObj(k -> Raster.generate(shape, (x, y) -> value(usual, k, x, y)))
        .toList();
  }

  private double value(List<Raster> usual, int k, int x, int y) {
    double value = usual.get(k).get(x, y);
    return switch (this) {
      case ALL_ZERO -> 0;
      case CONSTANT -> 100;
      case ZERO_AND_SATURATED_AREAS -> x < 10 ? 0 : Math.hypot(x - 30, y - 20) < 7 ? 255 : value;
      case NEGATIVE -> value - 200;
      case NAN_AND_INFINITY ->
          x == 20 + k && y == 9
              ? Double.POSITIVE_INFINITY
              : (x / 3 == 5 && y / 3 == 8) || x == 0 ? Double.NaN : value;
      case ALL_NAN -> Double.NaN;
      case REPEATED_FRAMES -> usual.get(0).get(x, y);
      case BLANK_FRAME -> k == usual.size() / 2 ? 0 : value;
      case PRIME_SIZE, ONE_PIXEL_HIGH -> value;
    };
  }
}
