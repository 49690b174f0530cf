package acuity.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import acuity.auto.job.Message;
import acuity.command.data.Hyperstack;
import acuity.command.spec.Outcome;
import acuity.core.image.Border;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Region;
import acuity.core.image.Shape;
import acuity.core.image.Statistics;
import acuity.core.operator.Convolution;
import acuity.core.task.Progress;
import acuity.model.optics.Microscope;
import acuity.model.optics.Objective;
import acuity.model.optics.Voxel;
import acuity.model.simulate.Noise;
import acuity.testing.Commands;
import ij.ImagePlus;
import ij.io.FileInfo;
import ij.measure.ResultsTable;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The true PSFs are Gibson and Lanni's, which the command does not use. */
class DeconvolveMicroscopeTest {
  private static final Voxel VOXEL = new Voxel(120, 120, 300);
  private static final Shape SHAPE = new Shape(36, 36, 16);
  private static final Objective IDEAL = Objective.matched(1.2, 1.518);

  private final Raster beads = beads();

  private static Raster beads() {
    Random random = new Random(1);
    Raster beads = new Raster(SHAPE);
    for (int i = 0; i < 14; i++) {
      beads.row(4 + random.nextInt(28), 5 + random.nextInt(6))[4 + random.nextInt(28)] = 4e5f;
    }
    return beads;
  }

  private Raster record(Microscope optics, double brightness) {
    Raster psf = optics.psf(new Shape(63, 63, 31), VOXEL, Progress.NONE);
    Raster light = Convolution.same(beads, psf, Border.ZERO);
    Pointwise.scale(light, brightness);
    Raster counts = Noise.gaussian(Noise.poisson(light, 1, new Random(2)), 2, new Random(3));
    Pointwise.rescale(counts, 1, 100);
    return counts;
  }

  private static ImagePlus calibrated(Raster... volumes) {
    ImagePlus image = Commands.stack(volumes);
    image.setDimensions(1, SHAPE.depth(), volumes.length);
    image.getCalibration().setUnit("µm");
    image.getCalibration().pixelWidth = 0.12;
    image.getCalibration().pixelHeight = 0.12;
    image.getCalibration().pixelDepth = 0.3;
    return image;
  }

  private static Outcome run(ImagePlus image, Object... options) {
    Stream<Object> optics = Stream.of("na", 1.2, "wavelength", "520", "immersion_index", 1.518);
    return Commands.run(
        DeconvolveMicroscope.class, image, Stream.concat(optics, Arrays.stream(options)).toArray());
  }

  /** The share of the light above the offset that lies within a voxel of a bead. */
  private double gathered(Outcome outcome) {
    Raster light = Hyperstack.of(outcome.image(Outcome.MAIN)).volume(0, 0);
    Pointwise.rescale(light, 1, -Statistics.min(light));
    Raster cube = new Raster(new Shape(3, 3, 3));
    cube.fill(1);
    Raster near = Pointwise.map(Convolution.same(beads, cube, Border.ZERO), v -> v > 1e3 ? 1 : 0);
    return Statistics.dot(light, near) / Statistics.sum(light);
  }

  @Test
  void findsTheSphericalAberrationOfFocusingIntoWater() {
    Objective deep = new Objective(1.2, 1.518, 1.33, 7500, false);
    ImagePlus stack = calibrated(record(new Microscope(deep, 520, null), 1));
    Outcome fitted = run(stack);
    ResultsTable report = fitted.table("report");
    // The path difference over the pupil, less its best defocus, has 0.12 waves RMS.
    assertThat(Math.abs(report.getValue("spherical", 0))).isCloseTo(0.12, within(0.04));
    assertThat(Math.hypot(report.getValue("coma_x", 0), report.getValue("coma_y", 0)))
        .isLessThan(0.02);
    assertThat(1 - gathered(fitted))
        .isLessThan(0.5 * (1 - gathered(run(stack, "aberrations", false))));
    assertThat(Commands.warnings(fitted)).isEmpty();
  }

  @Test
  void keepsTheIdealPsfOfASoundConfocal() {
    Microscope confocal = new Microscope(IDEAL, 520, new Microscope.Confocal(488, 1));
    Outcome outcome = run(calibrated(record(confocal, 0.01)), "microscope", "confocal");
    assertThat(outcome.messages())
        .extracting(Message::text)
        .anyMatch(text -> text.contains("ideal PSF, so it was kept"))
        .anyMatch(text -> text.contains("fine enough"));
    assertThat(outcome.table("report").getValue("background", 0)).isCloseTo(100, within(1.0));
    assertThat(gathered(outcome)).isGreaterThan(0.9);
  }

  @Test
  void aConfocalTakenForAWidefieldGetsAWarning() {
    Microscope confocal = new Microscope(IDEAL, 520, new Microscope.Confocal(488, 1));
    assertThat(Commands.warnings(run(calibrated(record(confocal, 0.1)), "aberrations", false)))
        .anyMatch(text -> text.contains("kind of microscope"));
  }

  @Test
  void timePointsAreSharpenedAlike() {
    Microscope optics = new Microscope(IDEAL, 520, null);
    Outcome outcome =
        run(calibrated(record(optics, 1), record(optics, 0.25)), "aberrations", false);
    Hyperstack result = Hyperstack.of(outcome.image(Outcome.MAIN));
    assertThat(Statistics.max(result.volume(0, 1)) - 100)
        .isCloseTo(0.25 * (Statistics.max(result.volume(0, 0)) - 100), withinPercentage(10));
    assertThat(outcome.image("psf").getCalibration().pixelDepth).isCloseTo(0.3, within(1e-9));
  }

  @Test
  void takesTheOpticsOfEachChannelFromBioFormatsHeader() {
    Raster plane = Border.ZERO.crop(beads.plane(7), new Region(0, 0, 16, 16));
    ImagePlus image = Commands.stack(IntStream.range(0, 6).mapToObj(i -> plane).toList());
    image.setDimensions(2, 3, 1);
    image.setCalibration(calibrated(beads).getCalibration());
    FileInfo file = new FileInfo();
    file.description =
        """
        <OME><Instrument><Objective ID="a" LensNA="0.3" Immersion="Air"/>
        <Objective ID="b" LensNA="1.2" Immersion="Water"/></Instrument>
        <Image><ObjectiveSettings ID="b"/><Pixels SizeX="16" SizeC="2">
        <Channel AcquisitionMode="LaserScanningConfocalMicroscopy" EmissionWavelength="461"/>
        <Channel AcquisitionMode="LaserScanningConfocalMicroscopy" EmissionWavelength="0.6"
         EmissionWavelengthUnit="µm"/></Pixels></Image></OME>""";
    image.setFileInfo(file);
    Outcome outcome = Commands.run(DeconvolveMicroscope.class, image);
    assertThat(outcome.image(Outcome.MAIN).getInfoProperty())
        .contains("microscope=confocal na=1.2 immersion_index=1.333 wavelength=461,600");
    Hyperstack psf = Hyperstack.of(outcome.image("psf"));
    assertThat(Statistics.max(psf.volume(0, 0)))
        .isGreaterThan(1.5 * Statistics.max(psf.volume(1, 0)));
  }

  @Test
  void asksOnceForAllThatIsMissing() {
    assertThatThrownBy(() -> Commands.run(DeconvolveMicroscope.class, calibrated(beads), "na", 1.2))
        .hasMessageContainingAll("wavelength", "immersion-index")
        .message()
        .doesNotContain("na (", "pixel-size", "step-size");
    for (String wrong : List.of("460,520", "green", "0.52")) {
      assertThatThrownBy(() -> run(calibrated(beads), "wavelength", wrong))
          .hasMessageContainingAll("wavelength", wrong);
    }
  }
}
