package acuity.io.read;

import acuity.io.fits.FitsHeader;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Reads SER video. What its header says goes into the info text, as the cards of a FITS header. */
final class SerReader {
  private static final int HEADER = 178;
  private static final int MONO = 0;
  private static final int RGB = 100;
  private static final int BGR = 101;
  private static final Map<Integer, String> MOSAICS =
      Map.of(
          8, "RGGB", 9, "GRBG", 10, "GBRG", 11, "BGGR", 16, "CYYM", 17, "YCMY", 18, "YMCY", 19,
          "MYYC");
  private static final List<String> NAMES = List.of("OBSERVER", "INSTRUME", "TELESCOP");
  private static final int NAME_LENGTH = 40;

  /** Times count tenths of a microsecond from the year 1. */
  private static final long TICKS_PER_SECOND = 10_000_000;

  /** So many bytes of the first frame decide the byte order. */
  private static final int PROBE = 1 << 20;

  private final ByteBuffer header;
  private final int colour;
  private final int width;
  private final int height;
  private final int samples;
  private final SampleType type;

  private SerReader(InputFile file) throws IOException {
    header = file.bytes(0, HEADER, ByteOrder.LITTLE_ENDIAN);
    colour = header.getInt(18);
    width = header.getInt(26);
    height = header.getInt(30);
    samples = colour == RGB || colour == BGR ? 3 : 1;
    type = header.getInt(34) > 8 ? SampleType.UINT16 : SampleType.UINT8;
  }

  /** Recorders sign the file with names of their own, so a sound header counts too. */
  static boolean isSer(InputFile file) throws IOException {
    return file.text(0, 14).contains("-RECORDER")
        || (file.size() > HEADER
            && file.text(0, 4).matches("\\w{4}")
            && new SerReader(file).isSound());
  }

  private boolean isSound() {
    int bits = header.getInt(34);
    return (colour == MONO || samples == 3 || MOSAICS.containsKey(colour))
        && (header.getInt(22) & ~1) == 0
        && bits >= 1
        && bits <= 16
        && Math.min(width, height) > 0;
  }

  static StoredImage open(InputFile file) throws IOException {
    return new SerReader(file).image(file);
  }

  private StoredImage image(InputFile file) throws IOException {
    if (!isSound()) {
      throw file.damaged("its header has no known size, colour or depth");
    }
    Layout.check(file, width, height, 1);
    Metadata metadata = new Metadata();
    long count = header.getInt(38);
    if (count == 0) {
      count = (file.size() - HEADER) / frameBytes();
      metadata.warnings.add(
          "The recording %s was not finished. Its %s whole frames were read."
              .formatted(file.path(), count));
    }
    boolean packed = samples == 3 && type == SampleType.UINT8;
    int channels = packed ? 1 : samples;
    Layout.check(file, width, height, (double) count * channels);
    file.require(HEADER, count * frameBytes());
    Layout layout =
        new Layout(width, height, packed ? Layout.RGB : type.bitDepth, channels, 1, (int) count);
    metadata.info = cards().info();
    metadata.calibration.frameInterval = interval(file, count);
    if (channels == 3) {
      metadata.showAsColour();
    }
    ByteOrder order = byteOrder(file);
    Path path = file.path();
    return new StoredImage(
        layout,
        metadata,
        plane -> {
          long start = HEADER + plane / channels * frameBytes();
          ByteBuffer frame = InputFile.read(path, open -> open.bytes(start, frameBytes(), order));
          return packed
              ? SampleType.packRgb(IntStream.range(0, 3).mapToObj(c -> channel(frame, c)).toList())
              : channel(frame, plane % channels);
        });
  }

  private long frameBytes() {
    return (long) width * height * samples * type.bytes;
  }

  private Object channel(ByteBuffer frame, int channel) {
    Object pixels = type.newPlane(width * height);
    int first = (colour == BGR ? 2 - channel : channel) * type.bytes;
    type.copy(frame, first, samples * type.bytes, pixels, 0, width * height);
    return pixels;
  }

  /**
   * Most recorders set the flag against the specification, and some follow it. So the byte that
   * changes less between pixels of one colour is the high one. If either is constant, both orders
   * give the same picture, and the flag is read as most mean it.
   */
  private ByteOrder byteOrder(InputFile file) throws IOException {
    byte[] probe = file.bytes(HEADER, Math.min(PROBE, frameBytes()), ByteOrder.BIG_ENDIAN).array();
    int step = 2 * samples * type.bytes;
    long[] changes = new long[2];
    for (int i = step; i < probe.length; i++) {
      changes[i % 2] += Math.abs((probe[i] & 0xff) - (probe[i - step] & 0xff));
    }
    long least = Math.min(changes[0], changes[1]);
    boolean clear = least > 0 && Math.max(changes[0], changes[1]) > 2 * least;
    boolean big = clear ? changes[0] == least : header.getInt(22) == 1;
    return big ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
  }

  /** The mean time between frames in seconds, or 0 if no times follow them. */
  private double interval(InputFile file, long count) throws IOException {
    long start = HEADER + count * frameBytes();
    if (count < 2 || header.getInt(38) == 0 || file.size() < start + Long.BYTES * count) {
      return 0;
    }
    ByteBuffer times = file.bytes(start, Long.BYTES * count, ByteOrder.LITTLE_ENDIAN);
    long ticks = times.getLong(times.limit() - Long.BYTES) - times.getLong(0);
    return Math.max(0, ticks / (count - 1.0) / TICKS_PER_SECOND);
  }

  private FitsHeader cards() {
    FitsHeader cards = FitsHeader.topDown(width, height);
    if (MOSAICS.containsKey(colour)) {
      cards.set("BAYERPAT", MOSAICS.get(colour));
    }
    for (int i = 0; i < NAMES.size(); i++) {
      String name =
          StandardCharsets.ISO_8859_1
              .decode(header.slice(42 + i * NAME_LENGTH, NAME_LENGTH))
              .toString()
              .replaceFirst("(?s)[\\x00-\\x1f].*", "");
      if (!name.isBlank()) {
        cards.set(NAMES.get(i), name.strip());
      }
    }
    long ticks = header.getLong(170);
    if (ticks > 0) {
      Duration since = Duration.ofSeconds(ticks / TICKS_PER_SECOND, ticks % TICKS_PER_SECOND * 100);
      LocalDateTime start = LocalDateTime.of(1, 1, 1, 0, 0).plus(since);
      cards.set("DATE-OBS", DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(start));
    }
    return cards;
  }
}
