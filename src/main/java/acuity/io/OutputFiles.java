package acuity.io;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A set of files that appear together or not at all. Each is written under a temporary name. */
public final class OutputFiles implements AutoCloseable {
  private final Map<Path, Path> temporaryByTarget = new LinkedHashMap<>();

  /** Writes the content of one file. */
  @FunctionalInterface
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  public void add(Path target, Content content) {
    Path temporary =
        target.resolveSibling("." + target.getFileName() + "." + System.nanoTime() + ".part");
    temporaryByTarget.put(target, temporary);
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(temporary), 1 << 16)) {
      content.writeTo(out);
    } catch (IOException e) {
      throw failure(target, e);
    }
  }

  /** Gives all files their names. The first one added appears last, so it marks a whole set. */
  public void commit() {
    List<Path> targets = new ArrayList<>(temporaryByTarget.keySet());
    Collections.reverse(targets);
    for (Path target : targets) {
      try {
        Files.move(temporaryByTarget.get(target), target, StandardCopyOption.ATOMIC_MOVE);
      } catch (IOException e) {
        throw failure(target, e);
      }
    }
  }

  @Override
  public void close() {
    temporaryByTarget.values().forEach(temporary -> temporary.toFile().delete());
  }

  private static UncheckedIOException failure(Path target, IOException cause) {
    return new UncheckedIOException(
        "Cannot write " + target + " (" + cause.getMessage() + "). Check folder and free space.",
        cause);
  }
}
