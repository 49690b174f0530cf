package acuity.io.table;

import acuity.core.task.BadInputException;
import ij.measure.ResultsTable;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** A table that a user hands in, as a file or an ImageJ table. Headings match in any case. */
public final class TextTable {
  private final String name;
  private final List<String> headings;
  private final List<List<String>> rows;

  private TextTable(String name, List<String> headings, List<List<String>> rows) {
    this.name = name;
    this.headings = headings.stream().map(h -> h.strip().toLowerCase(Locale.ROOT)).toList();
    this.rows = rows;
  }

  /** Takes a {@code ResultsTable}, or a file as a {@code Path}, {@code File} or name. */
  public static TextTable of(Object source) {
    if (source instanceof ResultsTable table) {
      ByteArrayOutputStream text = new ByteArrayOutputStream();
      try {
        CsvWriter.write(table, text);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      return parse("the table", text.toString(StandardCharsets.UTF_8));
    }
    try {
      return parse(source.toString(), Files.readString(Path.of(source.toString())));
    } catch (IOException e) {
      throw new BadInputException("Cannot read the table " + source + ". Check the name.", e);
    }
  }

  private static TextTable parse(String name, String text) {
    List<List<String>> lines = text.lines().map(line -> List.of(line.split(",", -1))).toList();
    return new TextTable(name, lines.get(0), lines.subList(1, lines.size()));
  }

  public int rowCount() {
    return rows.size();
  }

  public boolean has(String column) {
    return headings.contains(column);
  }

  /** The text of a cell. Give the column in lower case. */
  public String text(int row, String column) {
    if (!has(column)) {
      throw new BadInputException(name + " has no column '" + column + "'. Add it.");
    }
    return rows.get(row).get(headings.indexOf(column)).strip();
  }

  /** The finite number in a cell, or a refusal that names the line. */
  public double number(int row, String column) {
    return Numbers.parse(text(row, column))
        .orElseThrow(() -> refusal(row, "'" + column + "' is not a number. Correct it."));
  }

  /** A refusal that names the table and the line of a row. */
  public BadInputException refusal(int row, String problem) {
    return new BadInputException(name + ", line " + (row + 2) + ": " + problem);
  }
}
