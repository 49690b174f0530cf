package acuity.command.batch;

import acuity.command.spec.AcuityCommand;
import acuity.command.spec.Declaration;
import acuity.command.spec.Option;
import acuity.core.task.BadInputException;
import acuity.io.FileNames;
import acuity.io.ImageFiles;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;

/**
 * A command with its options as text, from which any number of runs can be made.
 *
 * @param series which image of each input, counted from 1; 0 if an input should hold only one
 */
public record Recipe(Declaration declaration, Map<Option, String> settings, int series) {
  /** Refuses a bad or missing option at once. */
  public Recipe {
    if (settings.containsKey(declaration.option(Option.SAVE))) {
      throw new BadInputException("A batch names its own files. Remove save from the options.");
    }
    command(declaration, settings);
  }

  public AcuityCommand newCommand() {
    return command(declaration, settings);
  }

  private static AcuityCommand command(Declaration declaration, Map<Option, String> settings) {
    AcuityCommand command = declaration.create();
    for (Option option : declaration.options()) {
      String text = settings.getOrDefault(option, "");
      boolean unset = text.isEmpty() && (option.namesSource() || !settings.containsKey(option));
      option.set(command, unset ? option.get(command) : option.parse(text));
    }
    return command;
  }

  /** The files that the options name, such as a PSF. */
  List<Path> files() {
    List<Path> named = new ArrayList<>();
    for (Option option : declaration.options()) {
      String text = settings.getOrDefault(option, "");
      if (option.namesSource() && !text.isEmpty()) {
        named.add(FileNames.path(text));
      }
    }
    return ImageFiles.sources(named);
  }

  /**
   * The command and the values of all its options but files, however they were spelled.
   *
   * @param listed the keys to list even at their defaults; an older record lacks the newer options
   */
  String fingerprint(Predicate<String> listed) {
    AcuityCommand command = newCommand();
    AcuityCommand fresh = declaration.create();
    StringBuilder text = new StringBuilder(declaration.name());
    for (Option option : declaration.options()) {
      if (!listed.test(option.key()) && Objects.equals(option.get(command), option.get(fresh))) {
        continue;
      }
      String value = option.format(option.get(command));
      if (option.namesSource() && !value.isEmpty()) {
        value = FileNames.name(FileNames.path(value));
      }
      text.append(' ').append(option.key()).append('=').append(value);
    }
    return text.append(series > 0 ? " series=" + series : "").toString();
  }
}
