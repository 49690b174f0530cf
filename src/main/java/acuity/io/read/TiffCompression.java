package acuity.io.read;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;

/** TIFF's lossless codes. Each gives exactly the bytes asked for, or fails. */
enum TiffCompression {
  NONE(1),
  LZW(4096),
  DEFLATE(1032),
  PACK_BITS(64);

  private static final int LZW_CLEAR = 256;
  private static final int LZW_END = 257;
  private static final int LZW_CODES = 4096;

  /** No data shrink more than this, so a header that claims it is false. */
  final int greatestRatio;

  TiffCompression(int greatestRatio) {
    this.greatestRatio = greatestRatio;
  }

  static Optional<TiffCompression> of(long code) {
    return Optional.ofNullable(
        switch ((int) code) {
          case 1 -> NONE;
          case 5 -> LZW;
          case 8, 32946 -> DEFLATE;
          case 32773 -> PACK_BITS;
          default -> null;
        });
  }

  byte[] expand(byte[] packed, int length) throws IOException {
    return switch (this) {
      case NONE -> packed;
      case LZW -> lzw(packed, new byte[length]);
      case DEFLATE -> inflate(packed, new byte[length]);
      case PACK_BITS -> unpackBits(ByteBuffer.wrap(packed), new byte[length]);
    };
  }

  private static byte[] inflate(byte[] packed, byte[] out) throws IOException {
    Inflater inflater = new Inflater();
    try {
      inflater.setInput(packed);
      if (inflater.inflate(out) < out.length) {
        throw new EOFException();
      }
      return out;
    } catch (DataFormatException e) {
      throw new IOException(e);
    } finally {
      inflater.end();
    }
  }

  private static byte[] unpackBits(ByteBuffer in, byte[] out) {
    int filled = 0;
    while (filled < out.length) {
      int header = in.get();
      int run = header == Byte.MIN_VALUE ? 0 : Math.min(Math.abs(header) + 1, out.length - filled);
      if (header >= 0) {
        in.get(out, filled, run);
      } else if (run > 0) {
        Arrays.fill(out, filled, filled + run, in.get());
      }
      filled += run;
    }
    return out;
  }

  /** Every string of the code table has been written before, so the table only notes where. */
  private static byte[] lzw(byte[] packed, byte[] out) throws IOException {
    ByteBuffer in = ByteBuffer.wrap(packed);
    int[] starts = new int[LZW_CODES + 1];
    int defined = LZW_END;
    int bits = 0;
    int bitCount = 0;
    int filled = 0;
    while (filled < out.length) {
      int width = Math.min(12, Integer.SIZE - Integer.numberOfLeadingZeros(defined + 1));
      for (; bitCount < width; bitCount += 8) {
        bits = (bits << 8) | (in.get() & 0xff);
      }
      bitCount -= width;
      int code = (bits >> bitCount) & ((1 << width) - 1);
      if (code == LZW_CLEAR) {
        defined = LZW_END;
        continue;
      }
      if (code == LZW_END || code > defined) {
        throw new EOFException();
      }
      if (defined < LZW_CODES) {
        starts[++defined] = filled;
      }
      if (code < LZW_CLEAR) {
        out[filled++] = (byte) code;
      } else {
        // An entry is one written string and the first byte of the next, so the copy may overlap.
        for (int from = starts[code]; from <= starts[code + 1] && filled < out.length; from++) {
          out[filled++] = out[from];
        }
      }
    }
    return out;
  }
}
