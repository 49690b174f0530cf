package acuity.cli;

import acuity.command.spec.AcuityCommand;
import acuity.command.spec.Catalog;
import acuity.command.spec.ImageCommand;
import acuity.command.spec.Outcome;
import acuity.core.task.BadInputException;
import acuity.io.ImageFiles;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CancellationException;

/** The command line. It exits with 0 on success, 2 on a wrong call and 1 on a failure. */
public final class Main {
  static final int FAILURE = 1;
  static final int WRONG_CALL = 2;

  private Main() {}

  public static void main(String[] arguments) {
    System.setProperty("java.awt.headless", "true");
    System.exit(run(List.of(arguments), System.out, System.err));
  }

  /** Runs one call, and returns its exit code. */
  public static int run(List<String> words, PrintStream out, PrintStream err) {
    try {
      if (words.isEmpty()) {
        err.print(Usage.overview());
        return WRONG_CALL;
      }
      List<String> rest = words.subList(1, words.size());
      switch (words.get(0)) {
        case "-h", "--help", "help" -> out.print(Usage.overview());
        case "--version" -> out.println("Acuity " + Catalog.version());
        case "install" -> Installer.run(rest, out);
        default -> runCommand(words.get(0), rest, out, err);
      }
      return 0;
    } catch (WrongCallException e) {
      err.println("acuity: " + e.getMessage());
      return WRONG_CALL;
    } catch (BadInputException | UncheckedIOException | CancellationException e) {
      err.println("acuity: " + e.getMessage());
      return FAILURE;
    }
  }

  private static void runCommand(
      String name, List<String> words, PrintStream out, PrintStream err) {
    Arguments arguments = Arguments.parse(name, words);
    if (arguments.wantsHelp()) {
      out.print(arguments.help());
      return;
    }
    AcuityCommand command = arguments.command();
    Path output = arguments.output();
    if (command instanceof ImageCommand imageCommand) {
      imageCommand.setInput(ImageFiles.read(arguments.inputs()));
    }
    Outcome outcome;
    try (ProgressBar bar = new ProgressBar(err, arguments.showsProgress())) {
      outcome = command.perform(bar);
    }
    OutcomeFiles.write(outcome, output);
    outcome.messages().forEach(message -> (message.warning() ? err : out).println(message));
  }
}
