package acuity.model.optics;

import acuity.core.image.Border;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.core.operator.AxisMap;
import acuity.core.operator.Separable;
import acuity.core.psf.Kernels;
import acuity.core.task.BadInputException;
import acuity.core.task.Memory;
import acuity.core.task.Progress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The scalar PSF of a fluorescence microscope, averaged over each pixel. Lengths are in nanometres.
 *
 * <p>The pupil is that of Born and Wolf (Principles of Optics, section 8.8) or of Gibson and Lanni
 * (JOSA A 9(1), 1992), with coverslip and immersion as designed. In focus, both give Airy's
 * pattern. A confocal PSF is the excitation's times the emission's, the latter summed over the
 * pinhole. The middle slice is the brightest, and later slices focus deeper into the sample.
 *
 * @param emission the wavelength in vacuum
 * @param confocal null for a widefield microscope
 */
public record Microscope(Objective objective, double emission, @Nullable Confocal confocal) {
  private static final int SAMPLES_PER_AIRY_RADIUS = 32;
  private static final int SUBPIXELS_PER_AIRY_RADIUS = 12;
  private static final int LARGEST_PIXEL_IN_AIRY_RADII = 20;
  private static final int LARGEST_REACH_IN_RADII = 1000;
  private static final int LARGEST_AUTOMATIC_RADIUS = 127;

  /**
   * The scanning side of a confocal microscope.
   *
   * @param pinhole its diameter in Airy units of the emission
   */
  public record Confocal(double excitation, double pinhole) {
    /** Excitation over emission for a green dye; others differ little. */
    public static final double STOKES_RATIO = 0.94;
  }

  /** The widest pixel that samples all that the optics pass. */
  public double nyquistPixel() {
    return emission / (4 * objective.aperture());
  }

  /** The longest Z step that does so. */
  public double nyquistStep() {
    return objective.axialRadius(emission) / 2;
  }

  /** An odd number of slices that holds the PSF's core and, in widefield, most of its haze. */
  public int fittingSlices(Voxel voxel) {
    double reach = (confocal == null ? 16 : 4) * objective.axialRadius(emission);
    return oddSize(reach / voxel.depth());
  }

  /** An odd width that holds the rings in focus and, in widefield, the cone of light. */
  public int fittingWidth(Voxel voxel, int slices) {
    double slope = objective.aperture() / objective.immersionIndex();
    double cone = confocal == null ? slope * voxel.depth() * (slices - 1) / 2 : 0;
    double rings = (confocal == null ? 12 : 5) * objective.airyRadius(emission);
    return oddSize((cone + rings) / Math.min(voxel.width(), voxel.height()));
  }

  private static int oddSize(double radius) {
    return 2 * (int) Math.min(LARGEST_AUTOMATIC_RADIUS, Math.ceil(radius)) + 1;
  }

  /** The PSF, with sum 1. */
  public Raster psf(Shape shape, Voxel voxel, Progress progress) {
    double airy = objective.airyRadius(emission);
    requireFeasible(shape, voxel);
    Diffraction detection = new Diffraction(objective, emission);
    double best = detection.bestFocus();
    double[] focus = new double[shape.depth()];
    int middle = focus.length / 2;
    Arrays.setAll(focus, z -> best + (z - middle) * voxel.depth());
    double step = airy / SAMPLES_PER_AIRY_RADIUS;
    int count = (int) (corner(shape, voxel) / step) + 2;
    Raster profiles =
        confocal == null
            ? detection.intensity(count, step, focus)
            : confocalProfiles(confocal, detection, count, step, focus);
    List<Raster> planes = new ArrayList<>();
    for (int z = 0; z < shape.depth(); z++) {
      progress.report(0.5 + 0.5 * z / shape.depth());
      planes.add(revolved(profiles.row(z), shape, voxel.width() / step, voxel.height() / step));
    }
    return Kernels.normalised(Raster.stack(planes));
  }

  /** The PSF of a lens with aberrations, with sum 1. See {@link Pupil} for how it differs. */
  public Raster psf(Shape shape, Voxel voxel, Aberrations aberrations) {
    requireFeasible(shape, voxel);
    return new Pupil(this, aberrations, shape, voxel).psf();
  }

  private static double corner(Shape shape, Voxel voxel) {
    return Math.hypot((shape.width() + 1) * voxel.width(), (shape.height() + 1) * voxel.height())
        / 2;
  }

  private void requireFeasible(Shape shape, Voxel voxel) {
    double airy = objective.airyRadius(emission);
    if (Math.max(voxel.width(), voxel.height()) > LARGEST_PIXEL_IN_AIRY_RADII * airy) {
      throw new BadInputException(
          "The whole PSF falls into one pixel. Give the pixel size in the sample, in nanometres:"
              + " the camera's divided by the magnification.");
    }
    double reach = voxel.depth() * (shape.depth() - 1) / 2 / objective.axialRadius(emission);
    if (Math.max(corner(shape, voxel) / airy, reach) > LARGEST_REACH_IN_RADII) {
      throw new BadInputException(
          "The PSF would reach a thousand times beyond its core. Check the pixel size and the Z"
              + " step, or choose a smaller width and fewer slices.");
    }
    Memory.require(16.0 * shape.count());
  }

  private Raster confocalProfiles(
      Confocal scan, Diffraction detection, int count, double step, double[] focus) {
    double radius = scan.pinhole() * SAMPLES_PER_AIRY_RADIUS;
    int wider = count + (int) radius + 2;
    AxisMap pinhole =
        AxisMap.of(
            wider,
            count,
            r -> r,
            radius + 1,
            (r, ring) -> overlap(ring + 0.5, radius, r) - overlap(ring - 0.5, radius, r),
            Border.ZERO);
    Raster profiles =
        new Separable(pinhole, AxisMap.identity(focus.length))
            .apply(detection.intensity(wider, step, focus));
    Pointwise.multiply(
        profiles, new Diffraction(objective, scan.excitation()).intensity(count, step, focus));
    return profiles;
  }

  /** The area that two discs of radii a and b share when their centres lie d apart. */
  private static double overlap(double a, double b, double d) {
    if (a <= 0 || d >= a + b) {
      return 0;
    }
    if (d <= Math.abs(a - b)) {
      return Math.PI * Math.pow(Math.min(a, b), 2);
    }
    return segment(a, b, d) + segment(b, a, d);
  }

  private static double segment(double a, double b, double d) {
    double angle = Math.acos(Math.max(-1, Math.min(1, (d * d + a * a - b * b) / (2 * d * a))));
    return a * a * (angle - Math.sin(2 * angle) / 2);
  }

  /** The plane of a radial profile, for a pixel size given in samples of the profile. */
  private static Raster revolved(float[] profile, Shape shape, double width, double height) {
    int parts =
        1 + (int) (Math.max(width, height) * SUBPIXELS_PER_AIRY_RADIUS / SAMPLES_PER_AIRY_RADIUS);
    int centreX = shape.width() / 2;
    int centreY = shape.height() / 2;
    Raster quadrant =
        Raster.generate(
            new Shape(centreX + 1, centreY + 1),
            (x, y) -> {
              double sum = 0;
              for (int j = 0; j < parts; j++) {
                double down = (y - 0.5 + (j + 0.5) / parts) * height;
                for (int i = 0; i < parts; i++) {
                  double across = (x - 0.5 + (i + 0.5) / parts) * width;
                  sum +=
                      Diffraction.interpolated(profile, Math.sqrt(across * across + down * down));
                }
              }
              return sum;
            });
    return Raster.generate(
        shape, (x, y) -> quadrant.get(Math.abs(x - centreX), Math.abs(y - centreY)));
  }
}
