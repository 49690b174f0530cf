package acuity.cli;

import acuity.command.spec.Outcome;
import acuity.io.OutputFiles;
import acuity.io.TiffWriter;
import acuity.io.table.CsvWriter;
import java.nio.file.Path;

/** Writes a command's results: the main one under the given name, the others beside it. */
final class OutcomeFiles {
  private OutcomeFiles() {}

  static void write(Outcome outcome, Path main) {
    String stem = main.getFileName().toString().replaceFirst("\\.[^.]+$", "");
    boolean onlyTable = outcome.images().isEmpty() && outcome.tables().size() == 1;
    try (OutputFiles files = new OutputFiles()) {
      outcome
          .images()
          .forEach(
              (name, image) ->
                  files.add(
                      name.equals(Outcome.MAIN)
                          ? main
                          : main.resolveSibling(stem + "-" + name + ".tif"),
                      out -> TiffWriter.write(image, out)));
      outcome
          .tables()
          .forEach(
              (name, table) ->
                  files.add(
                      main.resolveSibling(onlyTable ? stem + ".csv" : stem + "-" + name + ".csv"),
                      out -> CsvWriter.write(table, out)));
      files.commit();
    }
  }
}
