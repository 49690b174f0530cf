package acuity.model.motion;

import acuity.core.image.Missing;
import acuity.core.image.Raster;
import acuity.core.operator.Homography;
import acuity.core.operator.Interpolation;
import acuity.core.operator.Warp;
import acuity.core.task.Parallel;

/**
 * Where a plane or a volume lies.
 *
 * @param map from a pixel of the reference to where its content lies, alike in all slices
 * @param dz how many slices later the content lies
 */
record Pose(Homography map, double dz) {
  static final Pose REST = new Pose(Homography.IDENTITY, 0);

  static Pose shift(double dx, double dy, double dz) {
    return new Pose(Homography.translation(dx, dy), dz);
  }

  Pose then(Pose next) {
    return new Pose(map.then(next.map), dz + next.dz);
  }

  Pose inverse() {
    return new Pose(map.inverse(), -dz);
  }

  /** The same motion between images whose slices are enlarged by a factor. */
  Pose scaled(double factor) {
    return map.isTranslation()
        ? shift(factor * map.x0(), factor * map.y0(), dz)
        : new Pose(map.scaled(factor), dz);
  }

  /** The distance between two shifts. */
  double distance(Pose other) {
    return Math.hypot(
        Math.hypot(map.x0() - other.map.x0(), map.y0() - other.map.y0()), dz - other.dz);
  }

  /** A plane or volume on the reference's grid, with NaN where it has no data. */
  Raster undo(Raster image, Interpolation kernel) {
    int depth = image.depth();
    Raster filled = dz == 0 ? image : Missing.filled(image);
    Raster level = dz == 0 ? image : kernel.along(depth, depth, z -> z + dz).alongZ(filled);
    boolean gaps = dz != 0 && Missing.any(image);
    return Raster.stack(
        Parallel.map(
            depth,
            z -> {
              int nearest = (int) Math.round(z + dz);
              Raster plane = level.plane(z);
              if (nearest < 0 || nearest >= depth) {
                plane.fill(Double.NaN);
                return plane;
              }
              Raster source =
                  gaps ? Missing.keep(plane, Missing.mask(image.plane(nearest))) : plane;
              return Warp.resample(source, map, kernel);
            }));
  }
}
