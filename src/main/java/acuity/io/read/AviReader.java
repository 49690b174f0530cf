package acuity.io.read;

import ij.ImageStack;
import ij.plugin.AVI_Reader;
import ij.process.ImageProcessor;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;

/** Reads AVI with ImageJ's decoder, after the checks that it lacks. */
final class AviReader {
  /** Where the main header keeps the frame count, and the width and height. */
  private static final int FRAME_COUNT = 48;

  private static final int SIZE = 64;

  private AviReader() {}

  static StoredImage open(InputFile file) throws IOException {
    // ImageJ would give the frames that it finds before a cut.
    for (long at = 0; file.text(at, 4).equals("RIFF"); ) {
      long length = Integer.toUnsignedLong(file.bytes(at + 4, 4, ByteOrder.LITTLE_ENDIAN).getInt());
      file.require(at + 8, length);
      at += 8 + length + length % 2;
    }
    ByteBuffer header = file.bytes(0, SIZE + 8, ByteOrder.LITTLE_ENDIAN);
    Layout.check(
        file,
        header.getInt(SIZE),
        Math.abs(header.getInt(SIZE + 4)),
        Math.max(1, header.getInt(FRAME_COUNT)));
    Path path = file.path();
    AVI_Reader reader = new AVI_Reader();
    reader.displayDialog(false);
    ImageStack stack = reader.makeStack(path.toString(), 1, 0, true, false, false);
    if (stack == null || stack.size() == 0 || reader.getErrorText() != null) {
      throw file.unsupported("a video codec");
    }
    ImageProcessor first = frame(path, stack, 0);
    Metadata metadata = new Metadata();
    metadata.calibration.frameInterval = header.getInt(32) / 1e6;
    StoredImage image =
        new StoredImage(
            new Layout(
                first.getWidth(), first.getHeight(), first.getBitDepth(), 1, 1, stack.size()),
            metadata,
            plane -> frame(path, stack, plane).getPixels());
    return first.getBitDepth() == 8 ? Palette.apply(first.getLut(), image) : image;
  }

  /** The decoder itself is synchronised, and answers a failure with null. */
  private static ImageProcessor frame(Path path, ImageStack stack, int index) {
    return InputFile.read(
        path,
        file -> {
          ImageProcessor frame = stack.getProcessor(index + 1);
          if (frame == null) {
            throw file.damaged("frame " + (index + 1) + " cannot be decoded");
          }
          return frame;
        });
  }
}
