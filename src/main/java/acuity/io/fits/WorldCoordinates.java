package acuity.io.fits;

import acuity.core.image.Shape;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Moves a header's world coordinates to another grid of pixels: the linear part of each
 * description, SIP's polynomials and IRAF's physical coordinates. TPV's terms act after the linear
 * part, and need no change.
 */
public final class WorldCoordinates {
  /** What counts in the old pixels and cannot be converted: plate solutions and sections. */
  private static final String OF_THE_OLD_GRID =
      "AMD(RE)?[XY]\\d+|PLT(RA[HMS]|DEC(SN|[DMS]))|PPO\\d|CNPIX\\d|[XY]PIXELSZ"
          + "|(DATA|BIAS|TRIM|CCD)SEC";

  private static final String PIXEL_SIZES = "[XY]PIXSZ|PIXSIZE[12]|PIXSCALE|SECPIX[12]?";

  /** The keys of all that is described here. */
  static final String KEYS =
      "(WCSAXES|WCSNAME|LONPOLE|LATPOLE|(CRPIX|CRVAL|CDELT|CTYPE|CUNIT|CROTA)\\d+"
          + "|(CD|PC|PV|PS)\\d+_\\d+)[A-Z]?|[AB]P?_(ORDER|DMAX|\\d+_\\d+)|LTV\\d|LTM\\d_\\d|"
          + OF_THE_OLD_GRID;

  /** The keys of the axes from the third on. */
  static final String FURTHER_AXES =
      "(WCSAXES|(CRPIX|CRVAL|CDELT|CTYPE|CUNIT|CROTA)[3-9]|(PV|PS)[3-9]_\\d+"
          + "|(CD|PC)([3-9]_\\d|\\d_[3-9]))[A-Z]?";

  private static final Pattern DESCRIPTION = Pattern.compile("(?:CRPIX|CRVAL|CTYPE)[12]([A-Z]?)");
  private static final Pattern MATRIX = Pattern.compile("(CD|PC|LTM)(\\d)_(\\d)[A-Z]?");
  private static final Pattern SIP = Pattern.compile("[AB]P?_(\\d+)_(\\d+)");

  private WorldCoordinates() {}

  /**
   * Makes a header describe a new grid, on which a point at {@code (x, y)} from the old image's top
   * left corner lies at {@code (factor x + left, factor y + top)}.
   */
  public static void move(FitsHeader header, Shape shape, double factor, double left, double top) {
    double oldHeight = header.number("NAXIS2", 0);
    double first = header.startsAtTop() ? top : shape.height() - factor * oldHeight - top;
    header.set("NAXIS1", shape.width());
    header.set("NAXIS2", shape.height());
    if (factor == 1 && left == 0 && first == 0) {
      return;
    }
    header.remove(OF_THE_OLD_GRID);
    // FITS counts pixels from 1 at the first one's centre.
    double[] offsets = {left + (1 - factor) / 2, first + (1 - factor) / 2};
    for (String card : header.cards()) {
      String key = FitsHeader.key(card);
      double value = header.number(key, Double.NaN);
      int power = power(key);
      if (power != 0 && Double.isFinite(value)) {
        header.set(key, value * Math.pow(factor, power));
      }
    }
    header.cards().stream()
        .map(card -> DESCRIPTION.matcher(FitsHeader.key(card)))
        .filter(Matcher::matches)
        .map(match -> match.group(1))
        .distinct()
        .forEach(letter -> moveDescription(header, letter, factor, offsets));
    for (int axis = 1; axis <= 2 && (header.has("LTV1") || header.has("LTM1_1")); axis++) {
      header.set("LTV" + axis, factor * header.number("LTV" + axis, 0) + offsets[axis - 1]);
      String scale = "LTM" + axis + "_" + axis;
      header.set(scale, header.number(scale, factor));
    }
  }

  private static void moveDescription(
      FitsHeader header, String letter, double factor, double[] offsets) {
    boolean hasMatrix = header.has("CD1_1" + letter) || header.has("CD1_2" + letter);
    for (int axis = 1; axis <= 2; axis++) {
      String pixel = "CRPIX" + axis + letter;
      header.set(pixel, factor * header.number(pixel, 0) + offsets[axis - 1]);
      String step = "CDELT" + axis + letter;
      if (header.has(step) || !hasMatrix) {
        header.set(step, header.number(step, 1) / factor);
      }
    }
  }

  /** The power of the factor that multiplies a key's value. */
  private static int power(String key) {
    Matcher sip = SIP.matcher(key);
    if (sip.matches()) {
      return 1 - Integer.parseInt(sip.group(1)) - Integer.parseInt(sip.group(2));
    }
    Matcher matrix = MATRIX.matcher(key);
    if (matrix.matches()) {
      int row = matrix.group(2).matches("[12]") ? 1 : 0;
      int column = matrix.group(3).matches("[12]") ? 1 : 0;
      return switch (matrix.group(1)) {
        case "CD" -> -column;
        case "PC" -> row - column;
        default -> row;
      };
    }
    return key.matches(PIXEL_SIZES) ? -1 : key.matches("[AB]_DMAX") ? 1 : 0;
  }
}
