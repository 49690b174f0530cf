package acuity.model.optics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.core.image.Statistics;
import acuity.core.task.Progress;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.BesselJ;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MicroscopeTest {
  private static final double GREEN = 500;
  private static final Objective DRY = Objective.bornWolf(0.5, 1);

  private static Raster psf(
      Objective lens, Microscope.Confocal scan, Shape shape, double pixel, double step) {
    return new Microscope(lens, GREEN, scan)
        .psf(shape, new Voxel(pixel, pixel, step), Progress.NONE);
  }

  private static double airy(double radius, double wavelength) {
    double v = 2 * Math.PI * 0.5 * radius / wavelength;
    return v == 0 ? 1 : Math.pow(2 * BesselJ.value(1, v) / v, 2);
  }

  /** A value relative to that in the PSF's middle. */
  private static double at(Raster psf, int dx, int dz) {
    int y = psf.height() / 2;
    int x = psf.width() / 2;
    return psf.row(y, psf.depth() / 2 + dz)[x + dx] / psf.row(y, psf.depth() / 2)[x];
  }

  @Test
  void focusIsAirysPatternOutToFarRings() {
    Raster psf = psf(DRY, null, new Shape(401, 1), 40, 0);
    for (int x = 0; x <= 200; x++) {
      double envelope = Math.min(1, 2.6 / Math.pow(2 * Math.PI * 0.5 * 40 * x / GREEN, 3));
      assertThat(at(psf, x, 0)).isCloseTo(airy(40 * x, GREEN), within(0.01 * envelope));
    }
  }

  @Test
  void bornWolfAxisIsASquaredSinc() {
    Raster psf = psf(DRY, null, new Shape(1, 1, 41), 10, 500);
    for (int z = 1; z <= 20; z++) {
      double u = 2 * Math.PI / GREEN * 0.25 * 500 * z / 4;
      assertThat(at(psf, 0, -z)).isCloseTo(Math.pow(Math.sin(u) / u, 2), within(1e-3));
    }
  }

  @Test
  void gibsonLanniAxisHasItsClosedForm() {
    Raster psf = psf(new Objective(1.4, 1.5, 1.5, 3000, false), null, new Shape(1, 1, 21), 2, 100);
    double rim = Math.sqrt(1.5 * 1.5 - 1.4 * 1.4);
    for (int z = 1; z <= 10; z++) {
      // The integral of s exp(i a s) over the axial wavenumbers s.
      double a = 2 * Math.PI / GREEN * 100 * z;
      DoubleUnaryOperator real = s -> s * Math.sin(a * s) / a + Math.cos(a * s) / (a * a);
      DoubleUnaryOperator imaginary = s -> Math.sin(a * s) / (a * a) - s * Math.cos(a * s) / a;
      double field =
          Math.hypot(
              real.applyAsDouble(1.5) - real.applyAsDouble(rim),
              imaginary.applyAsDouble(1.5) - imaginary.applyAsDouble(rim));
      assertThat(at(psf, 0, z)).isCloseTo(Math.pow(field / 0.98, 2), within(2e-3));
    }
  }

  @Test
  void depthInWaterSkewsTheAxisButKeepsItsPeakCentred() {
    Raster psf =
        psf(new Objective(1.3, 1.518, 1.33, 10_000, false), null, new Shape(1, 1, 61), 10, 100);
    assertThat(psf.row(0, 30)[0]).isEqualTo((float) Statistics.max(psf));
    // Steep rays seem to come from nearer the coverslip, so they meet at a deeper focus position.
    double shallow = IntStream.rangeClosed(20, 30).mapToDouble(z -> at(psf, 0, -z)).sum();
    double deep = IntStream.rangeClosed(20, 30).mapToDouble(z -> at(psf, 0, z)).sum();
    assertThat(deep).isGreaterThan(1.5 * shallow);
  }

  @Test
  void widefieldPlanesHoldEqualLight() {
    Raster psf = psf(DRY, null, new Shape(101, 101, 3), 300, 5000);
    assertThat(Statistics.sum(psf.plane(0))).isCloseTo(1.0 / 3, within(2e-3));
  }

  @Test
  void confocalIsExcitationTimesEmissionWithinThePinhole() {
    Raster psf = psf(DRY, new Microscope.Confocal(450, 1), new Shape(41, 1), 30, 0);
    for (int x = 0; x <= 20; x += 5) {
      double expected = airy(30 * x, 450) * throughPinhole(30 * x) / throughPinhole(0);
      assertThat(at(psf, x, 0)).isCloseTo(expected, within(3e-3));
    }
  }

  private static double throughPinhole(double offset) {
    double sum = 0;
    for (int y = -600; y <= 600; y += 20) {
      for (int x = -600; x <= 600; x += 20) {
        sum += Math.hypot(x, y) <= 610 ? airy(Math.hypot(x - offset, y), GREEN) : 0;
      }
    }
    return sum;
  }

  @ParameterizedTest
  @CsvSource({"false, 40, 0.02", "true, 30, 0.03", "false, 420, 0.08", "true, 200, 0.1"})
  void theTransformOfAnIdealPupilEqualsTheIntegral(boolean scanned, double pixel, double error) {
    Microscope optics =
        new Microscope(
            Objective.matched(1.2, 1.33), GREEN, scanned ? new Microscope.Confocal(470, 1) : null);
    Shape shape = new Shape(41, 41, 9);
    Voxel voxel = new Voxel(pixel, pixel, 200);
    Raster integral = optics.psf(shape, voxel, Progress.NONE);
    Raster transform = optics.psf(shape, voxel, Aberrations.NONE);
    assertThat(Statistics.norm(Pointwise.difference(integral, transform)))
        .isLessThan(error * Statistics.norm(integral));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4})
  void eachAberrationDimsTheFocusAsMarechalSays(int term) {
    double[] terms = new double[5];
    terms[term] = 0.05;
    Microscope optics = new Microscope(DRY, GREEN, null);
    Shape shape = new Shape(129, 129);
    Voxel voxel = new Voxel(200, 200, 0);
    assertThat(
            (double) optics.psf(shape, voxel, Aberrations.of(terms)).get(64, 64)
                / optics.psf(shape, voxel, Aberrations.NONE).get(64, 64))
        .isCloseTo(Math.exp(-Math.pow(2 * Math.PI * 0.05, 2)), within(0.005));
  }
}
