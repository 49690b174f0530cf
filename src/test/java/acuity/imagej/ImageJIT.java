package acuity.imagej;

import static org.assertj.core.api.Assertions.assertThat;

import acuity.command.data.Hyperstack;
import acuity.core.image.Raster;
import acuity.testing.Programs;
import acuity.testing.Rasters;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The release zip, unpacked into a clean ImageJ, under Xvfb and a German locale. */
class ImageJIT {
  @TempDir static Path home;

  @BeforeAll
  static void install() throws IOException, InterruptedException {
    String zip = Programs.run(home, "bin/release").strip();
    Path jar = Path.of(System.getProperty("java.home"), "bin", "jar");
    Programs.run(
        home,
        "sh",
        "-c",
        "cd \"$0\" && \"$1\" xf \"$2\"",
        home,
        jar,
        Path.of(zip).toAbsolutePath());
  }

  private static Raster read(String name) {
    return Hyperstack.of(home.resolve(name)).plane(0, 0, 0);
  }

  @Test
  void everyExampleMacroLeavesItsResultActive() throws IOException, InterruptedException {
    StringBuilder code = new StringBuilder();
    try (Stream<Path> macros = Files.list(home.resolve("macros/Acuity"))) {
      for (Path macro : macros.filter(file -> file.toString().endsWith(".ijm")).toList()) {
        code.append(
            "runMacro('%s'); saveAs('tiff', '%s.tif'); close('*');\n"
                .formatted(
                    macro.toAbsolutePath(),
                    home.resolve(macro.getFileName().toString().replace(".ijm", ""))));
      }
    }
    assertThat(Programs.macro(home, code.toString()))
        .contains(
            "Frame 3 has the weight 0.3", "now 0.1 wide", "turned by 7.5", "motion of 13 pixels");
    Raster truth = Hyperstack.of("test-images/sharp.tif").plane(0, 0, 0);
    for (String name :
        List.of("deblur", "super-resolve", "deconvolve", "identify-blur", "enlarge", "denoise")) {
      assertThat(Rasters.alignedPsnr(read(name + ".tif"), truth, 12)).as(name).isGreaterThan(27);
    }
  }

  @Test
  void aRecordedDialogReplaysToThePixelsOfTheCommandLine()
      throws IOException, InterruptedException {
    Path recording = home.resolve("recorded.ijm");
    assertThat(Programs.imageJ(home, ScriptedUser.class.getName(), recording))
        .contains(
            "previewed", "help: true", "still open: true", "magnified: true", "cancelled: true");
    String line =
        Files.readAllLines(recording).stream()
            .filter(one -> one.contains("Blind Deblur"))
            .collect(Collectors.joining());
    assertThat(line)
        .isEqualTo(
            "run(\"Blind Deblur...\", \"psf_size=27 grid=1 quality=normal smoothing=1 keep=100\");");
    Programs.macro(
        home,
        "run('Shaken Frames to Deblur');\n%s\nsaveAs('tiff', '%s');"
            .formatted(line, home.resolve("replayed.tif")));
    Programs.run(
        home,
        "bin/acuity",
        "deblur",
        "test-images/shaken.tif",
        "--psf-size",
        27,
        "-o",
        home.resolve("line.tif"));
    assertThat(Rasters.largestDifference(read("replayed.tif"), read("line.tif"))).isZero();
  }

  @Test
  void aFailedRunThrowsInAScriptWithoutAWindow() throws IOException, InterruptedException {
    assertThat(Programs.imageJ(home, FailingScript.class.getName()))
        .contains("factor=99 threw", "nearest returned, batch false");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Enlarge Image...       | facter=2     | no option 'facter'",
        "Enlarge Image...       | factor=1,5   | with a point",
        "Deconvolve with PSF... | psf=mistyped | neither an open window nor a file"
      })
  void badInputStopsAMacroWithoutADialog(String label, String options, String message)
      throws IOException, InterruptedException {
    String code =
        "run('Small Image to Enlarge'); run('%s', '%s'); print('went on');"
            .formatted(label, options);
    assertThat(Programs.macro(home, code)).contains(message).doesNotContain("went on", "\tat ");
  }
}
