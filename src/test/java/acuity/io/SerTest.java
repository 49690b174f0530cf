package acuity.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import acuity.command.Enlarge;
import acuity.command.spec.Outcome;
import acuity.io.read.Readers;
import acuity.testing.Commands;
import acuity.testing.Pixels;
import ij.ImagePlus;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SerTest {
  @TempDir Path folder;

  /** Frames of 4 by 2 pixels, 20 ms apart. */
  private static ByteBuffer video(int colour, int bits, ByteOrder order, int... values) {
    int frames = values.length / (colour < 100 ? 8 : 24);
    ByteBuffer file = ByteBuffer.allocate(178 + values.length * (bits > 8 ? 2 : 1) + 8 * frames);
    file.order(ByteOrder.LITTLE_ENDIAN).put("LUCAM-RECORDER".getBytes(StandardCharsets.US_ASCII));
    IntStream.of(0, colour, 0, 4, 2, bits, frames).forEach(file::putInt);
    file.put(82, "Camera's name".getBytes(StandardCharsets.US_ASCII));
    file.putLong(170, 630_822_816_000_000_000L).position(178).order(order);
    for (int value : values) {
      if (bits > 8) {
        file.putShort((short) value);
      } else {
        file.put((byte) value);
      }
    }
    file.order(ByteOrder.LITTLE_ENDIAN);
    IntStream.range(0, frames).forEach(frame -> file.putLong(200_000L * frame));
    return file;
  }

  private ImagePlus read(byte[] bytes) throws IOException {
    return ImageFiles.read(List.of(Files.write(folder.resolve("a.ser"), bytes)));
  }

  @ParameterizedTest
  @CsvSource({"0, true", "1, true", "0, false", "1, false"})
  void theDataDecideTheByteOrder(int flag, boolean little) throws IOException {
    int[] values = IntStream.range(0, 24).map(i -> 40_000 + 50 * i).toArray();
    ByteOrder order = little ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
    ImagePlus image = read(video(0, 16, order, values).putInt(22, flag).array());

    assertThat(Pixels.of(image)).isEqualTo(Arrays.stream(values).asDoubleStream().toArray());
    assertThat(image.getNFrames()).isEqualTo(3);
    assertThat(image.getCalibration().frameInterval).isEqualTo(0.02);
    assertThat(image.getInfoProperty()).contains("'Camera''s name'", "'2000-01-01T00:00:00'");
  }

  @ParameterizedTest
  @CsvSource({"100, 8, 0", "101, 8, 2", "100, 12, 0", "101, 16, 2"})
  void coloursAreRedGreenAndBlue(int colour, int bits, int red) throws IOException {
    int[] values = IntStream.range(0, 48).toArray();
    double[] pixels = Pixels.of(read(video(colour, bits, ByteOrder.LITTLE_ENDIAN, values).array()));

    assertThat(List.of(pixels[1], pixels[9], pixels[17], pixels[24]))
        .containsExactly(3.0 + red, 4.0, 5.0 - red, 24.0 + red);
  }

  @Test
  void rawFramesBecomeColourUnlessTheUserDeclines() throws IOException {
    ImagePlus raw = read(video(9, 8, ByteOrder.LITTLE_ENDIAN, 5, 9, 5, 9, 1, 5, 1, 5).array());
    Outcome colour = Commands.run(Enlarge.class, raw, "factor", 1, "method", "nearest");
    Outcome grey = Commands.run(Enlarge.class, raw, "factor", 1, "bayer", "none");

    assertThat(Pixels.of(colour.image(Outcome.MAIN)))
        .isEqualTo(IntStream.range(0, 24).mapToDouble(i -> 9 - i / 8 * 4).toArray());
    assertThat(grey.image(Outcome.MAIN).getNChannels()).isOne();
    assertThatThrownBy(
            () -> Commands.run(Enlarge.class, colour.image(Outcome.MAIN), "bayer", "rggb"))
        .hasMessageContaining("Raw frames have one channel");
  }

  @Test
  void aCutFileIsRefusedAndAnUnfinishedRecordingIsRead() throws IOException {
    byte[] cut = new byte[198];
    video(0, 8, ByteOrder.LITTLE_ENDIAN, new int[24]).get(0, cut);
    assertThatThrownBy(() -> read(cut)).hasMessageContaining("truncated");

    cut[38] = 0;
    ImagePlus stopped = read(cut);
    assertThat(stopped.getNFrames()).isEqualTo(2);
    assertThat(Readers.warnings(stopped)).singleElement().asString().contains("not finished");
  }
}
