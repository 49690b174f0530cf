package acuity.command.tools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import acuity.command.data.Hyperstack;
import acuity.command.spec.Outcome;
import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.core.image.Statistics;
import acuity.model.optics.Spot;
import acuity.testing.Commands;
import acuity.testing.Rasters;
import ij.ImagePlus;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MakePsfTest {
  private static ImagePlus stack(String unit, double pixel, double step) {
    ImagePlus image = Commands.stack(new Raster(new Shape(40, 32, 12)));
    image.getCalibration().setUnit(unit);
    image.getCalibration().pixelWidth = pixel;
    image.getCalibration().pixelHeight = pixel;
    image.getCalibration().pixelDepth = step;
    return image;
  }

  private static ImagePlus make(Object... options) {
    return Commands.run(MakePsf.class, "", options).image(Outcome.MAIN);
  }

  @ParameterizedTest
  @CsvSource({"nm,1", "micron,1000", "µm,1000", "μm,1000", "um,1000", "Micrometers,1000", "mm,1e6"})
  void takesTheVoxelFromTheImage(String unit, double nanometres) {
    ImagePlus psf =
        make("model", "gibson-lanni", "image", stack(unit, 80 / nanometres, 250 / nanometres));
    ImagePlus typed =
        make(
            "model", "gibson-lanni", "pixel_size", 80, "step_size", 250, "width", 31, "slices", 11);
    assertThat(
            Rasters.largestDifference(
                Hyperstack.of(psf).volume(0, 0), Hyperstack.of(typed).volume(0, 0)))
        .isLessThan(1e-7);
    assertThat(psf.getCalibration().pixelDepth * nanometres).isCloseTo(250, within(1e-6));
    assertThat(typed.getCalibration().pixelWidth).isEqualTo(0.08);
  }

  @Test
  void airyIsOnePlaneOfTheTextbookWidth() {
    Raster psf =
        Hyperstack.of(
                make("model", "airy", "image", stack("nm", 20, 200), "na", 1.2, "wavelength", 600))
            .volume(0, 0);
    assertThat(psf.depth()).isEqualTo(1);
    assertThat(Statistics.sum(psf)).isCloseTo(1, within(1e-5));
    assertThat(20 * Spot.inMiddle(psf).widthX()).isCloseTo(0.5145 * 600 / 1.2, withinPercentage(1));
  }

  @Test
  void refusesImpossibleOptics() {
    assertThatThrownBy(() -> make("model", "airy", "image", stack("pixel", 1, 1)))
        .hasMessageContaining("pixel-size");
    assertThatThrownBy(() -> make("model", "born-wolf", "pixel_size", 80, "slices", 5))
        .hasMessageContaining("step-size");
    assertThatThrownBy(() -> make("model", "airy", "pixel_size", 80, "immersion_index", 1.33))
        .hasMessageContaining("aperture");
    assertThatThrownBy(() -> make("model", "airy", "pixel_size", 6500))
        .hasMessageContaining("magnification");
  }

  @Test
  void neverGuessesTheImmersionInSilence() {
    ImagePlus image = stack("nm", 80, 250);
    Object[] options = {"model", "gibson-lanni", "image", image, "na", 1.2};
    assertThat(Commands.warnings(Commands.run(MakePsf.class, "", options)))
        .singleElement()
        .asString()
        .contains("taken as oil", "immersion-index");
    image.setProperty("Info", "Immersion = Water");
    Outcome known = Commands.run(MakePsf.class, "", options);
    assertThat(Commands.warnings(known)).isEmpty();
    assertThat(known.image(Outcome.MAIN).getInfoProperty()).contains("immersion_index=1.333");
  }
}
