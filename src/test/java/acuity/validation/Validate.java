package acuity.validation;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Prints the papers' tables, rerun on a data folder: all of them, or the named ones. */
public final class Validate {
  private Validate() {}

  public static void main(String[] arguments) throws IOException, ReflectiveOperationException {
    if (arguments.length == 0 || !Files.isDirectory(Path.of(arguments[0]))) {
      System.err.println("Usage: bin/validate DATA_FOLDER [TABLE...]\nTables: " + names());
      System.exit(2);
    }
    List<String> chosen = List.of(arguments).subList(1, arguments.length);
    for (String name : chosen.isEmpty() ? names() : chosen) {
      PaperTable table =
          type(name).asSubclass(PaperTable.class).getDeclaredConstructor().newInstance();
      System.out.println(table.run(Path.of(arguments[0])).strip() + "\n");
    }
  }

  private static List<String> names() throws IOException, ClassNotFoundException {
    List<String> names = new ArrayList<>();
    try (Stream<Path> files = Files.list(Path.of("src/test/java/acuity/validation"))) {
      for (Path file : files.sorted().toList()) {
        String name = file.getFileName().toString().replace(".java", "");
        if (PaperTable.class.isAssignableFrom(type(name)) && !type(name).isInterface()) {
          names.add(name);
        }
      }
    }
    return names;
  }

  private static Class<?> type(String name) throws ClassNotFoundException {
    return Class.forName(Validate.class.getPackageName() + "." + name);
  }
}
