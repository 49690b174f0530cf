package acuity.io.fits;

import acuity.core.image.Bayer;
import acuity.core.text.Numbers;
import ij.ImagePlus;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The cards of a FITS header. They travel in an image's info text, where ImageJ's own reader puts
 * them too, and so survive a detour through TIFF.
 */
public final class FitsHeader {
  public static final int BLOCK = 2880;
  public static final int CARD = 80;

  /** Our own card: the letters of the axes from the third on, such as CT. */
  static final String AXES = "AXISKIND";

  /** ImageJ turns every file over, so a reader that does not must say so after the header. */
  private static final String UNTURNED = "The file's first row is at the top.";

  private static final int KEY = 8;

  private final List<String> cards;
  private final List<String> remarks;

  private FitsHeader(List<String> cards, List<String> remarks) {
    this.cards = new ArrayList<>(cards);
    this.remarks = new ArrayList<>(remarks);
  }

  /** A header without its END, of pixels that are turned upright as its ROWORDER asks. */
  public static FitsHeader of(List<String> cards) {
    FitsHeader header = new FitsHeader(cards, List.of());
    if (header.text("ROWORDER").equalsIgnoreCase("TOP-DOWN")) {
      header.remarks.add(UNTURNED);
    }
    return header;
  }

  /** The header of a plane whose rows are stored from the top. */
  public static FitsHeader topDown(int width, int height) {
    return of(
        List.of(
            card("SIMPLE", true),
            card("NAXIS", 2),
            card("NAXIS1", width),
            card("NAXIS2", height),
            card("ROWORDER", "TOP-DOWN")));
  }

  /** The header that an info text starts with. It has no cards if there is none. */
  public static FitsHeader in(@Nullable String info) {
    List<String> lines =
        info == null ? List.of() : info.lines().map(String::stripTrailing).toList();
    int end = lines.indexOf("END");
    return end > 0 && key(lines.get(0)).matches("SIMPLE|XTENSION")
        ? new FitsHeader(lines.subList(0, end), lines.subList(end + 1, lines.size()))
        : new FitsHeader(List.of(), lines);
  }

  /** The info text: the cards, and the remarks that followed them. */
  public String info() {
    return Stream.of(cards, cards.isEmpty() ? List.<String>of() : List.of("END"), remarks)
        .flatMap(List::stream)
        .collect(Collectors.joining("\n", "", "\n"));
  }

  List<String> cards() {
    return List.copyOf(cards);
  }

  /** The lines of the info text that are no cards. */
  List<String> remarks() {
    return remarks.stream().filter(line -> !line.equals(UNTURNED)).toList();
  }

  /** Whether the file's first row is the image's top row. */
  public boolean startsAtTop() {
    return remarks.contains(UNTURNED);
  }

  /** Whether the image still has the size that the header describes. */
  public boolean fits(ImagePlus image) {
    return number("NAXIS1", 0) == image.getWidth() && number("NAXIS2", 0) == image.getHeight();
  }

  public boolean has(String key) {
    return indexOf(key) >= 0;
  }

  /** A value without its quotes and comment; empty if there is none. */
  public String text(String key) {
    int index = indexOf(key);
    String value = index < 0 ? "" : cards.get(index).substring(KEY + 1).strip();
    return value.startsWith("'")
        ? value.replaceFirst("^'((?:[^']|'')*).*", "$1").replace("''", "'").strip()
        : value.replaceFirst("/.*", "").strip();
  }

  public double number(String key, double fallback) {
    return Numbers.parse(text(key).replace('D', 'E')).orElse(fallback);
  }

  /** The number of elements along the axes from one on, counted from 1. */
  public double product(int firstAxis) {
    double axes = Math.min(number("NAXIS", 0), 999);
    double product = axes > 0 ? 1 : 0;
    for (int axis = firstAxis; axis <= axes; axis++) {
      product *= number("NAXIS" + axis, 0);
    }
    return product;
  }

  /** Whether the third axis is red, green and blue: it has three planes and no other meaning. */
  public boolean isColour() {
    return number("NAXIS", 0) > 2
        && number("NAXIS3", 0) == 3
        && text("CTYPE3").matches("(?i)|RGB|COLOU?R")
        && text(AXES).matches("|C.*");
  }

  /** The numbers of channels, slices and frames. Axes of no known kind count as slices. */
  public List<Integer> axes() {
    int channels = isColour() ? 3 : length('C');
    return List.of(channels, (int) product(3) / channels / length('T'), length('T'));
  }

  private int length(char kind) {
    int axis = text(AXES).indexOf(kind) + 3;
    return axis < 3 || axis > number("NAXIS", 0) ? 1 : (int) number("NAXIS" + axis, 1);
  }

  /** Whether it names colour filters, and no command has processed the pixels since. */
  public boolean isRaw() {
    return !text("BAYERPAT").matches("(?i)|NONE|MONO")
        && remarks.stream().noneMatch(line -> line.startsWith("Acuity "));
  }

  /**
   * The pattern from the image's top left corner. As in Siril, BAYERPAT starts at the file's first
   * row unless ROWORDER is BOTTOM-UP, and then at its last.
   */
  public Optional<Bayer> bayer() {
    boolean fromTop = startsAtTop() || text("ROWORDER").equalsIgnoreCase("BOTTOM-UP");
    int top = fromTop ? 0 : (int) number("NAXIS2", 0) - 1;
    return Bayer.named(text("BAYERPAT"))
        .map(named -> named.from((int) number("XBAYROFF", 0), (int) number("YBAYROFF", 0) + top));
  }

  /** Replaces a value and keeps its comment, or adds a card. */
  public void set(String key, Object value) {
    int index = indexOf(key);
    if (index < 0) {
      cards.add(card(key, value));
    } else {
      String old = cards.get(index);
      String comment = old.replaceFirst("^[^'/]*('([^']|'')*'[^/]*)?", "");
      String card = card(key, value) + (comment.startsWith("/") ? " " + comment : "");
      cards.set(index, card.substring(0, Math.min(CARD, card.length())));
    }
  }

  /** Removes the cards whose keys match a regular expression. */
  void remove(String keys) {
    cards.removeIf(card -> key(card).matches(keys));
  }

  /** Adds the values of a primary header that this extension lacks. */
  public void inherit(FitsHeader primary) {
    primary.cards.stream()
        .filter(card -> hasValue(card) && !has(key(card)))
        .filter(card -> !key(card).matches(FitsWriter.STORAGE))
        .forEach(cards::add);
  }

  private int indexOf(String key) {
    for (int i = 0; i < cards.size(); i++) {
      if (hasValue(cards.get(i)) && key(cards.get(i)).equals(key)) {
        return i;
      }
    }
    return -1;
  }

  private static boolean hasValue(String card) {
    return card.startsWith("=", KEY);
  }

  static String key(String card) {
    return card.substring(0, Math.min(KEY, card.length())).strip();
  }

  /** A card in the fixed format, for text, a truth value, a whole number or a double. */
  static String card(String key, Object value) {
    if (value instanceof String text) {
      return "%-8s= '%-8s'".formatted(key, text.replace("'", "''"));
    }
    String spelled = value instanceof Boolean flag ? (flag ? "T" : "F") : value.toString();
    if (value instanceof Double number) {
      spelled = BigDecimal.valueOf(number).round(new MathContext(15)).toString();
    }
    return "%-8s= %20s".formatted(key, spelled);
  }
}
