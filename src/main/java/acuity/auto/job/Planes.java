package acuity.auto.job;

import acuity.core.image.Bayer;
import acuity.core.image.Picture;
import acuity.core.image.Raster;
import acuity.core.image.Region;
import acuity.core.image.Shape;
import acuity.core.task.Parallel;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A read-only hyperstack. Each plane is converted when asked for, so it may stay on disk. */
public interface Planes {
  Shape planeShape();

  int size(Axis axis);

  /** A copy of one plane, with NaN where data are missing. Any thread may ask. */
  Raster plane(int c, int z, int t);

  Scales scales();

  /** The part of each plane that the user has selected. */
  Optional<Region> selection();

  /** How much of the heap the pixels are known to take. */
  double residentBytes();

  /** The pattern of the raw frames that the channels were interpolated from, if they were. */
  default @Nullable Bayer mosaic() {
    return null;
  }

  /** A copy of all channels of one plane. */
  default Picture picture(int z, int t) {
    return Picture.generate(size(Axis.C), c -> plane(c, z, t));
  }

  /** A copy of all slices of one channel and time point. */
  default Raster volume(int c, int t) {
    return Raster.stack(Parallel.map(size(Axis.Z), z -> plane(c, z, t)));
  }

  /** Whether Z has a physical step, so that slices are depths rather than repeated views. */
  default boolean hasDepth() {
    return size(Axis.Z) > 1 && scales().z().isKnown();
  }

  /** The axis of the frames, unless the user names another. */
  default Axis frameAxis() {
    return size(Axis.T) > 1 ? Axis.T : Axis.Z;
  }
}
