package acuity.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import acuity.command.batch.BatchPlan;
import acuity.command.batch.BatchRun;
import acuity.command.batch.FilePattern;
import acuity.command.batch.Recipe;
import acuity.command.batch.Shard;
import acuity.command.data.Hyperstack;
import acuity.command.spec.Catalog;
import acuity.command.spec.Declaration;
import acuity.command.spec.MacroText;
import acuity.command.spec.Outcome;
import acuity.command.tools.Batch;
import acuity.core.task.Progress;
import acuity.io.OutputFiles;
import acuity.testing.Commands;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BatchTest {
  @TempDir Path folder;
  private Path raw;
  private Path out;

  @BeforeEach
  void saveInputs() throws IOException {
    raw = folder.resolve("raw data");
    out = folder.resolve("out");
    for (String name :
        List.of("a10.tif", "a2.TIF", "day 2/=b [1].png", ".hidden/c.tif", "notes.txt")) {
      Call.image(raw.resolve(name));
    }
  }

  private Call batch(Object... options) {
    return Call.of(
        Stream.concat(
                Stream.of("batch", "enlarge", raw, "-o", out, "--method", "nearest"),
                Stream.of(options))
            .toArray());
  }

  private List<String> results() throws IOException {
    return Call.files(out).stream().filter(name -> !name.contains(".acuity-done")).toList();
  }

  @Test
  void goesOnPastABadFileAndMirrorsTheTree() throws IOException {
    Files.writeString(raw.resolve("=a5.tif"), "no image");
    Call call = batch();
    assertThat(call.code()).isEqualTo(1);
    assertThat(call.err()).contains("failed =a5.tif", "3 done", "1 failed");
    assertThat(results()).containsExactly("a10.tif", "a2.tif", "day 2/=b [1].tif", "summary.csv");
    assertThat(Hyperstack.of(out.resolve("a2.tif")).planeShape().width()).isEqualTo(48);
    List<String> summary = Files.readAllLines(out.resolve("summary.csv"));
    assertThat(summary.get(1)).startsWith("'=a5.tif,failed,,").contains("not an image");
    assertThat(summary.subList(2, 4))
        .containsExactly("a2.TIF,done,a2.tif,", "a10.tif,done,a10.tif,");
  }

  @Test
  void aVendorsFileFailsOutsideFiji() throws IOException {
    for (String name : List.of("a.czi", "b.ND2", "c.lif", "d.lsm")) {
      Call.image(raw.resolve(name));
    }
    Call call = batch();
    assertThat(call.code()).isEqualTo(1);
    assertThat(call.err()).contains("failed b.ND2", "Run this in Fiji", "3 done", "4 failed");
  }

  @Test
  void resumesAfterAStopAndRemovesWhatAKillLeft() throws IOException {
    Declaration enlarge = Catalog.find("enlarge");
    Recipe recipe = new Recipe(enlarge, MacroText.parse(enlarge, "factor=2.0 method=nearest"), 0);
    BatchPlan plan = new BatchPlan(recipe, raw, new FilePattern("*"), out, new Shard(1, 1));
    assertThatThrownBy(
            () -> BatchRun.of(plan, Progress.NONE, row -> Thread.currentThread().interrupt()))
        .isInstanceOf(CancellationException.class);
    assertThat(Thread.interrupted()).isTrue();
    try (OutputFiles killed = new OutputFiles()) {
      killed.add(out.resolve("a10.tif"), stream -> stream.write(1));
      assertThat(results()).hasSize(2);
      assertThat(batch().out().lines()).startsWith("kept a2.TIF", "done a10.tif");
      assertThat(results()).noneMatch(name -> name.endsWith(".part"));
    }
  }

  @Test
  void keepsWhatAVersionWithFewerOptionsFinished() throws IOException {
    batch();
    Path receipt = out.resolve(".acuity-done/a2.tif");
    String older = Files.readString(receipt).replace(" bayer\\=auto", "");
    assertThat(older).isNotEqualTo(Files.readString(receipt));
    Files.writeString(receipt, older);
    assertThat(batch().out()).contains("0 done, 3 kept");
    assertThat(batch("--bayer", "none").out()).contains("3 done, 0 kept");
  }

  @Test
  void redoesWhatChanged() throws IOException {
    batch();
    Files.delete(out.resolve("a2.tif"));
    Files.write(raw.resolve("a10.tif"), new byte[1], StandardOpenOption.APPEND);
    assertThat(batch().out()).contains("done a2.TIF", "done a10.tif", "2 done, 1 kept");
    assertThat(batch("--factor", 3).out()).contains("3 done, 0 kept");
  }

  @Test
  void shardsShareTheWorkAndAWholeRunJoinsTheirSummaries() throws IOException {
    assertThat(batch("--shard", "2/2").out()).contains("done a10.tif", "1 done");
    assertThat(batch("--shard", "1/2").out()).contains("2 done, 0 kept");
    assertThat(batch("--shard", "9/9").code()).isZero();
    assertThat(batch().out()).contains("0 done, 3 kept");
    assertThat(results()).contains("summary-1-of-2.csv", "summary-2-of-2.csv", "summary.csv");
    assertThat(batch("--shard", "0/2").code()).isEqualTo(Main.WRONG_CALL);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"*.tif|2", "a?.TIF|1", "*.{txt,png}|2", "*[1]*|1", "day*/*|1", "**/a*|2", "day*/|1"})
  void patternsChooseTheInputs(String pattern, int count) {
    assertThat(batch("--pattern", pattern).out()).contains(count + " done");
  }

  @Test
  void resultsReplaceNeitherEachOtherNorInputs() throws IOException {
    Call.image(raw.resolve("a2.png"));
    out = raw.resolve("results");
    batch();
    assertThat(batch().out()).contains("0 done, 4 kept");
    assertThat(results()).contains("a2.tif", "a2_tif.tif");
    out = raw;
    assertThat(batch().err()).contains("would replace the inputs");
    out = folder;
    Call.image(raw.resolve("raw data/a10.tif"));
    assertThat(batch().err()).contains("among the inputs");
  }

  @Test
  void aMistakeStopsItBeforeAnyWork() {
    assertThat(batch("--pattern", "*.fits").err()).contains("Nothing in");
    assertThat(batch("--factor", 0).code()).isEqualTo(Main.WRONG_CALL);
    assertThat(Call.of("batch", "deconvolve", raw, "-o", out, "--psf", "absent.tif").err())
        .contains("absent.tif");
    assertThat(out).doesNotExist();
  }

  @Test
  void theMenuCommandTakesMacroOptionsAndSharesTheReceipts() {
    Outcome outcome =
        Commands.run(
            Batch.class,
            "",
            "folder",
            raw.toString(),
            "output_folder",
            out.toString(),
            "command",
            "Enlarge Image...",
            "options",
            "method=nearest",
            "pattern",
            "*.tif");
    assertThat(outcome.table("summary").getColumnAsStrings("status"))
        .containsExactly("done", "done");
    Call declared =
        Call.of(
            "batch",
            "--folder",
            raw,
            "--output-folder",
            out,
            "--command",
            "enlarge",
            "--options",
            "method=nearest");
    assertThat(declared.out()).contains("1 done, 2 kept");
  }
}
