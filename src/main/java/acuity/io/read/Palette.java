package acuity.io.read;

import ij.process.LUT;
import java.awt.image.IndexColorModel;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** The colour table of an 8-bit image whose pixels are mere indices, not intensities. */
public final class Palette {
  /** A display LUT bends less than this at an entry, on average; the palette of a picture more. */
  private static final double SMOOTH_BEND = 3;

  private final int[] colours = new int[256];

  private Palette(IndexColorModel table) {
    for (int i = 0; i < Math.min(colours.length, table.getMapSize()); i++) {
      colours[i] = table.getRGB(i) & 0xffffff;
    }
  }

  /** The palette, or nothing if the table is a display LUT such as Green, Fire or Inverted. */
  public static Optional<Palette> of(IndexColorModel table) {
    Palette palette = new Palette(table);
    boolean display =
        table.getMapSize() == 256 && (palette.isGrey() ? palette.isRamp() : palette.isSmooth());
    return display ? Optional.empty() : Optional.of(palette);
  }

  public boolean isGrey() {
    for (int colour : colours) {
      if ((colour & 0xffff) != colour >> 8) {
        return false;
      }
    }
    return true;
  }

  /** The colour of an index, as 0xRRGGBB. */
  public int colour(int index) {
    return colours[index];
  }

  private boolean isRamp() {
    boolean rising = colours[0] < colours[255];
    for (int i = 0; i < colours.length; i++) {
      if (Math.abs((colours[i] & 0xff) - (rising ? i : 255 - i)) > 1) {
        return false;
      }
    }
    return true;
  }

  /** A LUT may mark its first and last entry, as HiLo does, so those two do not count. */
  private boolean isSmooth() {
    int bends = 0;
    for (int i = 2; i < colours.length - 2; i++) {
      for (int shift = 0; shift < 24; shift += 8) {
        bends += Math.abs(level(i - 1, shift) - 2 * level(i, shift) + level(i + 1, shift));
      }
    }
    boolean padded = colours[254] == 0 && colours[255] == 0 && colours[253] == 0;
    return !padded && bends < SMOOTH_BEND * colours.length;
  }

  private int level(int index, int shift) {
    return (colours[index] >> shift) & 0xff;
  }

  /** An indexed image with its colours looked up, or else with the table as its LUT. */
  static StoredImage apply(IndexColorModel table, StoredImage indexed) {
    Optional<Palette> found = of(table);
    if (found.isEmpty()) {
      indexed.metadata().luts = List.of(new LUT(table, 0, 255));
      return indexed;
    }
    Palette palette = found.get();
    Layout old = indexed.layout();
    int bitDepth = palette.isGrey() ? 8 : Layout.RGB;
    return new StoredImage(
        new Layout(old.width(), old.height(), bitDepth, old.channels(), old.slices(), old.frames()),
        indexed.metadata(),
        plane -> palette.lookUp((byte[]) indexed.planes().apply(plane)));
  }

  private Object lookUp(byte[] indices) {
    if (isGrey()) {
      for (int i = 0; i < indices.length; i++) {
        indices[i] = (byte) colours[indices[i] & 0xff];
      }
      return indices;
    }
    int[] rgb = new int[indices.length];
    Arrays.setAll(rgb, i -> colours[indices[i] & 0xff]);
    return rgb;
  }
}
