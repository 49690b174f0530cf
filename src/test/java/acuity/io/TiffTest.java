package acuity.io;

import static acuity.io.TiffBuilder.bytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import acuity.testing.Pixels;
import ij.CompositeImage;
import ij.IJ;
import ij.ImagePlus;
import ij.io.FileSaver;
import ij.io.Opener;
import ij.measure.Calibration;
import ij.process.LUT;
import java.awt.Color;
import java.awt.image.BufferedImage;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.stream.ImageOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TiffTest {
  @TempDir Path folder;

  private Path file() {
    return folder.resolve("Zelle 5 [1].TIF");
  }

  private ImagePlus read(TiffBuilder tiff) throws IOException {
    return ImageFiles.read(List.of(tiff.save(file())));
  }

  private void saveWithJava(BufferedImage image, String compression, boolean tiled)
      throws IOException {
    ImageWriter writer = ImageIO.getImageWritersByFormatName("tiff").next();
    ImageWriteParam settings = writer.getDefaultWriteParam();
    settings.setCompressionMode(ImageWriteParam.MODE_EXPLICIT);
    settings.setCompressionType(compression);
    settings.setCompressionQuality(compression.equals("JPEG") ? 1 : 0.5f);
    if (tiled) {
      settings.setTilingMode(ImageWriteParam.MODE_EXPLICIT);
      settings.setTiling(96, 80, 0, 0);
    }
    try (ImageOutputStream out = ImageIO.createImageOutputStream(file().toFile())) {
      writer.setOutput(out);
      writer.write(null, new IIOImage(image, null, null), settings);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "LZW,false",
    "LZW,true",
    "Deflate,true",
    "ZLib,false",
    "PackBits,false",
    "PackBits,true"
  })
  void losslessCodesGiveTheValuesThatJavaWrote(String compression, boolean tiled)
      throws IOException {
    // Noise fills the LZW table, and flat rows make runs.
    Random random = new Random(1);
    int[] values = new int[131 * 97];
    Arrays.setAll(values, i -> i / 131 % 5 == 0 ? 0x0707 : random.nextInt(65536));
    BufferedImage image = new BufferedImage(131, 97, BufferedImage.TYPE_USHORT_GRAY);
    image.getRaster().setPixels(0, 0, 131, 97, values);
    saveWithJava(image, compression, tiled);
    assertThat(Pixels.of(file())).isEqualTo(Arrays.stream(values).asDoubleStream().toArray());
  }

  @Test
  void jpegInsideTiffIsDecoded() throws IOException {
    BufferedImage image = new BufferedImage(16, 16, BufferedImage.TYPE_BYTE_GRAY);
    image.getRaster().setPixels(0, 0, 16, 16, IntStream.range(0, 256).toArray());
    saveWithJava(image, "JPEG", false);
    assertThat(Pixels.of(file()))
        .containsExactly(IntStream.range(0, 256).asDoubleStream().toArray(), within(2.0));
    byte[] whole = Files.readAllBytes(file());
    Files.write(file(), Arrays.copyOf(whole, whole.length - 20));
    assertThatThrownBy(() -> Pixels.of(file())).hasMessageContaining("truncated");
  }

  @ParameterizedTest
  @CsvSource({"false,false", "false,true", "true,false", "true,true"})
  void doublesInEitherByteOrderAndInBigTiff(boolean bigEndian, boolean big) throws IOException {
    ByteOrder order = bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    ByteBuffer data = ByteBuffer.allocate(16);
    data.order(order).putDouble(-0.25).putDouble(0x1p-40);
    TiffBuilder tiff = new TiffBuilder(order, big).size(2, 1, 64).tag(339, 3);
    assertThat(Pixels.of(read(tiff.page(data.array()).page(data.array()))))
        .containsExactly(-0.25, 0x1p-40, -0.25, 0x1p-40);
  }

  @ParameterizedTest
  @CsvSource({"8,2,-2,-1", "16,1,65534,49152", "16,2,-2,-16384", "12,1,4079,3840", "4,1,15,14"})
  void integersKeepTheirValues(int bits, int kind, double first, double second) throws IOException {
    TiffBuilder tiff = TiffBuilder.grey(2, 1, bits).tag(339, kind).page(bytes(0xfe, 0xff, 0, 0xc0));
    assertThat(Pixels.of(read(tiff))).containsExactly(first, second);
  }

  @Test
  void halfFloats() throws IOException {
    TiffBuilder tiff = TiffBuilder.grey(2, 1, 16).tag(339, 3).page(bytes(0, 0xc1, 1, 0));
    assertThat(Pixels.of(read(tiff))).containsExactly(-2.5, 0x1p-24);
  }

  @Test
  void predictorsAreUndone() throws IOException {
    // A PackBits header of n - 1 precedes n literal bytes.
    TiffBuilder integers = TiffBuilder.grey(3, 1, 16).tag(259, 32773).tag(317, 2);
    assertThat(Pixels.of(read(integers.page(bytes(5, 0xff, 0, 2, 0, 0xff, 0xff)))))
        .containsExactly(255, 257, 256);
    // 1.0 is 3f800000 and -2.0 is c0000000.
    TiffBuilder floats = TiffBuilder.grey(2, 1, 32).tag(339, 3).tag(259, 32773).tag(317, 3);
    assertThat(Pixels.of(read(floats.page(bytes(7, 0x3f, 0x81, 0xc0, 0x80, 0, 0, 0, 0)))))
        .containsExactly(1, -2);
  }

  @Test
  void planarAndInterleavedColourAgree() throws IOException {
    TiffBuilder planar = TiffBuilder.grey(2, 1, 16).tag(262, 2).tag(277, 3).tag(284, 2);
    ImagePlus wide = read(planar.page(bytes(1, 0, 2, 0), bytes(3, 0, 4, 0), bytes(5, 0, 6, 0)));
    assertThat(wide.getNChannels()).isEqualTo(3);
    assertThat(Pixels.of(wide)).containsExactly(1, 2, 3, 4, 5, 6);
    TiffBuilder rgba = TiffBuilder.grey(2, 1, 8).tag(262, 2).tag(277, 4).tag(338, 2);
    assertThat(Pixels.of(read(rgba.page(bytes(1, 3, 5, 99, 2, 4, 6, 99)))))
        .containsExactly(1, 2, 3, 4, 5, 6);
  }

  @Test
  void aPaletteIsLookedUp() throws IOException {
    TiffBuilder tiff =
        TiffBuilder.grey(2, 1, 1).tag(262, 3).tag(320, 256, 512, 768, 1024, 1280, 1536);
    assertThat(Pixels.of(read(tiff.page(bytes(0b10000000))))).containsExactly(2, 1, 4, 3, 6, 5);
  }

  @Test
  void thumbnailsAreSkippedButOtherSizesRefused() throws IOException {
    TiffBuilder tiff = TiffBuilder.grey(2, 1, 8).page(bytes(1, 2)).tag(256, 1).tag(254, 1);
    assertThat(Pixels.of(read(tiff.page(bytes(9))))).containsExactly(1, 2);
    assertThatThrownBy(() -> read(tiff.tag(254, 0).page(bytes(9))))
        .hasMessageContaining("differ in size");
  }

  @Test
  void omeGivesAxesCalibrationAndChannels() throws IOException {
    TiffBuilder tiff =
        TiffBuilder.grey(1, 1, 8)
            .description(
                """
                <?xml version="1.0"?><OME xmlns="http://www.openmicroscopy.org/Schemas/OME/2016-06">
                <Image><Pixels DimensionOrder="XYZCT" SizeC="2" SizeZ="3" SizeT="1"
                 PhysicalSizeX="130" PhysicalSizeXUnit="nm" PhysicalSizeZ="0.3">
                <Channel Name="DAPI" Color="65535"/><Channel Name="GFP" Color="16711935"/>
                <TiffData/></Pixels></Image></OME>""");
    IntStream.range(0, 6).forEach(page -> tiff.page(bytes(page)));
    ImagePlus image = read(tiff);
    assertThat(image.getDimensions()).containsExactly(1, 1, 2, 3, 1);
    assertThat(Pixels.of(image)).containsExactly(0, 3, 1, 4, 2, 5);
    assertThat(image.getCalibration().pixelHeight).isCloseTo(0.13, within(1e-12));
    assertThat(image.getCalibration().pixelDepth).isEqualTo(0.3);
    assertThat(image.getStack().getSliceLabel(4)).isEqualTo("GFP");
    assertThat(image.getLuts()[0].getRGB(255)).isEqualTo(Color.BLUE.getRGB());
  }

  @Test
  void imageJsFormForHugeStacksHasOneDirectory() throws IOException {
    TiffBuilder tiff = TiffBuilder.grey(2, 1, 8).description("ImageJ=1.54p\nimages=3\nframes=3\n");
    ImagePlus image = read(tiff.page(bytes(1, 2, 3, 4, 5, 6)));
    assertThat(image.getNFrames()).isEqualTo(3);
    assertThat(Pixels.of(image)).containsExactly(1, 2, 3, 4, 5, 6);
  }

  private static ImagePlus decorated(int bitDepth, int channels) {
    ImagePlus image = IJ.createHyperStack("cells", 7, 5, channels, 3, 2, bitDepth);
    for (int n = 1; n <= image.getStackSize(); n++) {
      image.getStack().getProcessor(n).setf(n % 7, 2, 10f * n);
      image.getStack().setSliceLabel("µ " + n, n);
    }
    image.setLut(LUT.createLutFromColor(Color.CYAN));
    if (image instanceof CompositeImage composite) {
      composite.setChannelLut(LUT.createLutFromColor(Color.CYAN), 1);
    }
    image.setDisplayRange(3, 77);
    image.setProperty("Info", "Stained für DNA");
    Calibration calibration = image.getCalibration();
    calibration.setUnit("um");
    calibration.pixelWidth = 0.25;
    calibration.pixelHeight = 0.5;
    calibration.pixelDepth = 2;
    calibration.xOrigin = 3;
    calibration.frameInterval = 1.5;
    if (bitDepth == 16) {
      calibration.setSigned16BitCalibration();
    }
    return image;
  }

  private static void assertSame(ImagePlus copy, ImagePlus image) {
    assertThat(copy.getDimensions()).isEqualTo(image.getDimensions());
    assertThat(Pixels.of(copy)).isEqualTo(Pixels.of(image));
    assertThat(copy.getCalibration())
        .extracting("unit", "pixelWidth", "pixelHeight", "pixelDepth", "xOrigin", "frameInterval")
        .containsExactly("µm", 0.25, 0.5, 2.0, 3.0, 1.5);
    assertThat(copy.getInfoProperty()).isEqualTo("Stained für DNA");
    assertThat(copy.getStack().getSliceLabel(5)).isEqualTo("µ 5");
    assertThat(copy.getLuts()[0].getRGB(255)).isEqualTo(Color.CYAN.getRGB());
    assertThat(copy.getLuts()[0].max).isEqualTo(77);
  }

  @ParameterizedTest
  @CsvSource({"8,2", "16,1", "16,2", "32,1", "32,2"})
  void imageJAndAcuityReadEachOthersFiles(int bitDepth, int channels) throws IOException {
    ImagePlus image = decorated(bitDepth, channels);
    try (OutputStream out = Files.newOutputStream(file())) {
      TiffWriter.write(image, out);
    }
    assertSame(new Opener().openTiff(folder + File.separator, FileNames.name(file())), image);
    new FileSaver(image).saveAsTiff(folder.resolve("saved.tif").toString());
    assertSame(ImageFiles.read(List.of(folder.resolve("saved.tif"))), image);
  }

  @Test
  void falseHeadersAreRefusedBeforeAnyPixelIsRead() {
    assertThatThrownBy(() -> read(TiffBuilder.grey(100_000, 100_000, 8).page(bytes(1))))
        .hasMessageContainingAll("100000 x 100000", "size limit");
    assertThatThrownBy(() -> read(TiffBuilder.grey(3000, 3000, 8).page(bytes(1))))
        .hasMessageContaining("promises more data");
    assertThatThrownBy(() -> read(TiffBuilder.grey(3000, 3000, 8).tag(259, 8).page(bytes(1, 2))))
        .hasMessageContaining("too few data");
    assertThatThrownBy(() -> read(TiffBuilder.grey(1, 1, 8).tag(259, 50000).page(bytes(1))))
        .hasMessageContaining("compression 50000");
  }
}
