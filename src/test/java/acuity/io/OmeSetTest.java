package acuity.io;

import static acuity.io.TiffBuilder.bytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import acuity.io.read.OpticsHeader;
import acuity.io.read.Readers;
import acuity.io.read.ZStep;
import acuity.testing.Pixels;
import ij.ImagePlus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OmeSetTest {
  @TempDir Path folder;

  private static String ome(int file, String content) {
    return "<?xml version='1.0'?><OME UUID='id%s'>%s</OME>".formatted(file, content);
  }

  private static String image(String attributes, String runs) {
    return "<Image><Pixels %s>%s</Pixels></Image>".formatted(attributes, runs);
  }

  private static String run(String attributes, int file) {
    return "<TiffData %s><UUID FileName='%2$s.ome.tif'>id%2$s</UUID></TiffData>"
        .formatted(attributes, file);
  }

  private Path file(int number) {
    return folder.resolve(number + ".ome.tif");
  }

  private Path save(int number, String content, int from, int to) throws IOException {
    return TiffBuilder.grey(1, 1, 8)
        .description(ome(number, content))
        .pages(from, to)
        .save(file(number));
  }

  private static ImagePlus read(Path... files) {
    return ImageFiles.read(List.of(files));
  }

  /** 2 channels, 3 slices and 2 frames, whose values count in ImageJ's order, split along axes. */
  private void saveSet(String split) throws IOException {
    int[] owner = new int[12];
    int[] pages = new int[12];
    StringBuilder runs = new StringBuilder();
    for (int i = 11; i >= 0; i--) {
      int c = i % 2;
      int z = i / 2 % 3;
      int t = i / 6;
      owner[i] =
          (split.contains("C") ? c : 0)
              + (split.contains("Z") ? 2 * z : 0)
              + (split.contains("T") ? 6 * t : 0);
      runs.append(
          run(
              "FirstC='%s' FirstZ='%s' FirstT='%s' IFD='%s'".formatted(c, z, t, pages[owner[i]]++),
              owner[i]));
    }
    String content = image("SizeC='2' SizeZ='3' SizeT='2'", runs.toString());
    for (int number : IntStream.of(owner).distinct().toArray()) {
      TiffBuilder tiff = TiffBuilder.grey(1, 1, 8).description(ome(number, content));
      IntStream.iterate(11, i -> i >= 0, i -> i - 1)
          .filter(i -> owner[i] == number)
          .forEach(i -> tiff.page(bytes(i)));
      tiff.save(file(number));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"C", "Z", "T", "CT", "CZT"})
  void aSetIsWholeFromItsFolderOrOneFileAndUnderOtherNames(String split) throws IOException {
    saveSet(split);
    Path renamed = Files.move(file(0), folder.resolve("zero.tif"));

    for (Path source : List.of(folder, renamed, ImageFiles.files(List.of(folder)).get(0))) {
      assertThat(read(source).getDimensions()).containsExactly(1, 1, 2, 3, 2);
      assertThat(Pixels.of(read(source)))
          .isEqualTo(IntStream.range(0, 12).asDoubleStream().toArray());
      assertThat(Readers.warnings(read(source))).isEmpty();
      assertThat(ImageFiles.sources(List.of(source)))
          .hasSameElementsAs(ImageFiles.files(List.of(folder)));
    }
    assertThat(ImageFiles.oneOfEachSet(ImageFiles.files(List.of(folder)))).hasSize(1);
  }

  @Test
  void severalFilesOfASetStandForThemselves() throws IOException {
    saveSet("CT");

    ImagePlus secondChannel = read(file(7), file(1));

    assertThat(secondChannel.getDimensions()).containsExactly(1, 1, 1, 3, 2);
    assertThat(Pixels.of(secondChannel)).containsExactly(1, 3, 5, 7, 9, 11);
  }

  @Test
  void aMissingFileIsNamedAndAStrangerUnderItsNameIsNotTaken() throws IOException {
    saveSet("Z");
    Files.delete(file(4));
    assertThat(read(folder).getNSlices()).isEqualTo(2);
    assertThat(Readers.warnings(read(folder))).singleElement().asString().contains("4.ome.tif");

    saveSet("Z");
    Files.move(save(9, image("", ""), 0, 4), file(2), StandardCopyOption.REPLACE_EXISTING);
    assertThatThrownBy(() -> read(file(0))).hasMessageContaining("2.ome.tif is not there");
  }

  @Test
  void aLoneFileMayHaveLostItsNameAndItsId() throws IOException {
    assertThat(read(save(0, image("SizeT='2'", run("", 5)), 0, 2)).getNFrames()).isEqualTo(2);
  }

  @Test
  void aCompanionHoldsTheAxes() throws IOException {
    Path data = save(1, "<BinaryOnly MetadataFile='a.companion.ome'/>", 0, 6);
    assertThatThrownBy(() -> read(data)).hasMessageContaining("a.companion.ome, which is missing");

    String header = ome(9, image("DimensionOrder='XYZCT' SizeC='2' SizeZ='3'", run("", 1)));
    Path companion = Files.writeString(folder.resolve("a.companion.ome"), header);

    assertThat(Pixels.of(read(data))).containsExactly(0, 3, 1, 4, 2, 5);
    assertThat(Pixels.of(read(companion))).containsExactly(0, 3, 1, 4, 2, 5);
  }

  @ParameterizedTest
  @CsvSource({"6,3,2", "8,3,2", "2,2,1"})
  void aStoppedAcquisitionKeepsItsWholeVolumes(int pages, int slices, int frames)
      throws IOException {
    ImagePlus image = read(save(0, image("SizeZ='3' SizeT='5'", "<TiffData/>"), 0, pages));

    assertThat(image.getDimensions()).containsExactly(1, 1, 1, slices, frames);
    assertThat(Readers.warnings(image)).singleElement().asString().contains(pages + " of the 15");
  }

  @Test
  void positionsAreChosenByNumberOrByTheirOwnFile() throws IOException {
    String content = image("SizeT='2'", run("", 0)) + image("SizeT='2'", run("", 1));
    save(0, content, 0, 2);
    save(1, content, 2, 4);

    assertThatThrownBy(() -> read(folder)).hasMessageContainingAll("2 series", "option series");
    assertThat(Pixels.of(ImageFiles.read(List.of(folder), 2))).containsExactly(2, 3);
    assertThat(Pixels.of(read(file(1)))).containsExactly(2, 3);
    assertThatThrownBy(() -> ImageFiles.read(List.of(folder), 3))
        .hasMessageContaining("no series 3");
  }

  @Test
  void aThumbnailInFrontIsPassedOver() throws IOException {
    String content =
        image("SizeX='1' SizeY='1'", "<TiffData IFD='0'/>")
                .replace("<Image>", "<Image Name='thumbnail'>")
            + image("SizeX='2' SizeY='2'", "<TiffData IFD='1'/>");
    TiffBuilder.grey(1, 1, 8)
        .description(ome(0, content))
        .page(bytes(9))
        .size(2, 2, 8)
        .page(bytes(1, 2, 3, 4))
        .save(file(0));

    assertThat(Pixels.of(file(0))).containsExactly(1, 2, 3, 4);
  }

  @Test
  void eachAxisHasItsUnitAndOnlyAStatedStepIsKnown() throws IOException {
    String plane =
        "SizeZ='2' PhysicalSizeX='0.5' PhysicalSizeXUnit='in' PhysicalSizeY='2' PhysicalSizeYUnit='mm'";
    ImagePlus unknown = read(save(0, image(plane, "<TiffData/>"), 0, 2));
    ImagePlus known =
        read(
            save(
                1,
                image(plane + " PhysicalSizeZ='1000' PhysicalSizeZUnit='nm'", "<TiffData/>"),
                0,
                2));

    assertThat(known.getCalibration())
        .extracting("pixelWidth", "pixelHeight", "pixelDepth")
        .containsExactly(12_700.0, 2000.0, 1.0);
    assertThat(ZStep.isKnown(known)).isTrue();
    assertThat(ZStep.isKnown(unknown)).isFalse();
    assertThat(read(folder).getDimensions()).containsExactly(1, 1, 1, 2, 2);
  }

  @Test
  void theOpticsGoIntoTheInfoText() throws IOException {
    String lens = "<Instrument><Objective LensNA='1.35' Immersion='Other'/></Instrument>";
    String series =
        image("", "<Channel EmissionWavelength='525'/>")
            .replace("<Pixels", "<ObjectiveSettings RefractiveIndex='1.406'/><Pixels");
    OpticsHeader header = new OpticsHeader(read(save(0, lens + series, 0, 1)).getInfoProperty());
    assertThat(header.aperture()).isEqualTo(1.35);
    assertThat(header.immersionIndex()).isEqualTo(1.406);
    assertThat(header.emissions(1)).containsExactly(525.0);
    assertThat(header.emissions(2)).isEmpty();
  }
}
