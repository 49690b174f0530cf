package acuity.io.read;

import java.awt.image.DataBuffer;
import java.awt.image.IndexColorModel;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** Reads AVI with uncompressed, JPEG or PNG frames. ImageJ's reader logs damage and goes on. */
final class AviReader {
  private static final String BITMAP = "\0\0\0\0";
  private static final Set<String> GREY = Set.of("Y800", "Y8  ", "GREY", "Y16 ");
  private static final Set<String> PACKED_YUV = Set.of("YUY2", "YUYV", "UYVY");
  private static final Set<String> PLANAR_YUV = Set.of("I420", "IYUV", "YV12");
  private static final Map<String, String> PICTURES =
      Map.of("MJPG", "jpeg", "JPEG", "jpeg", "PNG ", "png", "MPNG", "png");

  private final AviChunks chunks;
  private final String codec;
  private final int width;
  private final int height;
  private final int bits;
  private final boolean bottomUp;

  private AviReader(InputFile file) throws IOException {
    chunks = new AviChunks(file);
    ByteBuffer format = chunks.format;
    codec =
        StandardCharsets.ISO_8859_1.decode(format.slice(16, 4)).toString().toUpperCase(Locale.ROOT);
    width = format.getInt(4);
    height = Math.abs(format.getInt(8));
    bits = format.getShort(14);
    bottomUp = codec.equals(BITMAP) && format.getInt(8) > 0;
    Layout.check(file, width, height, chunks.frames.size());
  }

  static StoredImage open(InputFile file) throws IOException {
    return new AviReader(file).image(file);
  }

  private StoredImage image(InputFile file) throws IOException {
    Metadata metadata = new Metadata();
    double interval = (double) chunks.header.getInt(20) / chunks.header.getInt(24);
    metadata.calibration.frameInterval = Double.isFinite(interval) ? interval : 0;
    Path path = file.path();
    int count = chunks.frames.size();
    if (PICTURES.containsKey(codec)) {
      Layout first = picture(file, 0).layout();
      return new StoredImage(
          first.withAxes(first.channels(), 1, count),
          metadata,
          plane -> InputFile.read(path, open -> picturePlane(open, first, plane)));
    }
    long needed = frameBytes(file);
    if (chunks.frames.stream().anyMatch(frame -> frame.length() < needed)) {
      throw file.damaged("a frame has too few data for its size");
    }
    int bitDepth = bits == 8 || GREY.contains(codec) ? bits : Layout.RGB;
    StoredImage image =
        new StoredImage(
            new Layout(width, height, bitDepth, 1, 1, count),
            metadata,
            plane -> InputFile.read(path, open -> plane(open, plane, bitDepth)));
    int colours = Math.min(256, (chunks.format.limit() - 40) / 4);
    return bits == 8 && codec.equals(BITMAP) && colours > 0
        ? Palette.apply(palette(colours), image)
        : image;
  }

  private long frameBytes(InputFile file) {
    boolean known =
        switch (bits) {
          case 8 -> codec.equals(BITMAP) || GREY.contains(codec);
          case 12 -> PLANAR_YUV.contains(codec) && width % 2 == 0 && height % 2 == 0;
          case 16 -> GREY.contains(codec) || (PACKED_YUV.contains(codec) && width % 2 == 0);
          case 24, 32 -> codec.equals(BITMAP);
          default -> false;
        };
    if (!known) {
      throw file.unsupported(
          bits + "-bit frames with the codec '" + codec.replaceAll("\\W", "") + "'");
    }
    return (long) width * height * bits / 8;
  }

  private IndexColorModel palette(int size) {
    int[] colours = new int[size];
    Arrays.setAll(colours, i -> chunks.format.getInt(40 + 4 * i));
    return new IndexColorModel(8, size, colours, 0, false, -1, DataBuffer.TYPE_BYTE);
  }

  private StoredImage picture(InputFile file, int frame) throws IOException {
    AviChunks.Chunk chunk = chunks.frames.get(frame);
    return ImageIoReader.openPart(
        file, PICTURES.getOrDefault(codec, ""), chunk.start(), chunk.length());
  }

  private Object picturePlane(InputFile file, Layout first, int plane) throws IOException {
    StoredImage picture = picture(file, plane / first.channels());
    if (!picture.layout().equals(first)) {
      throw file.unsupported("frames of different sizes or types");
    }
    return picture.planes().apply(plane % first.channels());
  }

  private Object plane(InputFile file, int frame, int bitDepth) throws IOException {
    AviChunks.Chunk chunk = chunks.frames.get(frame);
    ByteBuffer data = file.bytes(chunk.start(), chunk.length(), ByteOrder.LITTLE_ENDIAN);
    // Rows should be padded to four bytes, but not every program does so.
    int padded = (width * (bits / 8) + 3) / 4 * 4;
    int stride = chunk.length() >= (long) padded * height ? padded : width * (bits / 8);
    SampleType grey = bitDepth == 8 ? SampleType.UINT8 : SampleType.UINT16;
    Object pixels =
        bitDepth == Layout.RGB ? new int[width * height] : grey.newPlane(width * height);
    for (int y = 0; y < height; y++) {
      int row = (bottomUp ? height - 1 - y : y) * stride;
      if (pixels instanceof int[] colours) {
        for (int x = 0; x < width; x++) {
          colours[y * width + x] = colour(data, row, x, y);
        }
      } else {
        grey.copy(data, row, grey.bytes, pixels, y * width, width);
      }
    }
    return pixels;
  }

  private int colour(ByteBuffer data, int row, int x, int y) {
    if (bits >= 24) {
      int at = row + x * (bits / 8);
      return ((data.get(at + 2) & 0xff) << 16) | (data.getShort(at) & 0xffff);
    }
    if (bits == 16) {
      int luma = codec.equals("UYVY") ? 1 : 0;
      int chroma = row + x / 2 * 4 + 1 - luma;
      return fromYuv(data.get(row + 2 * x + luma), data.get(chroma), data.get(chroma + 2));
    }
    int first = width * height + y / 2 * (width / 2) + x / 2;
    int second = first + width * height / 4;
    boolean swapped = codec.equals("YV12");
    return fromYuv(
        data.get(y * width + x),
        data.get(swapped ? second : first),
        data.get(swapped ? first : second));
  }

  /** ITU-R BT.601, with luma from 16 to 235. */
  private static int fromYuv(byte luma, byte blueChroma, byte redChroma) {
    double y = 1.1644 * ((luma & 0xff) - 16);
    double u = (blueChroma & 0xff) - 128;
    double v = (redChroma & 0xff) - 128;
    return (level(y + 1.5960 * v) << 16)
        | (level(y - 0.3918 * u - 0.8130 * v) << 8)
        | level(y + 2.0172 * u);
  }

  private static int level(double value) {
    return (int) Math.max(0, Math.min(255, Math.round(value)));
  }
}
