package acuity.model.optics;

import acuity.core.fourier.Fft;
import acuity.core.fourier.Spectrum;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.core.psf.Kernels;
import acuity.core.psf.PsfModels;
import acuity.core.task.Memory;
import acuity.core.task.Parallel;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The PSF of a pupil that is not round-symmetric, by a Fourier transform for each slice.
 *
 * <p>It is sampled at the pixels' centres, since a restored voxel stands for the mean over its area
 * already. Only pixels too coarse to hold the light are averaged from finer samples.
 */
final class Pupil {
  /** The transform spans so many Airy radii at least, so that the pupil has enough rays. */
  private static final double LEAST_SPAN = 24;

  private final Microscope microscope;
  private final Shape shape;
  private final Voxel voxel;
  private final int parts;
  private final Fft fft;
  private final List<Ray> emitted;
  private final List<Ray> exciting;
  private final @Nullable Spectrum pinhole;

  /**
   * One plane wave, at a frequency of the transform. Phases are in radians.
   *
   * @param defocus the phase for each nanometre along Z
   * @param drift the share of the transform's width by which it moves for each nanometre
   */
  private record Ray(
      int kx, int ky, double amplitude, double phase, double defocus, double drift) {}

  Pupil(Microscope microscope, Aberrations aberrations, Shape shape, Voxel voxel) {
    this.microscope = microscope;
    this.shape = shape;
    this.voxel = voxel;
    Microscope.Confocal scan = microscope.confocal();
    double coarsest = (scan == null ? 1.9 : 1.4) * microscope.nyquistPixel();
    parts = (int) Math.ceil(Math.max(voxel.width(), voxel.height()) / coarsest);
    double airy = microscope.objective().airyRadius(microscope.emission());
    double span = (LEAST_SPAN + (scan == null ? 0 : 2 * scan.pinhole())) * airy;
    Shape grid =
        new Shape(
            parts * (int) Math.max(2 * shape.width(), span / voxel.width()),
            parts * (int) Math.max(2 * shape.height(), span / voxel.height()));
    Memory.require(32.0 * Parallel.threads() * grid.count());
    fft = Fft.atLeast(grid);
    emitted = rays(microscope.emission(), aberrations);
    exciting = scan == null ? List.of() : rays(scan.excitation(), aberrations);
    pinhole = scan == null ? null : pinhole(scan.pinhole() * airy);
  }

  private List<Ray> rays(double wavelength, Aberrations aberrations) {
    Objective objective = microscope.objective();
    double width = fft.shape().width() * voxel.width() / parts;
    double height = fft.shape().height() * voxel.height() / parts;
    double radiusX = width * objective.aperture() / wavelength;
    double radiusY = height * objective.aperture() / wavelength;
    // With an even number of samples in a pixel, none lies at its centre.
    double lag = (parts - 1) / 2.0;
    List<Ray> rays = new ArrayList<>();
    for (int ky = (int) -radiusY - 1; ky <= radiusY + 1; ky++) {
      for (int kx = (int) -radiusX - 1; kx <= radiusX + 1; kx++) {
        double u = kx / radiusX;
        double v = ky / radiusY;
        double rho = Math.hypot(u, v);
        double covered = Math.min(1, 0.5 + (1 - rho) * Math.min(radiusX, radiusY));
        if (covered > 0) {
          double inside = Math.min(1, rho);
          double waves =
              aberrations.waves(u, v) * microscope.emission() / wavelength
                  - lag * ((double) kx / fft.shape().width() + (double) ky / fft.shape().height());
          double reach = Math.max(Math.abs(u) / width, Math.abs(v) / height) / Math.max(rho, 1e-9);
          rays.add(
              new Ray(
                  kx,
                  ky,
                  covered,
                  2 * Math.PI * waves,
                  -2 * Math.PI * objective.pathDifference(inside, 1) / wavelength,
                  reach * objective.slope(inside)));
        }
      }
    }
    return rays;
  }

  private Spectrum pinhole(double radius) {
    return fft.transfer(
        PsfModels.disc(2 * radius * parts / Math.sqrt(voxel.width() * voxel.height())));
  }

  /** The PSF, with sum 1. */
  Raster psf() {
    int middle = shape.depth() / 2;
    return Kernels.cleaned(
        Raster.stack(Parallel.map(shape.depth(), z -> slice((z - middle) * voxel.depth()))));
  }

  private Raster slice(double z) {
    Raster light = intensity(emitted, z);
    if (pinhole != null) {
      Spectrum passed = fft.forward(light);
      passed.multiply(pinhole);
      fft.inverse(passed, light);
      Pointwise.multiply(light, intensity(exciting, z));
    }
    Raster slice = new Raster(shape.width(), shape.height());
    int left = light.width() - parts * (shape.width() / 2);
    int top = light.height() - parts * (shape.height() / 2);
    for (int y = 0; y < parts * shape.height(); y++) {
      float[] fine = light.row((top + y) % light.height());
      for (int x = 0; x < parts * shape.width(); x++) {
        slice.add(x / parts, y / parts, fine[(left + x) % fine.length]);
      }
    }
    return slice;
  }

  /** The squared field. Its real and imaginary parts each take a real transform. */
  private Raster intensity(List<Ray> rays, double z) {
    Spectrum real = new Spectrum(fft.shape());
    Spectrum imaginary = new Spectrum(fft.shape());
    for (Ray ray : rays) {
      // A ray that has left the PSF's width fades out, before it comes back on the other side.
      double fade = Math.max(0, Math.min(1, (0.7 - Math.abs(z) * ray.drift()) / 0.35));
      double amplitude = ray.amplitude() * fade * fade * (3 - 2 * fade);
      if (amplitude > 0) {
        double phase = ray.phase() + z * ray.defocus();
        double cos = amplitude * StrictMath.cos(phase);
        double sin = amplitude * StrictMath.sin(phase);
        for (int sign = -1; sign <= 1; sign += 2) {
          int ky = sign * ray.ky();
          if (ky >= 0) {
            int row = Math.floorMod(sign * ray.kx(), fft.shape().width());
            real.real().add(ky, row, cos);
            real.imaginary().add(ky, row, sign * sin);
            imaginary.real().add(ky, row, sin);
            imaginary.imaginary().add(ky, row, -sign * cos);
          }
        }
      }
    }
    Raster intensity = fft.inverse(real);
    Raster other = fft.inverse(imaginary);
    Pointwise.multiply(intensity, intensity);
    Pointwise.addProduct(intensity, other, other);
    return intensity;
  }
}
