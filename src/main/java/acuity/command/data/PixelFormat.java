package acuity.command.data;

import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Shape;
import ij.ImagePlus;
import ij.measure.Calibration;
import ij.process.LUT;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How an image stores its values: reads them as floats, and writes floats in the same way. */
final class PixelFormat {
  /** Neighbouring entries of a display LUT differ less than this on average; a palette's more. */
  private static final double SMOOTH_LUT_STEP = 12;

  private final int bitDepth;
  private final Calibration calibration;
  private final float @Nullable [] calibrated;
  private final int @Nullable [] palette;
  private final int components;

  PixelFormat(ImagePlus image) {
    bitDepth = image.getBitDepth();
    calibration = image.getCalibration();
    calibrated = calibration.calibrated() && bitDepth <= 16 ? calibration.getCTable() : null;
    palette = paletteOf(image);
    boolean colour =
        palette != null && Arrays.stream(palette).anyMatch(v -> (v & 0xffff) != (v >> 8 & 0xffff));
    components = bitDepth == 24 || colour ? 3 : 1;
  }

  /** The colours, if pixels are arbitrary indices rather than intensities shown through a LUT. */
  private static int @Nullable [] paletteOf(ImagePlus image) {
    LUT lut =
        image.getBitDepth() == 8 && !image.isComposite() ? image.getProcessor().getLut() : null;
    if (lut == null) {
      return null;
    }
    int[] colours = new int[256];
    lut.getRGBs(colours);
    double steps = 0;
    int changes = 0;
    for (int i = 1; i < lut.getMapSize(); i++) {
      steps +=
          Math.abs(lut.getRed(i) - lut.getRed(i - 1))
              + Math.abs(lut.getGreen(i) - lut.getGreen(i - 1))
              + Math.abs(lut.getBlue(i) - lut.getBlue(i - 1));
      changes += colours[i] == colours[i - 1] ? 0 : 1;
    }
    boolean indexed = image.getType() == ImagePlus.COLOR_256 || steps > SMOOTH_LUT_STEP * changes;
    return indexed ? colours : null;
  }

  /** How many channels one stored plane holds. */
  int components() {
    return components;
  }

  /** Whether the image's LUT is only a way to show intensities, and so suits a result too. */
  boolean hasDisplayLut() {
    return components == 1 && palette == null;
  }

  Raster toRaster(Object pixels, int component, Shape shape) {
    Raster plane = new Raster(shape);
    int shift = 16 - 8 * component;
    Pointwise.forRows(plane, y -> readRow(pixels, y * shape.width(), shift, plane.row(y)));
    return plane;
  }

  private void readRow(Object pixels, int start, int shift, float[] row) {
    if (pixels instanceof float[] floats) {
      for (int x = 0; x < row.length; x++) {
        row[x] = Float.isInfinite(floats[start + x]) ? Float.NaN : floats[start + x];
      }
    } else if (pixels instanceof int[] colours) {
      for (int x = 0; x < row.length; x++) {
        row[x] = colours[start + x] >> shift & 0xff;
      }
    } else if (pixels instanceof short[] shorts) {
      for (int x = 0; x < row.length; x++) {
        row[x] = value(shorts[start + x] & 0xffff);
      }
    } else {
      byte[] bytes = (byte[]) pixels;
      for (int x = 0; x < row.length; x++) {
        int stored = bytes[start + x] & 0xff;
        row[x] = palette != null ? palette[stored] >> shift & 0xff : value(stored);
      }
    }
  }

  private float value(int stored) {
    return calibrated != null ? calibrated[stored] : stored;
  }

  /** One stored plane from the floats of its components, rounded and clamped. */
  Object toStored(List<float[]> planes) {
    float[] first = planes.get(0);
    if (planes.size() == 3) {
      int[] colours = new int[first.length];
      for (float[] plane : planes) {
        Arrays.setAll(colours, i -> colours[i] << 8 | stored(plane[i], 0xff));
      }
      return colours;
    }
    if (bitDepth == 32) {
      return first;
    }
    if (bitDepth == 16) {
      short[] shorts = new short[first.length];
      for (int i = 0; i < shorts.length; i++) {
        shorts[i] = (short) stored(first[i], 0xffff);
      }
      return shorts;
    }
    byte[] bytes = new byte[first.length];
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] = (byte) stored(first[i], 0xff);
    }
    return bytes;
  }

  private int stored(float value, int most) {
    double raw = calibrated != null ? calibration.getRawValue(value) : value;
    return (int) Math.max(0, Math.min(most, Math.round(raw)));
  }
}
