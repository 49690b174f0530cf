package acuity.io.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import acuity.command.data.Tables;
import acuity.core.task.BadInputException;
import ij.measure.ResultsTable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TextTableTest {
  @TempDir Path folder;

  private TextTable table(String text) throws IOException {
    return TextTable.of(Files.writeString(folder.resolve("motion.csv"), text));
  }

  private static void assertMotion(TextTable table) {
    assertThat(
            IntStream.range(0, table.rowCount())
                .mapToObj(row -> List.of(table.number(row, "frame"), table.number(row, "dx"))))
        .containsExactly(List.of(1.0, 0.5), List.of(2.0, -1.25));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "frame,dx\n1,0.5\n2,-1.25\n",
        "Frame , DX\r\n1 , 0.5\r\n2 , \u22121.25",
        "frame;dx\r1;0,5\r2;-1,25\r",
        "sep=;\nframe;dx\n1;5,0E-01\n2;-1,250\n",
        "\"frame\",\"dx\"\n\"1\",\"0,5\"\n\"2\",\"-1,25\"\n",
        "frame\tdx\t\n1\t0,5\t\n2\t-1,25\t\n",
        "  frame    dx\n      1   0.5\n      2 -1.25\n",
        "# frame dx\n1 0.5\n# a remark\n2 -1.25\n",
        "Motion of run 12,\nExported,2024\n,\nframe,dx\n\n1,0.5\n,\n2,-1.25\n\n",
        " ,note,dx,frame\n1,\"a, \"\"b\"\"\nc\",0.5,1\n2,,-1.25,2\n"
      })
  void everyDialectGivesTheSameNumbers(String text) throws IOException {
    assertMotion(table(text));
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8,true",
    "UTF-16LE,true",
    "UTF-16BE,true",
    "UTF-16LE,false",
    "UTF-32LE,true",
    "windows-1252,false"
  })
  void everyEncodingGivesTheSameNumbers(String encoding, boolean mark) throws IOException {
    String text = (mark ? "\ufeff" : "") + "frame;dx;Größe\n1;0,5;µ\n2;-1,25;µ\n";
    assertMotion(
        TextTable.of(Files.writeString(folder.resolve("a.csv"), text, Charset.forName(encoding))));
  }

  @Test
  void oneColumnMayHaveDecimalCommas() throws IOException {
    assertThat(table("Phase\n0,25\n0,5\n").number(1, "phase")).isEqualTo(0.5);
    assertThat(table("a,b\n0,25\n0,5\n").number(1, "b")).isEqualTo(5);
  }

  @Test
  void columnsWithoutAHeaderCanBeNamed() throws IOException {
    assertMotion(table("1 0.5\n2 -1.25\n").orColumns("frame", "dx"));
    assertMotion(table("dx frame\n0.5 1\n-1.25 2\n").orColumns("frame", "dx"));
    assertThatThrownBy(() -> table("1 0.5\n").orColumns("phase"))
        .hasMessageContaining("Add a header");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Title//frame,dx/1,0.5//2,abc | line 6: 'dx' is 'abc'",
        "frame,dx/1,0.5/2 | line 3: 'dx' is empty",
        "frame,dx/1,0/2,1,25 | line 3: it has 3 cells",
        "frame;dx/1;0,5/2;1.250 | line 3: '1.250' may have",
        "frame,dx/1,0.5/2,\"1,250\" | line 3: '1,250' may have",
        "Title/frame,x/1,0.5/2,1 | line 2: the header [frame, x] has no column 'dx'",
        "dx,dx/1,0.5/2,1 | 'dx' twice",
        "frame,dx | no row of numbers"
      })
  void aRefusalNamesTheLine(String lines, String message) {
    assertThatThrownBy(() -> table(lines.replace('/', '\n')).number(1, "dx"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("motion.csv", message);
  }

  @Test
  void textStaysTextAndNumbersStayExact() throws IOException {
    List<String> names = List.of("=1+1", "@a", "-b.tif", "1e5", "a,\"b\";c", "'d", "µ");
    ResultsTable written = Tables.withColumns("file", "value");
    names.forEach(name -> Tables.addRow(written, name, -0.1));
    Path file = folder.resolve("a.csv");
    try (OutputStream out = Files.newOutputStream(file)) {
      CsvWriter.write(written, out);
    }
    assertThat(Files.readString(file))
        .startsWith(
            "\ufefffile,value\n'=1+1,-0.1\n'@a,-0.1\n'-b.tif,-0.1\n'1e5,-0.1\n\"a,\"\"b\"\";c\",-0.1\n");
    for (TextTable read : List.of(TextTable.of(file), TextTable.of(written))) {
      assertThat(IntStream.range(0, read.rowCount()).mapToObj(row -> read.text(row, "file")))
          .isEqualTo(names);
    }
  }
}
