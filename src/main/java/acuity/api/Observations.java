package acuity.api;

import acuity.auto.job.ImgLibPlanes;
import acuity.auto.job.PlanesView;
import acuity.auto.job.RawPlanes;
import acuity.auto.job.Scales;
import acuity.core.image.Region;
import acuity.core.task.BadInputException;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Collectors;
import net.imglib2.Interval;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;

/**
 * The input of a task: an ImgLib2 image with named axes, and optionally a calibration and a
 * selection. Immutable.
 *
 * <pre>{@code
 * Observations.of(image, Axis.X, Axis.Y, Axis.T).withScale(Axis.X, Scale.of(0.1, "µm"))
 * }</pre>
 *
 * <p>The pixels are neither copied nor changed. A task reads each plane when it needs it, perhaps
 * several times and from several threads, so a cached image may stay on disk. NaN and infinite
 * values are missing data.
 */
public final class Observations {
  /** The colours of a raw frame's top left four pixels, row after row. */
  public enum Bayer {
    RGGB,
    GRBG,
    GBRG,
    BGGR
  }

  final ImgLibPlanes planes;

  private Observations(ImgLibPlanes planes) {
    this.planes = planes;
  }

  /**
   * An image with the axis of each of its dimensions: X and Y, and any of the others, in any order.
   */
  public static Observations of(
      RandomAccessibleInterval<? extends RealType<?>> image, Axis... axes) {
    String letters = Arrays.stream(axes).map(Axis::name).collect(Collectors.joining());
    if (axes.length != image.numDimensions()) {
      throw new BadInputException(
          "The image has %s dimensions, but %s axes were named. Name one for each."
              .formatted(image.numDimensions(), axes.length));
    }
    if (Arrays.stream(axes).distinct().count() < axes.length
        || !letters.contains("X")
        || !letters.contains("Y")) {
      throw new BadInputException(
          "An image cannot have the axes " + letters + ". Name X and Y, and no axis twice.");
    }
    for (int d = 0; d < axes.length; d++) {
      if (image.dimension(d) < 1) {
        throw new BadInputException(
            "The image is empty along " + axes[d] + ". Give one with pixels.");
      }
    }
    return new Observations(new ImgLibPlanes(image, letters, Scales.PIXELS, Optional.empty()));
  }

  /** The result of one task as the input of the next, with its axes and calibration. */
  public static Observations of(ResultImage image) {
    return of(image.pixels(), image.axes().toArray(Axis[]::new))
        .with(image.scales, Optional.empty());
  }

  /**
   * With the calibration of one axis. It carries over to results, matches a PSF to the image's
   * pixel size, and tells a stack of depths from one of repeated views.
   */
  public Observations withScale(Axis axis, Scale scale) {
    if (axis == Axis.C) {
      throw new BadInputException("Channels have no scale. Calibrate X, Y, Z or T.");
    }
    Scales old = planes.scales();
    return with(
        new Scales(
            axis == Axis.X ? scale.spacing : old.x(),
            axis == Axis.Y ? scale.spacing : old.y(),
            axis == Axis.Z ? scale.spacing : old.z(),
            axis == Axis.T ? scale.spacing : old.t()),
        planes.selection());
  }

  /**
   * With the area in which {@code deblur} and {@code identifyBlur} look for the blur.
   *
   * @param area along X and Y, in the image's own coordinates; what lies outside it is ignored
   */
  public Observations withSelection(Interval area) {
    if (area.numDimensions() != 2) {
      throw new BadInputException(
          "The selection has " + area.numDimensions() + " dimensions. Give X and Y.");
    }
    int[] from = new int[2];
    int[] size = new int[2];
    for (int i = 0; i < 2; i++) {
      int d = planes.axes().indexOf("XY".charAt(i));
      long first = Math.max(area.min(i), planes.pixels().min(d));
      long last = Math.min(area.max(i), planes.pixels().max(d));
      if (last < first) {
        throw new BadInputException("The selection lies outside the image. Select a part of it.");
      }
      from[i] = Math.toIntExact(first - planes.pixels().min(d));
      size[i] = Math.toIntExact(last - first + 1);
    }
    return with(planes.scales(), Optional.of(new Region(from[0], from[1], size[0], size[1])));
  }

  /**
   * These raw frames of one channel as red, green and blue. {@code superResolve} fuses the measured
   * pixels, and the other tasks interpolate each frame. Call it after {@link #withSelection}.
   */
  public Observations withBayer(Bayer pattern) {
    RawPlanes colour = new RawPlanes(planes, acuity.core.image.Bayer.valueOf(pattern.name()));
    return new Observations(
        new ImgLibPlanes(new PlanesView(colour), "XYCZT", planes.scales(), planes.selection()));
  }

  private Observations with(Scales scales, Optional<Region> selection) {
    return new Observations(new ImgLibPlanes(planes.pixels(), planes.axes(), scales, selection));
  }
}
