package acuity.io.read;

import ij.measure.Calibration;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;

/**
 * How a file stores one number, and how ImageJ holds it. Signed 8- and 16-bit values are raised by
 * 32768, which their calibration takes off again; wider values become 32-bit floats.
 */
enum SampleType {
  UINT8(1, 8),
  INT8(1, 16),
  UINT16(2, 16),
  INT16(2, 16),
  UINT32(4, 32),
  INT32(4, 32),
  UINT64(8, 32),
  INT64(8, 32),
  FLOAT16(2, 32),
  FLOAT32(4, 32),
  FLOAT64(8, 32);

  private static final int SIGNED_OFFSET = 32768;

  final int bytes;
  final int bitDepth;

  SampleType(int bytes, int bitDepth) {
    this.bytes = bytes;
    this.bitDepth = bitDepth;
  }

  static Optional<SampleType> integer(int bits, boolean signed) {
    return Optional.ofNullable(
        switch (bits) {
          case 8 -> signed ? INT8 : UINT8;
          case 16 -> signed ? INT16 : UINT16;
          case 32 -> signed ? INT32 : UINT32;
          case 64 -> signed ? INT64 : UINT64;
          default -> null;
        });
  }

  static Optional<SampleType> floating(int bits) {
    return Optional.ofNullable(
        switch (bits) {
          case 16 -> FLOAT16;
          case 32 -> FLOAT32;
          case 64 -> FLOAT64;
          default -> null;
        });
  }

  Object newPlane(int count) {
    return bitDepth == 8 ? new byte[count] : bitDepth == 16 ? new short[count] : new float[count];
  }

  /** Makes a calibration give the values of the file. */
  void calibrate(Calibration calibration) {
    if (this == INT8 || this == INT16) {
      calibration.setSigned16BitCalibration();
    }
  }

  /** Copies {@code count} samples, which lie {@code stride} bytes apart, into a plane. */
  void copy(ByteBuffer from, int position, int stride, Object plane, int start, int count) {
    if (plane instanceof byte[] target) {
      for (int i = 0; i < count; i++) {
        target[start + i] = from.get(position + i * stride);
      }
    } else if (plane instanceof short[] target) {
      int offset = this == UINT16 ? 0 : SIGNED_OFFSET;
      if (this == UINT16 && stride == bytes) {
        from.position(position).asShortBuffer().get(target, start, count);
        return;
      }
      for (int i = 0; i < count; i++) {
        int at = position + i * stride;
        target[start + i] = (short) (offset + (bytes == 1 ? from.get(at) : from.getShort(at)));
      }
    } else if (this == FLOAT32 && stride == bytes) {
      from.position(position).asFloatBuffer().get((float[]) plane, start, count);
    } else {
      float[] target = (float[]) plane;
      for (int i = 0; i < count; i++) {
        target[start + i] = (float) value(from, position + i * stride);
      }
    }
  }

  double value(ByteBuffer from, int at) {
    return switch (this) {
      case UINT8 -> from.get(at) & 0xff;
      case INT8 -> from.get(at);
      case UINT16 -> from.getShort(at) & 0xffff;
      case INT16 -> from.getShort(at);
      case UINT32 -> (double) Integer.toUnsignedLong(from.getInt(at));
      case INT32 -> from.getInt(at);
      case UINT64 -> (double) from.getLong(at) + (from.getLong(at) < 0 ? 0x1p64 : 0);
      case INT64 -> (double) from.getLong(at);
      case FLOAT16 -> half(from.getShort(at));
      case FLOAT32 -> from.getFloat(at);
      case FLOAT64 -> from.getDouble(at);
    };
  }

  private static double half(short bits) {
    int exponent = (bits >> 10) & 0x1f;
    int fraction = bits & 0x3ff;
    double size =
        exponent == 0x1f
            ? Double.NaN
            : Math.scalb(
                (double) fraction + (exponent == 0 ? 0 : 1024), Math.max(exponent, 1) - 25);
    return bits < 0 ? -size : size;
  }

  /** ImageJ's RGB plane from three planes of bytes. */
  static int[] packRgb(List<Object> primaries) {
    int[] colours = new int[((byte[]) primaries.get(0)).length];
    for (Object primary : primaries) {
      byte[] values = (byte[]) primary;
      for (int i = 0; i < colours.length; i++) {
        colours[i] = (colours[i] << 8) | (values[i] & 0xff);
      }
    }
    return colours;
  }
}
