package acuity.imagej;

import acuity.command.spec.Declaration;
import acuity.command.spec.MacroText;
import acuity.command.spec.Option;
import ij.plugin.frame.Recorder;
import java.util.Map;

/** Records a run as a line of a macro or a script. */
final class MacroOptions {
  private MacroOptions() {}

  static void record(Declaration declaration, Map<Option, String> settings) {
    // Written here, since the recorder neither escapes quotes nor keeps keys with digits apart.
    String options =
        MacroText.format(declaration, settings).replace("\\", "\\\\").replace("\"", "\\\"");
    String call = "\"" + declaration.label() + "\", \"" + options + "\");\n";
    Recorder.setCommand(null);
    Recorder.recordString((Recorder.scriptMode() ? "IJ.run(imp, " : "run(") + call);
  }
}
