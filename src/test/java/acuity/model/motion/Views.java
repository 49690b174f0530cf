package acuity.model.motion;

import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.core.operator.Homography;
import acuity.core.operator.Interpolation;
import acuity.core.operator.Warp;
import java.util.Random;
import java.util.function.IntToDoubleFunction;

/** Frames cut from a larger scene, so that their borders hold real content. */
public final class Views {
  private Views() {}

  /** The scene's middle, with its content moved. */
  public static Raster of(Raster scene, Shape shape, Homography motion) {
    Homography source =
        motion
            .inverse()
            .then(
                Homography.translation(
                    (scene.width() - shape.width()) / 2.0,
                    (scene.height() - shape.height()) / 2.0));
    return Warp.of(scene.shape(), shape, source, Interpolation.B_SPLINE).apply(scene);
  }

  /** Gaussian spots of given heights on black, always at the same places but for the motion. */
  public static Raster spots(
      Shape shape, Homography motion, double sigma, int count, IntToDoubleFunction height) {
    Raster image = new Raster(shape);
    Random places = new Random(count);
    for (int i = 0; i < count; i++) {
      double u = places.nextDouble(8, shape.width() - 8);
      double v = places.nextDouble(8, shape.height() - 8);
      Raster spot =
          Raster.generate(
              shape,
              (x, y) ->
                  Math.exp(
                      -(Math.pow(x - motion.x(u, v), 2) + Math.pow(y - motion.y(u, v), 2))
                          / (2 * sigma * sigma)));
      Pointwise.addScaled(image, height.applyAsDouble(i), spot);
    }
    return image;
  }

  /** The largest distance between two motions at four points halfway to the corners. */
  public static double error(Homography found, Homography truth, Shape shape) {
    double largest = 0;
    for (double x : new double[] {0.25 * shape.width(), 0.75 * shape.width()}) {
      for (double y : new double[] {0.25 * shape.height(), 0.75 * shape.height()}) {
        largest =
            Math.max(
                largest, Math.hypot(found.x(x, y) - truth.x(x, y), found.y(x, y) - truth.y(x, y)));
      }
    }
    return largest;
  }
}
