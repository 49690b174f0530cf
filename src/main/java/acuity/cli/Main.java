package acuity.cli;

import acuity.command.batch.FileJob;
import acuity.command.spec.Catalog;
import java.io.PrintStream;
import java.util.List;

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
    if (words.isEmpty()) {
      err.print(Usage.overview());
      return WRONG_CALL;
    }
    try {
      return dispatch(words.get(0), words.subList(1, words.size()), out, err);
    } catch (WrongCallException e) {
      err.println("acuity: " + e.getMessage());
      return WRONG_CALL;
    } catch (RuntimeException | VirtualMachineError | LinkageError e) {
      err.println("acuity: " + FileJob.explain(e));
      if (Boolean.getBoolean("acuity.trace")) {
        e.printStackTrace(err);
      }
      return FAILURE;
    }
  }

  private static int dispatch(String name, List<String> words, PrintStream out, PrintStream err) {
    switch (name) {
      case "-h", "--help", "help" -> {
        if (words.isEmpty() || words.get(0).equals("help") || Arguments.wantHelp(words)) {
          out.print(Usage.overview());
        } else {
          return dispatch(words.get(0), List.of("--help"), out, err);
        }
      }
      case "--version" -> out.println("Acuity " + Catalog.version());
      case "install" -> Installer.run(words, out);
      case "batch" -> {
        return BatchCall.run(words, out, err) ? 0 : FAILURE;
      }
      default -> CommandCall.run(name, words, out, err);
    }
    return 0;
  }
}
