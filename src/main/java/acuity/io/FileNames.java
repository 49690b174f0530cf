package acuity.io;

import acuity.core.task.BadInputException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Locale;

/** The parts of file names. */
public final class FileNames {
  private FileNames() {}

  /** The path that a user typed, or a refusal if this system cannot spell it. */
  public static Path path(String text) {
    try {
      return Path.of(text);
    } catch (InvalidPathException e) {
      throw invalid(e);
    }
  }

  /** The refusal of a name that this system cannot spell. */
  public static BadInputException invalid(InvalidPathException cause) {
    return new BadInputException(
        "'"
            + cause.getInput()
            + "' is no valid file name here. If it has accents, use a UTF-8 locale, such as"
            + " LC_ALL=C.UTF-8.",
        cause);
  }

  /** The last part of a path; empty for a root. */
  public static String name(Path path) {
    Path name = path.getFileName();
    return name == null ? "" : name.toString();
  }

  /** The extension in lower case and without its dot; empty if there is none. */
  public static String extension(Path path) {
    String name = name(path);
    int dot = name.lastIndexOf('.');
    return dot <= 0 ? "" : name.substring(dot + 1).toLowerCase(Locale.ROOT);
  }

  /** The name without its extension. */
  public static String stem(Path path) {
    String name = name(path);
    int dot = name.lastIndexOf('.');
    return dot <= 0 ? name : name.substring(0, dot);
  }

  public static boolean isHidden(Path path) {
    return name(path).startsWith(".") || path.toFile().isHidden();
  }
}
