package acuity.model.optics;

import acuity.core.image.Border;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Region;
import acuity.core.image.Shape;
import acuity.core.image.Statistics;
import acuity.core.operator.AxisMap;
import acuity.core.operator.Convolution;
import acuity.core.operator.Interpolation;
import acuity.core.operator.Separable;
import acuity.core.psf.Kernels;
import java.util.List;

/** Distils a PSF from beads: it averages them in register, and divides out their own size. */
public final class BeadPsf {
  private static final int SPLINE_MARGIN = 3;
  private static final int SAMPLES_PER_AXIS = 24;

  /** Enough to undo a bead as wide as the PSF; more would only add noise. */
  private static final int ITERATIONS = 30;

  private BeadPsf() {}

  /** The mean of the beads, centred to a fraction of a voxel, with sum 1. */
  public static Raster average(BeadField field, List<Spot> beads, Shape shape) {
    Raster sum = new Raster(shape);
    double[] weights = new double[shape.depth()];
    int middle = shape.depth() / 2;
    for (Spot bead : beads) {
      Raster centred = centred(field.volume(), bead, shape);
      for (int z = 0; z < shape.depth(); z++) {
        double slice = bead.z() + z - middle;
        if (slice > -0.5 && slice < field.volume().depth() - 0.5) {
          Pointwise.addScaled(sum.plane(z), 1, centred.plane(z));
          weights[z] += bead.peak();
        }
      }
    }
    for (int z = 0; z < shape.depth(); z++) {
      Pointwise.scale(sum.plane(z), weights[z] > 0 ? 1 / weights[z] : 0);
    }
    return MeasuredPsf.nonNegative(sum);
  }

  private static Raster centred(Raster volume, Spot bead, Shape shape) {
    Shape wider = shape.grownBy(new Shape(2 * SPLINE_MARGIN + 1, 2 * SPLINE_MARGIN + 1));
    int left = (int) Math.round(bead.x()) - wider.width() / 2;
    int top = (int) Math.round(bead.y()) - wider.height() / 2;
    Raster column =
        Border.MIRROR.crop(
            volume,
            new Region(left, top, 0, new Shape(wider.width(), wider.height(), volume.depth())));
    Raster slices = around(bead.z(), volume.depth(), shape.depth()).alongZ(column);
    return new Separable(
            around(bead.x() - left, wider.width(), shape.width()),
            around(bead.y() - top, wider.height(), shape.height()),
            shape.depth())
        .apply(slices);
  }

  private static AxisMap around(double centre, int inputSize, int outputSize) {
    int middle = outputSize / 2;
    return Interpolation.B_SPLINE.along(inputSize, outputSize, i -> centre + i - middle);
  }

  /** The PSF that gives the image of a solid bead, by Richardson and Lucy's iteration. */
  public static Raster withoutBead(Raster image, double diameter, Voxel voxel) {
    Raster ball = ball(diameter, voxel, image.depth() == 1);
    Convolution blur = new Convolution(ball, image.shape().grownBy(ball.shape()));
    Raster psf = Convolution.toScene(image, ball.shape(), Border.REPLICATE);
    Raster seen = blur.adjoint(Pointwise.map(image, value -> 1));
    double floor = 1e-6 * Statistics.max(image);
    for (int i = 0; i < ITERATIONS; i++) {
      Raster ratio = Pointwise.map(image, blur.apply(psf), (a, b) -> a / Math.max(b, floor));
      Pointwise.multiply(
          psf, Pointwise.map(blur.adjoint(ratio), seen, (a, b) -> b > 1e-3 ? a / b : 1));
    }
    return Kernels.cleaned(Convolution.toFrame(psf, ball.shape()));
  }

  /** A solid ball, or its projection, made of the voxels' shares. */
  private static Raster ball(double diameter, Voxel voxel, boolean projected) {
    int radiusX = (int) Math.round(diameter / 2 / voxel.width());
    int radiusY = (int) Math.round(diameter / 2 / voxel.height());
    int radiusZ = projected ? 0 : (int) Math.round(diameter / 2 / voxel.depth());
    Raster ball = new Raster(new Shape(2 * radiusX + 1, 2 * radiusY + 1, 2 * radiusZ + 1));
    int n = SAMPLES_PER_AXIS + 4 * Math.max(radiusX, radiusY);
    for (int i = 0; i < n * n * n; i++) {
      int row = i / n % n;
      int plane = i / n / n;
      double x = (i % n + 0.5) / n - 0.5;
      double y = (row + 0.5) / n - 0.5;
      double z = (plane + 0.5) / n - 0.5;
      if (x * x + y * y + z * z <= 0.25) {
        int slice = projected ? 0 : radiusZ + (int) Math.round(z * diameter / voxel.depth());
        float[] line = ball.row(radiusY + (int) Math.round(y * diameter / voxel.height()), slice);
        line[radiusX + (int) Math.round(x * diameter / voxel.width())]++;
      }
    }
    return Kernels.normalised(ball);
  }
}
