package acuity.command.data;

import acuity.auto.job.Journal;
import acuity.auto.job.MotionTable;
import acuity.auto.job.Sheet;
import acuity.io.table.TextTable;
import ij.measure.ResultsTable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Makes and reads ImageJ tables with fixed columns. */
public final class Tables {
  private static final int DECIMALS_SHOWN = 6;

  private Tables() {}

  public static ResultsTable withColumns(String... columns) {
    return withColumns(List.of(columns));
  }

  public static ResultsTable withColumns(List<String> columns) {
    ResultsTable table = new ResultsTable();
    table.setNaNEmptyCells(true);
    table.setPrecision(DECIMALS_SHOWN);
    for (String column : columns) {
      table.getFreeColumn(column);
    }
    return table;
  }

  /** The motion in a table that a user hands in, as a file or an ImageJ table. */
  public static Sheet readMotion(Object source) {
    TextTable text = TextTable.of(source);
    List<String> columns =
        Stream.concat(Stream.of(Journal.PLANE), MotionTable.VOLUME_COLUMNS.stream())
            .filter(column -> text.has(column) || column.equals("dx") || column.equals("dy"))
            .toList();
    List<List<Object>> rows = new ArrayList<>();
    for (int row = 0; row < text.rowCount(); row++) {
      List<Object> cells = new ArrayList<>();
      for (String column : columns) {
        cells.add(text.number(row, column));
      }
      rows.add(cells);
    }
    return new Sheet(
        columns, rows, IntStream.range(0, rows.size()).mapToObj(text::rowName).toList());
  }

  /** Adds rows to an empty table, and any columns that it lacks. */
  public static void fill(ResultsTable table, List<String> columns, List<List<Object>> rows) {
    columns.forEach(table::getFreeColumn);
    rows.forEach(cells -> addRow(table, cells.toArray()));
  }

  /** Adds numbers and texts to the first columns of a new row. */
  public static void addRow(ResultsTable table, Object... cells) {
    String[] columns = table.getHeadings();
    table.incrementCounter();
    for (int i = 0; i < cells.length; i++) {
      if (cells[i] instanceof Number number) {
        table.addValue(columns[i], number.doubleValue());
      } else {
        table.addValue(columns[i], cells[i].toString());
      }
    }
  }
}
