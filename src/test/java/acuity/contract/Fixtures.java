package acuity.contract;

import acuity.command.data.Tables;
import acuity.command.spec.Declaration;
import acuity.command.spec.MultiFrameCommand;
import acuity.command.spec.Option;
import acuity.core.image.Raster;
import acuity.testing.Commands;
import ij.ImagePlus;
import ij.measure.ResultsTable;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** What single commands need beyond an image, and the parts of the contract that cannot apply. */
final class Fixtures {
  /** Asymmetric and off centre, so that a flip or a shift shows. */
  static final Raster PSF =
      Raster.of(
          new float[] {0, 0.05f, 0},
          new float[] {0.05f, 0.4f, 0.25f},
          new float[] {0, 0.1f, 0.15f});

  /** The main result is a PSF, a mask or a map rather than intensities on the input's area. */
  private static final Set<String> UNITLESS = Set.of("identify-blur", "measure-psf");

  private Fixtures() {}

  /** Options by their keys. Required ones are made to suit the input. */
  static Map<String, Object> options(Declaration declaration, ImagePlus input) {
    Map<String, Object> options = new LinkedHashMap<>();
    switch (declaration.name()) {
      case "compare-images" -> options.put("truth", input.duplicate());
      case "deblur-gyroscope" -> options.put("log", gyroscopeLog());
      case "deconvolve-microscope" -> {
        // A widefield trades light with what lies outside a thin stack, which changes its mean.
        options.putAll(Map.of("microscope", "confocal", "pixel_size", 150));
        options.putAll(Map.of("na", 1.2, "wavelength", "520", "immersion_index", 1.33));
      }
      case "simulate-frames" -> options.put("size", 3);
      case "deblur-alternating",
          "deblur-fast-multiframe",
          "deblur-shift-tolerant",
          "deblur-space-variant",
          "deblur-retina" ->
          options.put("psf_size", 5);
      case "super-resolve-null-space", "super-resolve-polyphase", "super-resolve-joint-blur" ->
          options.put("iterations", 1);
      case "deblur-recursive", "super-resolve-recursive" -> options.put("passes", 2);
      case "register-fused" -> options.put("fineness", 2);
      case "resolve-cycle" -> options.put("period", 2.5);
      case "enlarge-text" -> options.putAll(Map.of("factor", 2, "blur", 0.5));
      default -> {}
    }
    for (Option option : declaration.options()) {
      if (option.isRequired() && option.key().equals("psf")) {
        options.putIfAbsent("psf", Commands.stack(PSF));
      }
    }
    return options;
  }

  /** A steady turn, logged for longer than any of the inputs takes. */
  private static ResultsTable gyroscopeLog() {
    ResultsTable log = Tables.withColumns("time", "x", "y", "z");
    IntStream.range(0, 80).forEach(row -> Tables.addRow(log, 0.05 * row, 0, 0.5, 0));
    return log;
  }

  static int frameCount(Declaration declaration) {
    if (Set.of("deblur-retina", "measure-resolution").contains(declaration.name())) {
      return 2;
    }
    return MultiFrameCommand.class.isAssignableFrom(declaration.type()) ? 5 : 1;
  }

  static boolean givesIntensities(Declaration declaration) {
    return !UNITLESS.contains(declaration.name())
        && !declaration.type().getPackageName().endsWith(".identify");
  }

  static Inputs.Scene scene(Declaration declaration) {
    return declaration.name().equals("measure-psf") ? Inputs.Scene.BEADS : Inputs.Scene.LEAVES;
  }

  /** Its input is a PSF, whose zero means no light, so an offset makes it another PSF. */
  static boolean hasTrueZero(Declaration declaration) {
    return declaration.name().equals("fit-soft-psf");
  }

  /** It makes frames of its own, which take the place of the input's. */
  static boolean addsFrames(Declaration declaration) {
    return Set.of("simulate-frames", "resolve-cycle").contains(declaration.name());
  }
}
