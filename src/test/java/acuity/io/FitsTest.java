package acuity.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import acuity.command.Enlarge;
import acuity.command.Register;
import acuity.command.data.Hyperstack;
import acuity.command.data.Tables;
import acuity.command.spec.Outcome;
import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.core.psf.Kernels;
import acuity.io.fits.FitsHeader;
import acuity.testing.Commands;
import acuity.testing.Pixels;
import acuity.testing.Rasters;
import ij.IJ;
import ij.ImagePlus;
import ij.measure.ResultsTable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FitsTest {
  private static final String SKY =
      "CRPIX1=4.5 CRPIX2=30 CD1_1=-2 CD1_2=0.5 CD2_1=0.4 CD2_2=2 A_2_0=0.002 B_1_1=-1D-3";

  @TempDir Path folder;

  /** A file of floats, whose rows are stored in the raster's order. */
  private Path file(String name, Raster values, String more) throws IOException {
    String cards =
        "SIMPLE=T BITPIX=-32 NAXIS=3 NAXIS1=%s NAXIS2=%s NAXIS3=%s %s"
            .formatted(values.width(), values.height(), values.depth(), more);
    String header =
        Arrays.stream(cards.split(" ", 0))
            .map(card -> "%-8s= %-70s".formatted((Object[]) card.split("=", 2)))
            .collect(Collectors.joining());
    ByteBuffer file = ByteBuffer.allocate(2880 + 4 * (int) values.shape().count());
    file.put("%-2880s".formatted(header + "END").getBytes(StandardCharsets.US_ASCII));
    Arrays.stream(values.toArray()).forEach(value -> file.putFloat((float) value));
    return Files.write(folder.resolve(name), file.array());
  }

  private static Raster star(double x, double y) {
    return Raster.generate(
        new Shape(30, 25), (i, j) -> Math.exp(-Math.pow(Math.hypot(i - x, j - y), 2) / 6));
  }

  private String output() {
    return folder.resolve("out.fits").toString();
  }

  /** Where on the sky the light of a file's first plane lies, by the standard's and SIP's rules. */
  private static double[] place(Object file, boolean topDown) {
    Hyperstack image = Hyperstack.of(file);
    FitsHeader header = FitsHeader.in(image.image().getInfoProperty());
    Raster plane = image.plane(0, 0, 0);
    Kernels.Offset light = Kernels.centroid(Kernels.normalised(plane));
    double row = Math.floorDiv(plane.height(), 2) + light.y();
    double u = Math.floorDiv(plane.width(), 2) + light.x() + 1 - header.number("CRPIX1", 0);
    double v = (topDown ? row + 1 : plane.height() - row) - header.number("CRPIX2", 0);
    double x = u + header.number("A_2_0", 0) * u * u;
    double y = v + header.number("B_1_1", 0) * u * v;
    return IntStream.of(1, 2)
        .mapToDouble(
            i -> header.number("CD" + i + "_1", 0) * x + header.number("CD" + i + "_2", 0) * y)
        .toArray();
  }

  @ParameterizedTest
  @ValueSource(strings = {"TOP-DOWN", "BOTTOM-UP"})
  void aStarKeepsItsPlaceUnderEnlargement(String order) throws IOException {
    Path file = file("a.fits", star(12, 10), SKY + " OBJECT='M/1' ROWORDER='" + order + "'");
    Commands.run(Enlarge.class, file, "factor", 2.5, "method", "b-spline", "save", output());

    boolean topDown = order.equals("TOP-DOWN");
    assertThat(place(output(), topDown)).containsExactly(place(file, topDown), within(0.01));
    assertThat(Hyperstack.of(output()).image().getInfoProperty())
        .contains("OBJECT  = 'M/1'", "HISTORY Acuity");
  }

  @Test
  void aCropHasTheCoordinatesOfTheReferencesFile() throws IOException {
    Path first = file("a.fits", star(10, 9), "CRPIX1=1 CRPIX2=1 CD1_1=1 CD2_2=1");
    Path second = file("b.fits", star(14, 12), SKY);
    ResultsTable motion = Tables.withColumns();
    Tables.fill(motion, List.of("dx", "dy"), List.of(List.of(-4, 3), List.of(0, 0)));
    ImagePlus frames = ImageFiles.read(List.of(first, second));
    Commands.run(
        Register.class,
        frames,
        "motion_table",
        motion,
        "reference",
        2,
        "edges",
        "crop",
        "save",
        output());

    assertThat(Hyperstack.of(output()).planeShape().width()).isLessThan(30);
    assertThat(place(output(), false)).containsExactly(place(second, false), within(0.01));
  }

  @Test
  void coordinatesOfAnotherSizeAreDroppedWithAWarning() throws IOException {
    ImagePlus image = ImageFiles.read(List.of(file("a.fits", star(12, 10), SKY)));
    image.setProcessor(image.getProcessor().resize(20));
    Outcome outcome = Commands.run(Enlarge.class, image, "save", output());

    assertThat(Commands.warnings(outcome)).singleElement().asString().contains("world");
    assertThat(Hyperstack.of(output()).image().getInfoProperty()).doesNotContain("CRPIX", "A_2_0");
  }

  @ParameterizedTest
  @CsvSource({"8-bit,3,1,1", "16-bit,1,3,1", "32-bit,2,3,2", "16-bit,1,1,3", "32-bit,1,1,1"})
  void valuesAndAxesComeBack(String type, int channels, int slices, int frames) {
    ImagePlus image = IJ.createImage("a", type + " noise", 5, 4, channels * slices * frames);
    image.setDimensions(channels, slices, frames);
    Commands.run(
        Enlarge.class,
        image,
        "factor",
        1,
        "method",
        "nearest",
        "output_type",
        "same",
        "save",
        output());

    ImagePlus back = Hyperstack.of(output()).image();
    assertThat(back.getDimensions()).isEqualTo(image.getDimensions());
    assertThat(back.getBitDepth()).isEqualTo(image.getBitDepth());
    assertThat(Pixels.of(back)).containsExactly(Pixels.of(image), within(1e-6));
  }

  @ParameterizedTest
  @CsvSource({"OBJECT='M1',3,2", "CTYPE3='RGB',3,2", "CTYPE3='FREQ',1,6"})
  void threePlanesOfNoOtherMeaningAreColours(String card, int channels, int slices)
      throws IOException {
    Path cube = file("a.fits", Rasters.random(new Shape(4, 4, 3), 1), card);
    assertThat(
            ImageFiles.read(List.of(cube, file("b.fits", new Raster(new Shape(4, 4, 3)), card)))
                .getDimensions())
        .containsExactly(4, 4, channels, slices, 1);
  }

  /** The file's first rows are always green, red and blue, green. */
  @ParameterizedTest
  @CsvSource({
    "4, BAYERPAT='GRBG' ROWORDER='TOP-DOWN'",
    "4, BAYERPAT='GRBG'",
    "5, BAYERPAT='GRBG'",
    "4, BAYERPAT='BGGR' ROWORDER='BOTTOM-UP'",
    "5, BAYERPAT='GRBG' ROWORDER='BOTTOM-UP'",
    "4, BAYERPAT='RGGB' XBAYROFF=1 ROWORDER='TOP-DOWN'",
    "4, BAYERPAT='BGGR' YBAYROFF=1"
  })
  void thePatternFollowsTheRowOrderAndTheOffsets(int height, String cards) throws IOException {
    Raster raw = Raster.generate(new Shape(6, height), (x, y) -> 2 + x % 2 - y % 2);
    Commands.run(
        Enlarge.class,
        file("a.fits", raw, cards),
        "factor",
        1,
        "method",
        "nearest",
        "save",
        output());

    int count = 6 * height;
    assertThat(Pixels.of(output()))
        .isEqualTo(
            IntStream.range(0, 3 * count).map(i -> 3 - i / count).asDoubleStream().toArray());
    assertThat(Hyperstack.of(output()).image().getInfoProperty()).doesNotContain("BAYERPAT");
  }
}
