package acuity.core.image;

import java.util.List;
import java.util.function.Function;

/** The size of a plane (depth 1) or a volume. */
public record Shape(int width, int height, int depth) {
  public Shape {
    if (width < 1 || height < 1 || depth < 1) {
      throw new IllegalArgumentException("Empty shape " + width + "x" + height + "x" + depth);
    }
  }

  public Shape(int width, int height) {
    this(width, height, 1);
  }

  /** The smallest plane that holds a plane of each item. */
  public static <T> Shape enclosing(List<T> items, Function<T, Shape> shapeOf) {
    return new Shape(
        items.stream().map(shapeOf).mapToInt(Shape::width).max().orElseThrow(),
        items.stream().map(shapeOf).mapToInt(Shape::height).max().orElseThrow());
  }

  /** The smallest shape that holds each of these. */
  public static Shape around(List<Shape> shapes) {
    return new Shape(
        shapes.stream().mapToInt(Shape::width).max().orElseThrow(),
        shapes.stream().mapToInt(Shape::height).max().orElseThrow(),
        shapes.stream().mapToInt(Shape::depth).max().orElseThrow());
  }

  public long count() {
    return (long) width * height * depth;
  }

  /** The lesser of width and height. */
  public int shortSide() {
    return Math.min(width, height);
  }

  /** The number of rows in all planes together. */
  public int rows() {
    return height * depth;
  }

  /** The shape of a plane enlarged by a factor, rounded. */
  public Shape scaled(double factor) {
    return new Shape(
        (int) Math.max(1, Math.round(width * factor)),
        (int) Math.max(1, Math.round(height * factor)),
        depth);
  }

  /** The shape of a scene whose valid convolution with a kernel has this shape. */
  public Shape grownBy(Shape kernel) {
    return new Shape(
        width + kernel.width - 1, height + kernel.height - 1, depth + kernel.depth - 1);
  }

  /** The shape of the valid convolution with a kernel. */
  public Shape shrunkBy(Shape kernel) {
    return new Shape(
        width - kernel.width + 1, height - kernel.height + 1, depth - kernel.depth + 1);
  }

  /** This shape, cut to another along each axis. */
  public Shape within(Shape other) {
    return new Shape(
        Math.min(width, other.width), Math.min(height, other.height), Math.min(depth, other.depth));
  }

  public boolean fitsIn(Shape other) {
    return width <= other.width && height <= other.height && depth <= other.depth;
  }

  @Override
  public String toString() {
    return width + "x" + height + (depth > 1 ? "x" + depth : "");
  }
}
