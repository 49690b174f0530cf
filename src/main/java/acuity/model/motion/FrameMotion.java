package acuity.model.motion;

import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.core.operator.Homography;
import acuity.core.operator.Interpolation;
import acuity.model.brightness.Brightness;

/**
 * How a frame relates to the reference: {@code frame(map(p)) = brightness(reference(p))}.
 *
 * @param map from a pixel of the reference to where its content lies in the frame
 * @param dz how many slices later the content of a volume lies
 * @param confidence from 0 to 1. {@link Recording} gives the chance of being right, and {@link
 *     Registration} how well the detail of the two frames agrees once aligned.
 * @param registered false if no motion was found; the map is then only that of a neighbour
 */
public record FrameMotion(
    Homography map, double dz, Brightness brightness, double confidence, boolean registered) {
  /** The reference's own motion. */
  public static final FrameMotion NONE = of(Homography.IDENTITY);

  /** A motion within the plane. */
  public FrameMotion(Homography map, Brightness brightness, double confidence, boolean registered) {
    this(map, 0, brightness, confidence, registered);
  }

  /** A motion that is known for certain, with no change of brightness. */
  public static FrameMotion of(Homography map) {
    return new FrameMotion(map, Brightness.SAME, 1, true);
  }

  /** The motion of a third frame, given its motion from this one. */
  public FrameMotion then(FrameMotion next) {
    return new FrameMotion(
        map.then(next.map),
        dz + next.dz,
        brightness.then(next.brightness),
        next.confidence,
        registered && next.registered);
  }

  /** This frame's motion from another frame, given that frame's motion from the same reference. */
  public FrameMotion relativeTo(FrameMotion other) {

    return new FrameMotion(
        other.map.inverse().then(map),
        dz - other.dz,
        brightness.relativeTo(other.brightness),
        confidence,
        registered);
  }

  public FrameMotion withMap(Homography other) {
    return new FrameMotion(other, dz, brightness, confidence, registered);
  }

  public FrameMotion withBrightness(Brightness other) {
    return new FrameMotion(map, dz, other, confidence, registered);
  }

  /** The same motion, marked as a stand-in for a frame that could not be registered. */
  public FrameMotion asStandIn(double confidence) {
    return new FrameMotion(map, dz, brightness, confidence, false);
  }

  /** This motion, but as not registered if it moves the centre of a frame too far. */
  FrameMotion limitedTo(double maxShift, Shape frame) {
    double x = (frame.width() - 1) / 2.0;
    double y = (frame.height() - 1) / 2.0;
    return Math.hypot(map.x(x, y) - x, map.y(x, y) - y) > maxShift ? asStandIn(0) : this;
  }

  /** The frame on the reference's grid, by cubic spline, with NaN where it has no data. */
  public Raster resample(Raster frame) {
    return resample(frame, Interpolation.B_SPLINE);
  }

  /** The frame on the reference's grid, with NaN where it has no data. Brightness is kept. */
  public Raster resample(Raster frame, Interpolation kernel) {
    return new Pose(map, dz).undo(frame, kernel);
  }

  /** A copy of the frame with the reference's brightness and contrast. */
  public Raster matchBrightness(Raster frame) {
    return brightness.undo(frame);
  }
}
