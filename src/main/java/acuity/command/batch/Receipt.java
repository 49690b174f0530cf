package acuity.command.batch;

import acuity.auto.job.Message;
import acuity.io.FileNames;
import acuity.io.ImageFiles;
import acuity.io.OutputFiles;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;

/**
 * The hidden note that a file of a batch is finished. It is written after the results, and counts
 * only while the options and inputs are the same and the results still exist.
 */
final class Receipt {
  private static final String FOLDER = ".acuity-done";
  private static final String JOB = "job";
  private static final String FILES = "files";
  private static final String MESSAGES = "messages";

  private final Path output;
  private final Recipe recipe;
  private final String inputs;

  /** The names of the results, the main one first, and the messages of the run. */
  record Entry(List<String> files, String messages) {}

  Receipt(Recipe recipe, Path input, Path output) throws IOException {
    this.output = output;
    this.recipe = recipe;
    StringBuilder text = new StringBuilder();
    for (List<Path> files : List.of(ImageFiles.sources(List.of(input)), recipe.files())) {
      for (Path file : files) {
        text.append('\n').append(FileNames.name(file));
        if (Files.exists(file)) {
          text.append(' ').append(Files.size(file));
          text.append(' ').append(Files.getLastModifiedTime(file).to(TimeUnit.SECONDS));
        }
      }
    }
    inputs = text.toString();
  }

  static Path fileFor(Path output) {
    return output.resolveSibling(FOLDER).resolve(FileNames.name(output));
  }

  Optional<Entry> find() {
    Properties saved = new Properties();
    try (InputStream in = Files.newInputStream(fileFor(output))) {
      saved.load(in);
    } catch (IOException | IllegalArgumentException missingOrDamaged) {
      return Optional.empty();
    }
    Entry entry =
        new Entry(
            List.of(saved.getProperty(FILES, "").split("/")), saved.getProperty(MESSAGES, ""));
    String job = saved.getProperty(JOB, "");
    boolean valid =
        job.equals(recipe.fingerprint(key -> job.contains(" " + key + "=")) + inputs)
            && entry.files().stream().map(output::resolveSibling).allMatch(Files::isRegularFile);
    return valid ? Optional.of(entry) : Optional.empty();
  }

  /**
   * Makes the folders, and withdraws an earlier receipt, whose results are about to be replaced.
   */
  void prepare() throws IOException {
    Files.createDirectories(output.resolveSibling(FOLDER));
    Files.deleteIfExists(fileFor(output));
  }

  Entry save(FileJob.Result result) {
    Entry entry =
        new Entry(
            result.files().stream().map(FileNames::name).toList(),
            result.messages().stream().map(Message::toString).collect(Collectors.joining(" ")));
    Properties saved = new Properties();
    saved.setProperty(JOB, recipe.fingerprint(key -> true) + inputs);
    saved.setProperty(FILES, String.join("/", entry.files()));
    saved.setProperty(MESSAGES, entry.messages());
    OutputFiles.write(fileFor(output), out -> saved.store(out, null));

    return entry;
  }
}
