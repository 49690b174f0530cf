package acuity.io.read;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** The Exif orientation of a photograph: how to turn the stored pixels so that they are upright. */
record Orientation(boolean transposed, boolean mirrored, boolean flipped) {
  static final Orientation UPRIGHT = new Orientation(false, false, false);

  private static final int EXIF_SEGMENT = 0xffe1;
  private static final int START_OF_SCAN = 0xffda;
  private static final String EXIF_HEADER = "Exif\0\0";

  static Orientation ofJpeg(InputFile file) throws IOException {
    long position = 2;
    while (true) {
      ByteBuffer segment = file.bytes(position, 4, ByteOrder.BIG_ENDIAN);
      int marker = segment.getShort(0) & 0xffff;
      if (marker == START_OF_SCAN || marker >> 8 != 0xff || marker == 0xffff) {
        return UPRIGHT;
      }
      if (marker == EXIF_SEGMENT && file.text(position + 4, 6).equals(EXIF_HEADER)) {
        long code = TiffDirectory.first(file, position + 10).integer(TiffTag.ORIENTATION, 1);
        return new Orientation(
            code >= 5 && code <= 8,
            code == 2 || code == 3 || code == 7 || code == 8,
            code == 3 || code == 4 || code == 6 || code == 7);
      }
      position += 2 + (segment.getShort(2) & 0xffff);
    }
  }

  /** Where the stored pixel (x, y) of an image of this stored size goes in the upright plane. */
  int index(int x, int y, int width, int height) {
    int u = mirrored ? width - 1 - x : x;
    int v = flipped ? height - 1 - y : y;
    return transposed ? u * height + v : v * width + u;
  }
}
