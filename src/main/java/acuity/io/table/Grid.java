package acuity.io.table;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** The header and the rows of a text, with its separator found and its title lines left out. */
record Grid(char separator, Optional<Line> header, List<Line> rows) {
  private static final String SEPARATORS = "\t;|," + Line.WHITESPACE;
  private static final int SAMPLE_LINES = 200;

  /** The reading that finds most numbers wins; then one with a header; then the widest. */
  static Grid of(String text) {
    Comparator<Grid> merit =
        Comparator.comparingDouble(Grid::numericShare)
            .thenComparing(grid -> grid.header().isPresent())
            .thenComparingInt(Grid::width);
    Grid best =
        SEPARATORS
            .chars()
            .mapToObj(separator -> of(text, (char) separator, SAMPLE_LINES))
            .reduce((kept, next) -> merit.compare(next, kept) > 0 ? next : kept)
            .orElseThrow();
    return of(text, best.separator(), Integer.MAX_VALUE);
  }

  private static Grid of(String text, char separator, int most) {
    List<Line> lines = Line.split(text, separator, most);
    int start = 0;
    while (start < lines.size() && !isData(lines, start)) {
      start++;
    }
    List<Line> rows = lines.stream().skip(start).filter(line -> !line.comment()).toList();
    int width = rows.isEmpty() ? 0 : rows.get(0).filledCount();
    // The header is the last line above the numbers that is no title or remark.
    Optional<Line> header =
        lines.subList(0, start).stream()
            .filter(
                line -> line.comment() ? line.width() == width : line.width() >= Math.min(2, width))
            .reduce((earlier, later) -> later.comment() && !earlier.comment() ? earlier : later);
    return new Grid(separator, header, rows);
  }

  private static boolean isData(List<Line> lines, int index) {
    Line line = lines.get(index);
    if (line.comment() || line.numberCount() == 0) {
      return false;
    }
    // A row with mostly text counts only if no header follows; else it is a title with a date.
    return 2 * line.numberCount() > line.filledCount()
        || lines.stream()
            .skip(index + 1L)
            .limit(5)
            .noneMatch(next -> !next.comment() && next.numberCount() == 0 && next.width() > 1);
  }

  int width() {
    return header.map(Line::width).orElse(rows.isEmpty() ? 0 : rows.get(0).width());
  }

  private double numericShare() {
    double numbers = rows.stream().mapToInt(Line::numberCount).sum();
    return numbers / Math.max(1, rows.stream().mapToInt(Line::filledCount).sum());
  }
}
