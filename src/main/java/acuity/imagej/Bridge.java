package acuity.imagej;

import acuity.command.spec.AcuityCommand;
import acuity.command.spec.Catalog;
import acuity.command.spec.Declaration;
import acuity.command.spec.MacroText;
import acuity.command.spec.Option;
import acuity.command.spec.Outcome;
import acuity.core.task.BadInputException;
import ij.IJ;
import ij.ImagePlus;
import ij.Macro;
import ij.WindowManager;
import ij.plugin.PlugIn;
import ij.plugin.frame.Recorder;
import java.awt.GraphicsEnvironment;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;

/** Runs the command that a line of {@code plugins.config} names, from the menu or from a macro. */
public final class Bridge implements PlugIn {
  @Override
  public void run(String className) {
    Declaration declaration = Catalog.ofClass(className);
    String title = declaration.label().replace("...", "");
    boolean scripted = isScripted();
    try {
      ImagePlus image = WindowManager.getCurrentImage();
      if (declaration.takesImage() && image == null) {
        throw new BadInputException("No image is open. Open one first.");
      }
      Optional<Map<Option, String>> settings =
          scripted
              ? Optional.of(MacroText.parse(declaration, Macro.getOptions()))
              : new CommandDialog(declaration).ask();
      if (settings.isEmpty()) {
        Recorder.setCommand(null);
        return;
      }
      AcuityCommand command = Settings.apply(declaration, settings.get(), image);
      Outcome outcome = EscapeWatch.perform(command, title);
      if (!scripted && Recorder.record) {
        MacroOptions.record(declaration, settings.get());
      }
      ResultWindows.show(outcome, title);
    } catch (CancellationException e) {
      IJ.showStatus(title + " was cancelled.");
      stop(scripted);
    } catch (BadInputException | UncheckedIOException e) {
      // A modal message would hang an unattended job, so a macro gets it in the log.
      IJ.redirectErrorMessages(scripted || IJ.redirectingErrorMessages());
      IJ.error(title, e.getMessage());
      stop(scripted);
    }
  }

  private static boolean isScripted() {
    // IJ.run renames its thread, even when it is given no options.
    return Macro.getOptions() != null
        || Thread.currentThread().getName().startsWith("Run$_")
        || GraphicsEnvironment.isHeadless();
  }

  private static void stop(boolean scripted) {
    Recorder.setCommand(null);
    if (scripted) {
      Macro.abort();
    }
  }
}
