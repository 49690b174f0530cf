package acuity.auto.register;

import acuity.auto.job.Axis;
import acuity.auto.job.FloatStack;
import acuity.auto.job.Frames;
import acuity.auto.job.Planes;
import acuity.auto.job.Scales;
import acuity.core.image.Missing;
import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.core.task.BadInputException;
import acuity.core.task.LazyList;
import acuity.model.motion.Deformation;
import java.util.ArrayList;
import java.util.List;

/**
 * Fields of motion as a small image: dx and dy are its channels, frames lie along T, and series
 * that moved separately along Z.
 */
final class FieldImage {
  private FieldImage() {}

  /** The image of each series' fields. */
  static FloatStack of(List<List<Deformation>> series) {
    List<float[]> planes = new ArrayList<>();
    for (int frame = 0; frame < series.get(0).size(); frame++) {
      for (List<Deformation> fields : series) {
        planes.add(FloatStack.pixels(fields.get(frame).dx()));
        planes.add(FloatStack.pixels(fields.get(frame).dy()));
      }
    }
    Shape nodes = series.get(0).get(0).dx().shape();
    return new FloatStack(nodes, 2, series.size(), planes, Scales.PIXELS);
  }

  /** The fields of one series. An image with one slice serves all series. */
  static List<Deformation> read(Planes image, Frames views) {
    int series = Frames.seriesCount(views.input(), views.axis());
    int slices = image.size(Axis.Z);
    if (image.size(Axis.C) != 2
        || image.size(Axis.T) != views.count()
        || (slices != 1 && slices != series)) {
      throw new BadInputException(
          ("The field has %s channels, %s slices and %s frames, but these data need 2, %s and %s."
                  + " Give the field that the model local made for them.")
              .formatted(
                  image.size(Axis.C),
                  slices,
                  image.size(Axis.T),
                  series == 1 ? "1" : "1 or " + series,
                  views.count()));
    }
    int z = Math.min(views.series(), slices - 1);
    return List.copyOf(
        LazyList.of(
            views.count(),
            t -> new Deformation(plane(image, 0, z, t), plane(image, 1, z, t), views.shape())));
  }

  private static Raster plane(Planes image, int c, int z, int t) {
    Raster plane = image.plane(c, z, t);
    if (Missing.any(plane)) {
      throw new BadInputException(
          "Frame " + (t + 1) + " of the field holds NaN or infinite values. Replace them.");
    }
    return plane;
  }
}
