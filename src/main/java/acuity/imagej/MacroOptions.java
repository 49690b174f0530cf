package acuity.imagej;

import acuity.command.spec.AcuityCommand;
import acuity.command.spec.Declaration;
import acuity.command.spec.Option;
import acuity.core.task.BadInputException;
import ij.plugin.frame.Recorder;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads and records macro options: {@code key=value}, {@code key=[a value]}, or a bare key for a
 * flag. ImageJ's own parser ignores unknown keys and finds {@code size} inside {@code psf_size}.
 */
final class MacroOptions {
  /** A bracket ends a value only before another option or the end, so titles may hold brackets. */
  private static final Pattern OPTION =
      Pattern.compile(
          "\\G\\s*([^\\s=]+)(?:=(?:\\[(.*?)\\](?=\\s*$|\\s+\\w+(?:=|\\s|$))|(?!\\[)(\\S*)))?(?=\\s|$)");

  private MacroOptions() {}

  static Map<Option, String> parse(Declaration declaration, @Nullable String options) {
    String text = options == null ? "" : options.strip();
    Map<Option, String> settings = new LinkedHashMap<>();
    Matcher match = OPTION.matcher(text);
    for (int end = 0; end < text.length(); end = match.end()) {
      if (!match.find()) {
        throw new BadInputException(
            "Cannot read '" + text.substring(end).strip() + "'. Write key=value or key=[a value].");
      }
      Option option = declaration.option(match.group(1));
      String value = match.group(2) != null ? match.group(2) : match.group(3);
      if (value == null && option.kind() != Option.Kind.FLAG) {
        throw new BadInputException(
            "The option " + option.key() + " has no value. Give " + option.allowed() + ".");
      }
      if (settings.put(option, value == null ? "true" : value) != null) {
        throw new BadInputException("The option " + option.key() + " is given twice. Keep one.");
      }
    }
    return settings;
  }

  /** The options as a macro spells them. Advanced ones are left out while they have the default. */
  static String format(Declaration declaration, Map<Option, String> settings) {
    AcuityCommand defaults = declaration.create();
    StringJoiner text = new StringJoiner(" ");
    settings.forEach(
        (option, typed) -> {
          String value = typed.strip();
          boolean usual = option.isAdvanced() && value.equals(option.format(option.get(defaults)));
          if (!value.isEmpty() && !usual) {
            text.add(
                option.key() + "=" + (value.matches("[^\\s\\[]*") ? value : "[" + value + "]"));
          }
        });
    return text.toString();
  }

  static void record(Declaration declaration, Map<Option, String> settings) {
    // Written here, since the recorder neither escapes quotes nor keeps keys with digits apart.
    String options = format(declaration, settings).replace("\\", "\\\\").replace("\"", "\\\"");
    String call = "\"" + declaration.label() + "\", \"" + options + "\");\n";
    Recorder.setCommand(null);
    Recorder.recordString((Recorder.scriptMode() ? "IJ.run(imp, " : "run(") + call);
  }
}
