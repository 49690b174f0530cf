package acuity.io.fits;

import ij.ImagePlus;
import ij.measure.Calibration;
import ij.process.ColorProcessor;
import ij.process.ImageProcessor;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Writes an image as one FITS unit. The header in its info text is carried over, and the rest of
 * that text becomes HISTORY. Rows keep the order of the file that they came from.
 */
public final class FitsWriter {
  public static final Set<String> EXTENSIONS = Set.of("fits", "fit", "fts");

  /** The keys that say how a unit's own values are stored. */
  static final String STORAGE =
      "SIMPLE|XTENSION|BITPIX|NAXIS\\d*|EXTEND|NEXTEND|INHERIT|[PG]COUNT|BZERO|BSCALE|BLANK"
          + "|DATAM(IN|AX)|CHECKSUM|DATASUM";

  private static final String MOSAIC = "BAYERPAT|[XY]BAYROFF|BAYOFF[XY]|COLORTYP";

  /** These point to tables in other units of the old file. */
  private static final String LOOKUP_TABLES = "(C[PQ]DIS|C[PQ]ERR|D[PQ])\\d[A-Z]?|D2IM.*";

  private static final String HISTORY = "HISTORY ";

  private final ImagePlus image;
  private final FitsHeader carried;
  private final List<Integer> axes;
  private final int bitsPerValue;
  private final List<String> losses = new ArrayList<>();

  public FitsWriter(ImagePlus image) {
    this.image = image;
    Calibration calibration = image.getCalibration();
    int depth = image.getBitDepth();
    bitsPerValue =
        depth == 32 || (calibration.calibrated() && !calibration.isSigned16Bit())
            ? -32
            : depth == 16 ? 16 : 8;
    axes = List.of(image.getNChannels() * components(), image.getNSlices(), image.getNFrames());
    carried = FitsHeader.in(image.getInfoProperty());
    carried.remove(MOSAIC);
    if (!carried.fits(image)) {
      drop(
          WorldCoordinates.KEYS,
          "The FITS has no world coordinates, because the header's are for another image size.");
    }
    drop(LOOKUP_TABLES, "The FITS lacks the input's tables of distortion.");
  }

  private void drop(String keys, String loss) {
    int before = carried.cards().size();
    carried.remove(keys);
    if (carried.cards().size() < before) {
      losses.add(loss);
    }
  }

  /** The warning of what the input's header had and the file lacks. */
  public Optional<String> loss() {
    return losses.stream().findFirst();
  }

  public void write(OutputStream out) throws IOException {
    StringBuilder header = new StringBuilder();
    for (String card : cards()) {
      header.append("%-80.80s".formatted(card.replace("µ", "u").replaceAll("[^ -~]", "?")));
    }
    header.append(" ".repeat(padding(header.length())));
    out.write(header.toString().getBytes(StandardCharsets.US_ASCII));
    byte[] row = new byte[image.getWidth() * Math.abs(bitsPerValue) / 8];
    int planes = image.getStackSize() * components();
    for (int i = 0; i < planes; i++) {
      ImageProcessor plane = image.getStack().getProcessor(i / components() + 1);
      write(
          plane instanceof ColorProcessor rgb ? rgb.getChannel(i % 3 + 1, null) : plane, row, out);
    }
    out.write(new byte[padding((long) planes * image.getHeight() * row.length)]);
  }

  private void write(ImageProcessor plane, byte[] bytes, OutputStream out) throws IOException {
    int height = plane.getHeight();
    float[] calibrated = image.getCalibration().getCTable();
    for (int i = 0; i < height; i++) {
      int y = carried.startsAtTop() ? i : height - 1 - i;
      ByteBuffer row = ByteBuffer.wrap(bytes);
      for (int x = 0; x < plane.getWidth(); x++) {
        switch (bitsPerValue) {
          case 8 -> row.put((byte) plane.get(x, y));
          case 16 -> row.putShort((short) (plane.get(x, y) - 32768));
          default ->
              row.putFloat(calibrated == null ? plane.getf(x, y) : calibrated[plane.get(x, y)]);
        }
      }
      out.write(bytes);
    }
  }

  private List<String> cards() {
    List<String> cards = new ArrayList<>();
    cards.add(FitsHeader.card("SIMPLE", true));
    cards.add(FitsHeader.card("BITPIX", bitsPerValue));
    FitsHeader rest = FitsHeader.in(carried.info());
    List<Integer> lengths = new ArrayList<>(List.of(image.getWidth(), image.getHeight()));
    lengths.addAll(furtherAxes(rest));
    cards.add(FitsHeader.card("NAXIS", lengths.size()));
    for (int i = 0; i < lengths.size(); i++) {
      cards.add(FitsHeader.card("NAXIS" + (i + 1), lengths.get(i)));
    }
    if (bitsPerValue == 16 && !image.getCalibration().isSigned16Bit()) {
      cards.add(FitsHeader.card("BZERO", 32768));
      cards.add(FitsHeader.card("BSCALE", 1));
    }
    rest.remove(STORAGE);
    if (!rest.has("ROWORDER")) {
      rest.set("ROWORDER", "BOTTOM-UP");
    }
    cards.addAll(rest.cards());
    int room = FitsHeader.CARD - HISTORY.length();
    for (String line : rest.remarks()) {
      for (int at = 0; at < line.length(); at += room) {
        cards.add(HISTORY + line.substring(at, Math.min(line.length(), at + room)));
      }
    }
    cards.add("END");
    return cards;
  }

  /** The header's own if the planes are still the same; else ours, whose kinds it is given. */
  private List<Integer> furtherAxes(FitsHeader header) {
    List<Integer> lengths = new ArrayList<>();
    if (header.axes().equals(axes)) {
      for (int axis = 3; axis <= header.number("NAXIS", 0); axis++) {
        lengths.add((int) header.number("NAXIS" + axis, 1));
      }
      return lengths;
    }
    header.remove(WorldCoordinates.FURTHER_AXES + "|" + FitsHeader.AXES);
    StringBuilder kinds = new StringBuilder();
    for (int i = 0; i < axes.size(); i++) {
      if (axes.get(i) > 1) {
        lengths.add(axes.get(i));
        kinds.append("CZT".charAt(i));
      }
    }
    if (!lengths.isEmpty()) {
      header.set(FitsHeader.AXES, kinds.toString());
    }
    return lengths;
  }

  private int components() {
    return image.getBitDepth() == 24 ? 3 : 1;
  }

  private static int padding(long length) {
    return Math.floorMod(-length, FitsHeader.BLOCK);
  }
}
