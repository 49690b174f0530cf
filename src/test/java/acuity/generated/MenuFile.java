package acuity.generated;

import acuity.command.spec.Catalog;
import acuity.command.spec.Declaration;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The text of {@code plugins.config}, derived from the command classes. */
final class MenuFile {
  private static final String ROOT = "acuity.command";

  private static final List<String> TASKS =
      List.of(
          "deblur",
          "super-resolve",
          "deconvolve",
          "deconvolve-microscope",
          "register",
          "identify-blur",
          "enlarge",
          "denoise");

  /** The submenu of each package under the root, in menu order. */
  private static final List<Map.Entry<String, String>> SUBMENUS =
      List.of(
          Map.entry("", ""),
          Map.entry(".deblur", ">Deblurring"),
          Map.entry(".superres", ">Super-Resolution"),
          Map.entry(".register", ">Registration"),
          Map.entry(".identify", ">Blur Identification"),
          Map.entry(".enlarge", ">Enlargement"),
          Map.entry(".document", ">Documents"),
          Map.entry(".fusion", ">Periodic Motion and MRI"),
          Map.entry(".tools", ">Tools"));

  /** What exists only inside ImageJ. */
  private static final String EXTRAS =
      """
      Plugins>Acuity>Tools, "Compare Before and After", acuity.start.Gate("CompareView")
      Plugins>Acuity>Tools, "Open SER or FITS...", acuity.start.Gate("OpenFile")
      Plugins>Acuity>Open Sample, "Shaken Frames to Deblur", acuity.start.Gate("OpenSample shaken.tif")
      Plugins>Acuity>Open Sample, "Coarse Frames to Super-Resolve", acuity.start.Gate("OpenSample undersampled.tif")
      Plugins>Acuity>Open Sample, "Image and PSF to Deconvolve", acuity.start.Gate("OpenSample known-psf.tif blurred.tif")
      Plugins>Acuity>Open Sample, "Drifting Frames to Register", acuity.start.Gate("OpenSample drifting.tif")
      Plugins>Acuity>Open Sample, "Motion Blur to Identify", acuity.start.Gate("OpenSample motion.tif")
      Plugins>Acuity>Open Sample, "Small Image to Enlarge", acuity.start.Gate("OpenSample small.tif")
      Plugins>Acuity>Open Sample, "Noisy Image to Denoise", acuity.start.Gate("OpenSample noisy.tif")
      """;

  private MenuFile() {}

  static String text() throws IOException {
    StringBuilder text =
        new StringBuilder("# Generated from the commands by bin/generate. Do not edit.\n");
    for (Map.Entry<String, String> submenu : SUBMENUS) {
      for (Declaration command : commandsIn(ROOT + submenu.getKey())) {
        text.append(
            "Plugins>Acuity%s, \"%s\", acuity.start.Gate(\"Bridge %s\")\n"
                .formatted(submenu.getValue(), command.label(), command.type().getName()));
      }
    }
    text.append(EXTRAS);
    return text.toString();
  }

  private static List<Declaration> commandsIn(String packageName) throws IOException {
    Path folder = Path.of("src/main/java", packageName.replace('.', '/'));
    List<Declaration> commands = new ArrayList<>();
    if (Files.isDirectory(folder)) {
      try (Stream<Path> files = Files.list(folder)) {
        for (Path file : files.filter(Files::isRegularFile).toList()) {
          if (Files.readString(file).contains("\n@Plugin(")) {
            String name = file.getFileName().toString().replace(".java", "");
            commands.add(Catalog.ofClass(packageName + "." + name));
          }
        }
      }
    }
    commands.sort(
        Comparator.comparingInt((Declaration command) -> TASKS.indexOf(command.name()))
            .thenComparing(Declaration::label));
    return commands;
  }
}
