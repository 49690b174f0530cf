package acuity.io.table;

import ij.measure.ResultsTable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.StringJoiner;

/** Writes a table as UTF-8 text with commas and decimal points. */
public final class CsvWriter {
  private CsvWriter() {}

  public static void write(ResultsTable table, OutputStream out) throws IOException {
    String[] headings = table.getHeadings();
    StringBuilder text = new StringBuilder(String.join(",", headings)).append('\n');
    for (int row = 0; row < table.size(); row++) {
      StringJoiner line = new StringJoiner(",", "", "\n");
      for (String heading : headings) {
        double number = table.getValue(heading, row);
        line.add(
            Double.isNaN(number)
                ? quote(table.getStringValue(heading, row))
                : Numbers.exact(number));
      }
      text.append(line);
    }
    out.write(text.toString().getBytes(StandardCharsets.UTF_8));
  }

  private static String quote(String text) {
    return text.matches("[^\",\\r\\n]*") ? text : '"' + text.replace("\"", "\"\"") + '"';
  }
}
