package acuity.cli;

import acuity.command.spec.AcuityCommand;
import acuity.command.spec.Catalog;
import acuity.command.spec.Declaration;
import acuity.command.spec.Option;

/** The help texts. */
final class Usage {
  private static final int WIDTH = 100;
  private static final int OPTION_WIDTH = 30;
  private static final int COMMAND_WIDTH = 36;

  static final String BATCH =
      """
      Usage: acuity batch COMMAND FOLDER -o OUTPUT_FOLDER [--OPTION VALUE]...
      Runs a command on each image in a folder tree. It goes on past a bad file, writes summary.csv, and
      exits with 1 if any file failed. Run it again to resume: finished files are kept.

        --pattern PATTERN           Which files, such as '*.tif' or '*.{png,jpg}' (default: all images).
                                    With a slash at the end, such as 'burst*/', folders of frames.
        --series N                  Which of a file's several images, such as stage positions, from 1.
        --shard I/N                 Only every N-th input from the I-th on, for job I of N on a cluster.
        --OPTION VALUE              An option of the command: see 'acuity COMMAND --help'.
      """;

  static final String INSTALL =
      """
      Usage: acuity install FIJI_OR_IMAGEJ_FOLDER
      Copies the plugin there, with the libraries that are missing.
      """;

  private Usage() {}

  static String overview() {
    StringBuilder text =
        new StringBuilder(
            """
            Usage: acuity COMMAND INPUT... -o OUTPUT [--OPTION VALUE]...
                   acuity batch COMMAND FOLDER -o OUTPUT_FOLDER [--OPTION VALUE]...
                   acuity COMMAND --help
                   acuity install FIJI_OR_IMAGEJ_FOLDER
            """);
    String submenu = null;
    for (Catalog.Entry entry : Catalog.entries()) {
      if (!entry.submenu().equals(submenu)) {
        submenu = entry.submenu();
        text.append('\n').append(submenu.isEmpty() ? "Tasks" : submenu).append(":\n");
      }
      text.append(item(entry.name(), COMMAND_WIDTH, entry.label().replace("...", "")));
    }
    return text.toString();
  }

  static String of(Declaration declaration) {
    StringBuilder text = new StringBuilder("Usage: acuity ").append(declaration.name());
    text.append(declaration.takesImage() ? " INPUT..." : "");
    text.append(" -o OUTPUT [--OPTION VALUE]...\n");
    text.append(wrapped("", 0, declaration.description())).append('\n');
    if (declaration.takesImage()) {
      text.append(option("INPUT...", "A stack, several files or a folder of frames."));
      text.append(
          option(
              "--series N",
              "Which of the input's several images, such as stage positions, from 1."));
    }
    text.append(
        option(
            "-o, --output OUTPUT",
            "The result, as .tif, .ome.tif, .fits, .png or .jpg. Other results go beside it, as OUTPUT-name.tif or .csv."));
    text.append(options(declaration, false));
    text.append("\nAdvanced:\n").append(options(declaration, true));
    text.append(option("--progress", "Shows progress even in a log file."));
    text.append("\nResults:\n");
    for (Declaration.Output output : declaration.outputs()) {
      String columns = String.join(", ", output.columns());
      String details = columns.isEmpty() ? "" : " Columns: " + columns + ".";
      text.append(option(output.name(), output.description() + details));
    }
    text.append(declaration.citations().isEmpty() ? "" : "\nCite:\n");
    for (String source : declaration.citations()) {
      text.append(wrapped("  ", 4, source));
    }
    return text.toString();
  }

  private static String options(Declaration declaration, boolean advanced) {
    AcuityCommand defaults = declaration.create();
    StringBuilder text = new StringBuilder();
    for (Option option : declaration.options()) {
      if (option.isAdvanced() == advanced) {
        String value = option.format(option.get(defaults));
        String fallback =
            option.isRequired() ? "; required" : value.isEmpty() ? "" : "; default " + value;
        String kind = option.kind() == Option.Kind.FLAG ? "" : " " + option.kind();
        text.append(
            option(
                "--" + option.flag() + kind,
                option.description() + " (" + option.allowed() + fallback + ")"));
      }
    }
    return text.toString();
  }

  private static String option(String term, String meaning) {
    return item(term, OPTION_WIDTH, meaning);
  }

  private static String item(String term, int column, String meaning) {
    return wrapped(
        "  " + term + " ".repeat(Math.max(1, column - 2 - term.length())), column, meaning);
  }

  private static String wrapped(String start, int indent, String words) {
    StringBuilder text = new StringBuilder();
    StringBuilder line = new StringBuilder(start);
    for (String word : words.split(" ", -1)) {
      if (line.length() + word.length() > WIDTH) {
        text.append(line.toString().stripTrailing()).append('\n');
        line = new StringBuilder(" ".repeat(indent));
      }
      line.append(word).append(' ');
    }
    return text.append(line.toString().stripTrailing()).append('\n').toString();
  }
}
