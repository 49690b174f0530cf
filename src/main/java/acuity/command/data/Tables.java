package acuity.command.data;

import ij.measure.ResultsTable;

/** Makes ImageJ tables with fixed columns. */
public final class Tables {
  private static final int DECIMALS_SHOWN = 6;

  private Tables() {}

  public static ResultsTable withColumns(String... columns) {
    ResultsTable table = new ResultsTable();
    table.setNaNEmptyCells(true);
    table.setPrecision(DECIMALS_SHOWN);
    for (String column : columns) {
      table.getFreeColumn(column);
    }
    return table;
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
