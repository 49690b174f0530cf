package acuity.core.fourier;

import static org.assertj.core.api.Assertions.assertThat;

import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.core.image.Statistics;
import acuity.testing.Rasters;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FftTest {
  @Property(tries = 40, seed = "1")
  void agreesWithJTransformsAndInverts(
      @ForAll @IntRange(min = 1, max = 130) int width,
      @ForAll @IntRange(min = 1, max = 130) int height,
      @ForAll @IntRange(min = 1, max = 5) int depth) {
    Raster image = Rasters.random(new Shape(width, height, depth), 1);
    Fft fft = Fft.atLeast(image.shape());
    Spectrum ours = fft.forward(image);
    Spectrum reference = new JTransformsFft(fft.shape()).forward(image);
    double tolerance = 1e-5 * Statistics.norm(image);
    assertThat(fft).isInstanceOf(VectorFft.class);
    assertThat(Rasters.largestDifference(ours.real(), reference.real())).isLessThan(tolerance);
    assertThat(Rasters.largestDifference(ours.imaginary(), reference.imaginary()))
        .isLessThan(tolerance);
    Raster back = new Raster(image.shape());
    fft.inverse(ours, back);
    assertThat(Rasters.largestDifference(back, image)).isLessThan(1e-5);
  }

  @ParameterizedTest
  @CsvSource({"12, 10", "7, 11"})
  void aPointBecomesAPlaneWave(int width, int height) {
    Raster point = new Raster(width, height);
    point.set(2, 3, 1);
    Fft fft = Fft.of(point.shape());
    Spectrum spectrum = fft.forward(point);
    Raster wave =
        Spectrum.filter(point.shape(), (fx, fy, fz) -> -Math.sin(2 * Math.PI * (2 * fx + 3 * fy)));
    assertThat(Rasters.largestDifference(spectrum.imaginary(), wave)).isLessThan(1e-5);
    assertThat(Rasters.largestDifference(fft.inverse(spectrum), point)).isLessThan(1e-5);
  }
}
