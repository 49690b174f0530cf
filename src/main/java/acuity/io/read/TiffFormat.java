package acuity.io.read;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Optional;

/**
 * How a TIFF page encodes its pixels.
 *
 * @param bits the stored width of a sample, which may be less than that of its type
 * @param planar whether each sample has its own strips or tiles
 */
record TiffFormat(
    int width,
    int height,
    int samples,
    int bits,
    SampleType type,
    boolean planar,
    int predictor,
    ByteOrder order) {
  private static final int SIGNED = 2;
  private static final int FLOATING = 3;
  private static final int UNDEFINED = 4;
  private static final int INTEGER_DIFFERENCES = 2;
  private static final int FLOAT_DIFFERENCES = 3;

  static TiffFormat of(InputFile file, TiffDirectory tags) throws IOException {
    long width = tags.integer(TiffTag.WIDTH, 0);
    long height = tags.integer(TiffTag.HEIGHT, 0);
    long samples = tags.integer(TiffTag.SAMPLES_PER_PIXEL, 1);
    Layout.check(file, width, height, (double) samples);
    int bits = (int) tags.integer(TiffTag.BITS_PER_SAMPLE, 1);
    for (long other : tags.integers(TiffTag.BITS_PER_SAMPLE)) {
      if (other != bits) {
        throw file.unsupported("channels of different bit depths");
      }
    }
    long kind = tags.integer(TiffTag.SAMPLE_FORMAT, 1);
    int padded = kind == SIGNED || bits < 1 || bits > 16 ? bits : bits > 8 ? 16 : 8;
    Optional<SampleType> type =
        kind == FLOATING ? SampleType.floating(bits) : SampleType.integer(padded, kind == SIGNED);
    if (type.isEmpty() || kind > UNDEFINED) {
      throw file.unsupported(kind > UNDEFINED ? "complex values" : bits + "-bit values");
    }
    boolean compressed = tags.integer(TiffTag.COMPRESSION, 1) != 1;
    long predictor = compressed ? tags.integer(TiffTag.PREDICTOR, 1) : 1;
    if (predictor > FLOAT_DIFFERENCES || (predictor > 1 && bits != padded)) {
      throw file.unsupported("the predictor " + predictor);
    }
    return new TiffFormat(
        (int) width,
        (int) height,
        (int) samples,
        bits,
        type.get(),
        samples > 1 && tags.integer(TiffTag.PLANAR_CONFIGURATION, 1) == 2,
        (int) predictor,
        tags.order());
  }

  boolean holdsSameAs(TiffFormat other) {
    return width == other.width
        && height == other.height
        && samples == other.samples
        && type == other.type;
  }

  /** How many samples of a pixel lie side by side. */
  int interleaved() {
    return planar ? 1 : samples;
  }

  long rowBytes(int pixels) {
    return ((long) pixels * interleaved() * bits + 7) / 8;
  }

  /** The samples of a stored row, each as wide as its type. The stored bytes may be overwritten. */
  ByteBuffer decodeRow(byte[] data, int start, int pixels) {
    int length = (int) rowBytes(pixels);
    ByteBuffer row = ByteBuffer.wrap(data).slice(start, length).order(order);
    if (bits != 8 * type.bytes) {
      return unpacked(row, pixels * interleaved());
    }
    if (predictor == INTEGER_DIFFERENCES) {
      accumulate(row, type.bytes);
    } else if (predictor == FLOAT_DIFFERENCES) {
      accumulate(row, 1);
      return regrouped(row);
    }
    return row;
  }

  private void accumulate(ByteBuffer row, int size) {
    int step = size * interleaved();
    for (int at = step; at < row.limit(); at += size) {
      switch (size) {
        case 1 -> row.put(at, (byte) (row.get(at) + row.get(at - step)));
        case 2 -> row.putShort(at, (short) (row.getShort(at) + row.getShort(at - step)));
        case 4 -> row.putInt(at, row.getInt(at) + row.getInt(at - step));
        default -> row.putLong(at, row.getLong(at) + row.getLong(at - step));
      }
    }
  }

  /**
   * The float predictor stores the highest bytes of all samples first, then the next, and so on.
   */
  private ByteBuffer regrouped(ByteBuffer row) {
    int count = row.limit() / type.bytes;
    ByteBuffer samplesInTurn = ByteBuffer.allocate(row.limit());
    for (int rank = 0; rank < type.bytes; rank++) {
      for (int i = 0; i < count; i++) {
        samplesInTurn.put(i * type.bytes + rank, row.get(rank * count + i));
      }
    }
    return samplesInTurn;
  }

  private ByteBuffer unpacked(ByteBuffer row, int count) {
    ByteBuffer whole = ByteBuffer.allocate(count * type.bytes);
    int pending = 0;
    int pendingBits = 0;
    for (int i = 0; i < count; i++) {
      for (; pendingBits < bits; pendingBits += 8) {
        pending = (pending << 8) | (row.get() & 0xff);
      }
      pendingBits -= bits;
      int value = (pending >> pendingBits) & ((1 << bits) - 1);
      if (type.bytes == 1) {
        whole.put(i, (byte) value);
      } else {
        whole.putShort(2 * i, (short) value);
      }
    }
    return whole;
  }
}
