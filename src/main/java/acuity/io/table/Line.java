package acuity.io.table;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Pattern;

/**
 * The cells of one line of a table, without the blank ones at its end.
 *
 * @param number where it starts in the file, counted from 1
 * @param comment whether it began with {@code #}, as NumPy's headers do too
 */
record Line(int number, List<String> cells, boolean comment) {
  /** The separator that stands for any run of spaces and tabs. */
  static final char WHITESPACE = ' ';

  private static final Pattern NUMERIC =
      Pattern.compile("[+\u2212-]?[.,]?\\d+([.,]\\d+)*\\.?([eE][+-]?\\d+)?");

  /** Up to {@code most} lines that are not blank. Quotes may hold separators and line breaks. */
  static List<Line> split(String text, char separator, int most) {
    List<Line> lines = new ArrayList<>();
    Iterator<String> source = text.lines().iterator();
    int number = 0;
    while (source.hasNext() && lines.size() < most) {
      int first = ++number;
      String line = source.next().replace('\u00a0', ' ');
      boolean comment = line.stripLeading().startsWith("#");
      List<String> cells = new ArrayList<>();
      StringBuilder cell = new StringBuilder();
      boolean open =
          scan(comment ? line.replaceFirst("#+", "") : line, separator, false, cell, cells);
      for (; open && !comment && source.hasNext(); number++) {
        open = scan("\n" + source.next(), separator, true, cell, cells);
      }
      cells.add(cell.toString().strip());
      while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
        cells.remove(cells.size() - 1);
      }
      if (!cells.isEmpty()) {
        lines.add(new Line(first, cells, comment));
      }
    }
    return lines;
  }

  /** Adds a line's finished cells, and says whether it ends within quotes. */
  private static boolean scan(
      String line, char separator, boolean inQuotes, StringBuilder cell, List<String> cells) {
    boolean quoted = inQuotes;
    for (int i = 0; i < line.length(); i++) {
      char letter = line.charAt(i);
      if (letter == '"' && quoted && line.startsWith("\"", i + 1)) {
        cell.append(line.charAt(++i));
      } else if (letter == '"' && (quoted || cell.toString().isBlank())) {
        quoted = !quoted;
      } else if (quoted || (letter != separator && (letter != '\t' || separator != WHITESPACE))) {
        cell.append(letter);
      } else if (separator != WHITESPACE || cell.length() > 0) {
        cells.add(cell.toString().strip());
        cell.setLength(0);
      }
    }
    return quoted;
  }

  int width() {
    return cells.size();
  }

  int filledCount() {
    return (int) cells.stream().filter(cell -> !cell.isEmpty()).count();
  }

  int numberCount() {
    return (int) cells.stream().filter(cell -> NUMERIC.matcher(cell).matches()).count();
  }
}
