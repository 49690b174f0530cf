package acuity.core.operator;

import acuity.core.image.Shape;

/**
 * A projective map: {@code x' = (xx x + xy y + x0) / w}, {@code y' = (yx x + yy y + y0) / w} with
 * {@code w = wx x + wy y + 1}. Translations, rigid and affine maps are its special cases.
 */
public record Homography(
    double xx, double xy, double x0, double yx, double yy, double y0, double wx, double wy)
    implements Mapping {
  public static final Homography IDENTITY = translation(0, 0);

  public static Homography translation(double dx, double dy) {
    return new Homography(1, 0, dx, 0, 1, dy, 0, 0);
  }

  /** A rotation about a point, anticlockwise as seen on screen. */
  public static Homography rotation(double degrees, double centreX, double centreY) {
    double cos = Math.cos(Math.toRadians(degrees));
    double sin = Math.sin(Math.toRadians(degrees));
    return translation(-centreX, -centreY)
        .then(new Homography(cos, sin, centreX, -sin, cos, centreY, 0, 0));
  }

  /** From the pixels of an image to those of its enlargement. */
  public static Homography enlargement(double factor) {
    return new Homography(factor, 0, (factor - 1) / 2, 0, factor, (factor - 1) / 2, 0, 0);
  }

  @Override
  public double x(double x, double y) {
    return (xx * x + xy * y + x0) / (wx * x + wy * y + 1);
  }

  @Override
  public double y(double x, double y) {
    return (yx * x + yy * y + y0) / (wx * x + wy * y + 1);
  }

  /** This map followed by another. */
  public Homography then(Homography next) {
    double w = next.wx * x0 + next.wy * y0 + 1;
    return new Homography(
        (next.xx * xx + next.xy * yx + next.x0 * wx) / w,
        (next.xx * xy + next.xy * yy + next.x0 * wy) / w,
        (next.xx * x0 + next.xy * y0 + next.x0) / w,
        (next.yx * xx + next.yy * yx + next.y0 * wx) / w,
        (next.yx * xy + next.yy * yy + next.y0 * wy) / w,
        (next.yx * x0 + next.yy * y0 + next.y0) / w,
        (next.wx * xx + next.wy * yx + wx) / w,
        (next.wx * xy + next.wy * yy + wy) / w);
  }

  public Homography inverse() {
    double w = xx * yy - xy * yx;
    return new Homography(
        (yy - y0 * wy) / w,
        (x0 * wy - xy) / w,
        (xy * y0 - x0 * yy) / w,
        (y0 * wx - yx) / w,
        (xx - x0 * wx) / w,
        (x0 * yx - xx * y0) / w,
        (yx * wy - yy * wx) / w,
        (xy * wx - xx * wy) / w);
  }

  /** The same motion between two images that are both enlarged by a factor. */
  public Homography scaled(double factor) {
    return enlargement(1 / factor).then(this).then(enlargement(factor));
  }

  /** How far apart this map and another put the corners of a plane, at most. */
  public double distance(Homography other, Shape plane) {
    double largest = 0;
    for (int corner = 0; corner < 4; corner++) {
      double x = corner % 2 * (plane.width() - 1.0);
      double y = corner < 2 ? 0 : plane.height() - 1.0;
      largest = Math.max(largest, Math.hypot(x(x, y) - other.x(x, y), y(x, y) - other.y(x, y)));
    }
    return largest;
  }

  public boolean isTranslation() {
    return xx == 1 && xy == 0 && yx == 0 && yy == 1 && wx == 0 && wy == 0;
  }

  /** The translation by whole pixels that is nearest to the move of the origin. */
  public Homography wholeShift() {
    return translation(Math.rint(x0), Math.rint(y0));
  }
}
