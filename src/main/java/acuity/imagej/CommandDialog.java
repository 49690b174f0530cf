package acuity.imagej;

import acuity.command.spec.AcuityCommand;
import acuity.command.spec.Declaration;
import acuity.command.spec.Option;
import ij.WindowManager;
import ij.gui.GenericDialog;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The dialog of a command, built from its declaration. */
final class CommandDialog {
  private static final String NONE = "(none)";

  private final Declaration declaration;

  CommandDialog(Declaration declaration) {
    this.declaration = declaration;
  }

  /** The text of each option, or nothing if the user cancels. */
  Optional<Map<Option, String>> ask() {
    GenericDialog dialog = new GenericDialog(declaration.label().replace("...", ""));
    AcuityCommand defaults = declaration.create();
    for (Option option : declaration.options()) {
      String value = option.format(option.get(defaults));
      switch (option.kind()) {
        case FLAG -> dialog.addCheckbox(option.label(), Boolean.parseBoolean(value));
        case CHOICE ->
            dialog.addChoice(option.label(), option.choices().toArray(String[]::new), value);
        case IMAGE -> dialog.addChoice(option.label(), titles(), NONE);
        default -> dialog.addStringField(option.label(), value, 10);
      }
    }
    dialog.showDialog();
    if (dialog.wasCanceled()) {
      return Optional.empty();
    }
    Map<Option, String> settings = new LinkedHashMap<>();
    for (Option option : declaration.options()) {
      settings.put(
          option,
          switch (option.kind()) {
            case FLAG -> String.valueOf(dialog.getNextBoolean());
            case CHOICE, IMAGE -> dialog.getNextChoice().replace(NONE, "");
            default -> dialog.getNextString();
          });
    }
    return Optional.of(settings);
  }

  private static String[] titles() {
    return Stream.concat(Stream.of(NONE), Arrays.stream(WindowManager.getImageTitles()))
        .toArray(String[]::new);
  }
}
