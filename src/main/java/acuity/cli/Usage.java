package acuity.cli;

import acuity.command.spec.AcuityCommand;
import acuity.command.spec.Catalog;
import acuity.command.spec.Declaration;
import acuity.command.spec.Option;
import java.util.Locale;

/** The help texts. */
final class Usage {
  private Usage() {}

  static String overview() {
    StringBuilder text =
        new StringBuilder(
            """
            Usage: acuity COMMAND INPUT... -o OUTPUT [--OPTION VALUE]...
                   acuity COMMAND --help
                   acuity install FIJI_OR_IMAGEJ_FOLDER
            """);
    String submenu = null;
    for (Catalog.Entry entry : Catalog.entries()) {
      if (!entry.submenu().equals(submenu)) {
        submenu = entry.submenu();
        text.append('\n').append(submenu.isEmpty() ? "Tasks" : submenu).append(":\n");
      }
      text.append(
          String.format(
              Locale.ROOT, "  %-32s%s\n", entry.name(), entry.label().replace("...", "")));
    }
    return text.toString();
  }

  static String describe(Option option, AcuityCommand defaults) {
    String value = option.format(option.get(defaults));
    String fallback =
        option.isRequired() ? "; required" : value.isEmpty() ? "" : "; default " + value;
    return option.description() + " (" + option.allowed() + fallback + ")";
  }

  /** What a command writes, and whom it cites. */
  static String results(Declaration declaration) {
    StringBuilder text = new StringBuilder("Results:\n");
    for (Declaration.Output output : declaration.outputs()) {
      text.append("  ").append(output.name()).append(": ").append(output.description());
      if (!output.columns().isEmpty()) {
        text.append(" Columns: ").append(String.join(", ", output.columns())).append('.');
      }
      text.append('\n');
    }
    declaration.citations().forEach(source -> text.append("Cite: ").append(source).append('\n'));
    return text.toString();
  }
}
