package acuity.cli;

import static org.assertj.core.api.Assertions.assertThat;

import acuity.testing.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs what the manual tells users to type, with the packaged jar. */
class ManualIT {
  @TempDir Path folder;

  /** The shell examples that work on the samples, each as one script. */
  static List<String> examples() throws IOException {
    List<String> examples = new ArrayList<>();
    try (Stream<Path> docs = Files.walk(Path.of("docs"))) {
      for (Path page :
          Stream.concat(
                  Stream.of(Path.of("README.md")),
                  docs.filter(p -> p.toString().endsWith(".md")).sorted())
              .toList()) {
        Matcher block = Pattern.compile("(?s)```sh\n(.*?)```").matcher(Files.readString(page));
        while (block.find()) {
          if (block.group(1).startsWith("bin/acuity") && block.group(1).contains("test-images/")) {
            examples.add(block.group(1));
          }
        }
      }
    }
    return examples.stream().distinct().toList();
  }

  @ParameterizedTest
  @MethodSource("examples")
  void anExampleRunsAndWritesItsOutput(String example) throws IOException, InterruptedException {
    for (String name : List.of("bin", "test-images")) {
      Files.createSymbolicLink(folder.resolve(name), Path.of(name).toAbsolutePath());
    }
    assertThat(Programs.run(folder, "sh", "-ec", "cd \"$0\"\n" + example, folder))
        .doesNotContain("\tat ");
    Matcher output = Pattern.compile("-o (\\S+)").matcher(example);
    while (output.find()) {
      assertThat(folder.resolve(output.group(1))).isNotEmptyFile();
    }
    Files.delete(folder.resolve("bin"));
    Files.delete(folder.resolve("test-images"));
  }

  @Test
  void theJarHoldsOnlyOurOwnPackages() throws IOException {
    try (ZipFile jar = new ZipFile("target/Acuity_.jar")) {
      assertThat(jar.stream().map(entry -> entry.getName()).filter(name -> name.endsWith(".class")))
          .isNotEmpty()
          .allMatch(name -> name.startsWith("acuity/"));
    }
  }
}
