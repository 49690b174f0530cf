package acuity.io.read;

import acuity.core.task.BadInputException;
import acuity.io.fits.FitsHeader;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Reads the first image of a FITS file, from the primary unit or an extension. The first row lies
 * at the bottom, as in ImageJ and astronomical viewers, unless ROWORDER says otherwise.
 */
final class FitsReader {
  private static final int BLOCK = FitsHeader.BLOCK;
  private static final int CARD = FitsHeader.CARD;

  private final FitsHeader header;
  private final long dataStart;

  private FitsReader(InputFile file, long start) throws IOException {
    List<String> cards = new ArrayList<>();
    long position = start;
    for (boolean ended = false; !ended; position += BLOCK) {
      file.require(position, BLOCK);
      String block = file.text(position, BLOCK);
      for (int at = 0; at < BLOCK && !ended; at += CARD) {
        if (block.charAt(at) < ' ') {
          throw file.damaged("its header never ends");
        }
        cards.add(block.substring(at, at + CARD).stripTrailing());
        ended = cards.get(cards.size() - 1).strip().equals("END");
      }
    }
    header = FitsHeader.of(cards.subList(0, cards.size() - 1));
    dataStart = position;
  }

  static StoredImage open(InputFile file) throws IOException {
    FitsReader primary = new FitsReader(file, 0);
    for (long position = 0; position < file.size(); ) {
      FitsReader unit = position == 0 ? primary : new FitsReader(file, position);
      FitsHeader header = unit.header;
      if (header.has("ZIMAGE")) {
        throw file.unsupported("FITS tile compression");
      }
      if (header.number("NAXIS", 0) >= 2 && header.text("XTENSION").matches("|IMAGE")) {
        header.inherit(primary.header);
        return unit.image(file);
      }
      double count = header.product(1) + header.number("PCOUNT", 0);
      double bytes = Math.abs(header.number("BITPIX", 8)) / 8 * count;
      file.require(unit.dataStart, (long) bytes);
      position = unit.dataStart + BLOCK * (long) Math.ceil(bytes / BLOCK);
    }
    throw new BadInputException(file.path() + " holds no image. Choose another file.");
  }

  private StoredImage image(InputFile file) {
    int bits = (int) header.number("BITPIX", 0);
    SampleType stored =
        (bits < 0 ? SampleType.floating(-bits) : SampleType.integer(bits, bits > 8))
            .orElseThrow(() -> file.damaged("its BITPIX is " + bits));
    Layout.check(
        file,
        (long) header.number("NAXIS1", 0),
        (long) header.number("NAXIS2", 0),
        header.product(3));
    file.require(dataStart, (long) (header.product(1) * stored.bytes));
    double zero = header.number("BZERO", 0);
    boolean unscaled = header.number("BSCALE", 1) == 1 && !header.has("BLANK");
    boolean unsigned = unscaled && bits == 16 && zero == 32768;
    boolean direct = unsigned || (unscaled && zero == 0);
    List<Integer> axes = header.axes();
    Layout layout =
        new Layout(
            (int) header.number("NAXIS1", 0),
            (int) header.number("NAXIS2", 0),
            direct ? stored.bitDepth : 32,
            axes.get(0),
            axes.get(1),
            axes.get(2));
    Metadata metadata = new Metadata();
    metadata.info = header.info();
    if (header.isColour()) {
      metadata.showAsColour();
    }
    if (direct && !unsigned) {
      stored.calibrate(metadata.calibration);
    }
    Path path = file.path();
    return new StoredImage(
        layout,
        metadata,
        plane -> InputFile.read(path, open -> plane(open, layout, stored, direct, plane)));
  }

  private Object plane(InputFile file, Layout layout, SampleType stored, boolean direct, int plane)
      throws IOException {
    int width = layout.width();
    int height = layout.height();
    Object pixels = (direct ? stored : SampleType.FLOAT32).newPlane(width * height);
    double zero = header.number("BZERO", 0);
    double scale = header.number("BSCALE", 1);
    double blank = header.number("BLANK", Double.NaN);
    // A double cannot tell neighbouring 64-bit integers apart, so those are shifted as integers.
    boolean wide = stored == SampleType.INT64;
    boolean unsigned = wide && zero == 0x1p63 * scale;
    long wideBlank =
        wide && !Double.isNaN(blank) ? new BigDecimal(header.text("BLANK")).longValue() : 0;
    long rowBytes = (long) width * stored.bytes;
    for (int y = 0; y < height; y++) {
      long position = dataStart + ((long) plane * height + y) * rowBytes;
      ByteBuffer row = file.bytes(position, rowBytes, ByteOrder.BIG_ENDIAN);
      int start = (header.startsAtTop() ? y : height - 1 - y) * width;
      if (direct) {
        stored.copy(row, 0, stored.bytes, pixels, start, width);
        continue;
      }
      for (int x = 0; x < width; x++) {
        int at = x * stored.bytes;
        double value = stored.value(row, at);
        boolean missing = value == blank && (!wide || row.getLong(at) == wideBlank);
        double scaled =
            unsigned
                ? scale
                    * SampleType.UINT64.value(row.putLong(at, row.getLong(at) ^ Long.MIN_VALUE), at)
                : zero + scale * value;
        ((float[]) pixels)[start + x] = missing ? Float.NaN : (float) scaled;
      }
    }
    return pixels;
  }
}
