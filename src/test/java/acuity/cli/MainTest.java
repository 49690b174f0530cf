package acuity.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import acuity.command.batch.FileJob;
import acuity.command.data.Hyperstack;
import acuity.command.spec.Catalog;
import acuity.testing.Pixels;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MainTest {
  @TempDir Path folder;
  private Path input;

  @BeforeEach
  void saveInput() throws IOException {
    input = Call.image(folder.resolve("in.tif"));
  }

  /** Words with a dot and a letter after it are files in the folder. */
  private Call call(String line) {
    return Call.of(
        Arrays.stream(line.split(" ", -1))
            .map(word -> word.matches(".*\\.[a-zA-Z]+") ? folder.resolve(word) : word)
            .toArray());
  }

  @Test
  void resultsGoBesideTheOutput() throws IOException {
    Call call = call("simulate-frames in.tif --count=3 --size 5 --angle -30 -o out.TIF");
    assertThat(call).isEqualTo(new Call(0, "", ""));
    assertThat(Call.files(folder))
        .containsExactly("in.tif", "out-motion.csv", "out-psf.tif", "out.TIF");
    assertThat(Hyperstack.of(folder.resolve("out.TIF")).image().getStackSize()).isEqualTo(3);
  }

  @Test
  void aTableMayBeTheMainOutput() {
    assertThat(call("compare-images --align in.tif --truth in.tif --border 2 -o s.csv").out())
        .contains("SSIM 1");
    assertThat(folder.resolve("s.csv")).content().startsWith("channel,slice,frame,psnr");
    assertThat(call("compare-images in.tif --truth in.tif -o t.tif").out())
        .contains("t-scores.csv");
  }

  @Test
  void pngHasTheInputsTypeAndLosesNoStack() {
    assertThat(call("enlarge in.tif --factor 1 --method nearest -o in.png").code()).isZero();
    assertThat(Pixels.of(folder.resolve("in.png"))).isEqualTo(Pixels.of(input));
    assertThat(call("simulate-frames in.tif --size 5 -o f.png").out()).contains("f-stack.tif");
    assertThat(Hyperstack.of(folder.resolve("f-stack.tif")).image().getStackSize()).isEqualTo(4);
    assertThat(call("make-psf -o psf.png").err()).contains("stretched");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "enlarg in.tif -o out.tif | 2 | Did you mean enlarge?",
        "enlarge in.tif --facter 2 -o out.tif | 2 | no option --facter. Did you mean --factor?",
        "enlarge in.tif --factor 0 -o out.tif | 2 | factor must be a number from 1",
        "enlarge in.tif --factor 1,5 -o out.tif | 2 | Write decimals with a point",
        "enlarge in.tif --factor -o out.tif | 2 | --factor has no value",
        "enlarge in.tif --factor 2 --factor=3 -o out.tif | 2 | given twice",
        "enlarge in.tif | 2 | No output",
        "enlarge -o out.tif | 2 | No input",
        "enlarge in.tif -o out.gif | 2 | End it in .tif, .ome.tif, .fits, .png or .jpg",
        "make-psf in.tif -o out.tif | 2 | takes no input",
        "deconvolve in.tif -o out.tif | 2 | psf is missing",
        "enlarge absent.tif -o out.tif | 1 | There is no file",
        "enlarge absent.tif -o no/out.tif | 1 | There is no folder",
        "enlarge in.tif -o in.tif | 1 | would replace an input",
        "deconvolve absent.tif --psf in.tif -o ./in.tif | 1 | would replace an input",
        "install | 2 | Name one folder"
      })
  void aRefusalIsOneLineAndWritesNothing(String line, int code, String message) throws IOException {
    Call call = call(line);
    assertThat(call.code()).isEqualTo(code);
    assertThat(call.err()).startsWith("acuity: ").contains(message).hasLineCount(1);
    assertThat(Call.files(folder)).containsExactly("in.tif");
  }

  @Test
  void noSideFileOrLinkReplacesAnInput() throws IOException {
    Call.image(folder.resolve("out-psf.tif"));
    assertThat(call("simulate-frames out-psf.tif -o out.tif").err()).contains("would replace");
    Files.createSymbolicLink(folder.resolve("link.tif"), input);
    assertThat(call("enlarge link.tif -o in.tif").err()).contains("would replace");
    assertThat(Call.of("enlarge", folder, "-o", input).err()).contains("would replace");
  }

  @Test
  void everyCommandHasHelpThatNamesItsOptions() {
    assertThat(Call.of().code()).isEqualTo(Main.WRONG_CALL);
    assertThat(call("--version").out()).contains(Catalog.version());
    String overview = call("--help").out();
    for (Catalog.Entry entry : Catalog.entries()) {
      Call help = call(entry.name() + " --help");
      assertThat(overview).contains("  " + entry.name() + " ");
      assertThat(help).isEqualTo(call("help " + entry.name()));
      assertThat(help.out().lines()).allMatch(line -> line.length() <= 100);
      if (entry.declaration().takesImage()) {
        entry
            .declaration()
            .options()
            .forEach(option -> assertThat(help.out()).contains("--" + option.flag()));
      }
    }
  }

  @Test
  void anUnforeseenFailureIsOneLineToo() {
    assertThat(FileJob.explain(new IllegalStateException("odd")))
        .hasLineCount(1)
        .contains("odd", "MainTest.java", "report");
    assertThat(FileJob.explain(new OutOfMemoryError())).contains("-Xmx");
  }

  @ParameterizedTest
  @CsvSource({"jars/imglib2-7.1.4.jar, jars", "plugins/jars/imglib2-8.0.0.jar, plugins/jars"})
  void theInstallerAddsOnlyWhatIsMissing(String present, String libraries) throws IOException {
    for (String name :
        List.of(
            "Acuity_.jar", "lib/ij-1.54p.jar", "lib/imglib2-8.0.0.jar", "lib/ejml-core-0.41.jar")) {
      Call.image(folder.resolve("build").resolve(name));
    }
    Path home = folder.resolve("Fiji app");
    Path jar = folder.resolve("build/Acuity_.jar");
    PrintStream silent =
        new PrintStream(OutputStream.nullOutputStream(), true, StandardCharsets.UTF_8);
    assertThatThrownBy(() -> Installer.install(jar, home, silent))
        .hasMessageContaining("'plugins'");
    Call.image(home.resolve(present));
    Files.createDirectories(home.resolve("plugins"));
    Installer.install(jar, home, silent);
    assertThat(Call.files(home))
        .containsExactlyInAnyOrder(
            present, "plugins/Acuity_.jar", libraries + "/ejml-core-0.41.jar");
  }

  @ParameterizedTest
  @CsvSource({
    "java/linux-amd64/jdk1.8.0_172/jre/release, '', false",
    "java/win64/zulu8.60.0.21-ca-fx-jdk8.0.322-win_x64/release, '', false",
    "jre/release, 1.8.0_345, false",
    "java/macosx/zulu/jre/Contents/Home/release, 11.0.2, false",
    "java/linux64/zulu21.42.19-ca-jdk21.0.7-linux_x64/release, 21.0.7, true"
  })
  void theInstallerRefusesAnOldJava(String release, String version, boolean fit)
      throws IOException {
    Path jar = Call.image(folder.resolve("build/Acuity_.jar"));
    Path home = folder.resolve("Fiji");
    Files.createDirectories(home.resolve("plugins"));
    Files.writeString(Call.image(home.resolve(release)), "JAVA_VERSION=\"" + version + "\"");
    PrintStream silent =
        new PrintStream(OutputStream.nullOutputStream(), true, StandardCharsets.UTF_8);
    if (fit) {
      Installer.install(jar, home, silent);
    } else {
      assertThatThrownBy(() -> Installer.install(jar, home, silent))
          .hasMessageContaining("Get Fiji Latest");
    }
    assertThat(Files.exists(home.resolve("plugins/Acuity_.jar"))).isEqualTo(fit);
  }
}
