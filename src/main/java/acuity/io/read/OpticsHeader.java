package acuity.io.read;

import acuity.core.text.Numbers;
import ij.ImagePlus;
import ij.io.FileInfo;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a file says about its microscope. It is kept in the info text, as lines such as {@code
 * LensNA = 1.4} with OME's names, so that it survives cropping and saving.
 */
public record OpticsHeader(String text) {
  private static final Pattern LINE =
      Pattern.compile(
          "(?m)^(LensNA|Immersion|RefractiveIndex|AcquisitionMode|E\\w+Wavelength)(?: #\\d+)? = (.+)$");

  /** The header in an image's info text, or else in the OME-XML that Bio-Formats leaves with it. */
  public static OpticsHeader of(ImagePlus image) {
    String info = Objects.requireNonNullElse(image.getInfoProperty(), "");
    OpticsHeader own = new OpticsHeader(info);
    return own.aperture() != null ? own : new OpticsHeader(joined(info, declared(image)));
  }

  /** The lines for the OME-XML that came with an image, if all series of its size agree. */
  private static String declared(ImagePlus image) {
    FileInfo file = image.getOriginalFileInfo();
    if (file == null || file.description == null) {
      return "";
    }
    try {
      List<String> candidates =
          OmeXml.parse(file.description).stream()
              .flatMap(header -> header.images().stream())
              .filter(series -> series.summary(1).width() == image.getWidth())
              .map(series -> OmeOptics.lines(series.pixels(), List.of()))
              .distinct()
              .toList();
      return candidates.size() == 1 ? candidates.get(0) : "";
    } catch (IOException e) {
      return "";
    }
  }

  /** An info text with the lines that it does not have yet. */
  static String joined(String info, String lines) {
    return info.contains(lines.strip())
        ? info
        : (info.stripTrailing() + "\n" + lines).stripLeading();
  }

  /** The header without the rest of the info text. */
  public String lines() {
    return LINE.matcher(text).results().map(MatchResult::group).collect(Collectors.joining("\n"));
  }

  public @Nullable Double aperture() {
    return sole(numbers("LensNA"));
  }

  /** The recorded index, or the usual one of the recorded medium. */
  public @Nullable Double immersionIndex() {
    Double index = sole(numbers("RefractiveIndex"));
    return index != null
        ? index
        : sole(words("Immersion").stream().flatMap(OpticsHeader::usualIndex).toList());
  }

  private static Stream<Double> usualIndex(String medium) {
    return switch (medium) {
      case "air" -> Stream.of(1.0);
      case "water", "waterdipping" -> Stream.of(1.333);
      case "glycerol" -> Stream.of(1.47);
      case "oil" -> Stream.of(1.518);
      default -> Stream.empty();
    };
  }

  /** The wavelength of each channel in nanometres; none unless there is one for each. */
  public List<Double> emissions(int channels) {
    return forEach(numbers("EmissionWavelength"), channels);
  }

  public List<Double> excitations(int channels) {
    return forEach(numbers("ExcitationWavelength"), channels);
  }

  /** {@code widefield} or {@code confocal}, if all channels were recorded that way. */
  public @Nullable String microscope() {
    String mode =
        sole(
            words("AcquisitionMode").stream()
                .map(word -> word.contains("confocal") ? "confocal" : word)
                .toList());
    return "widefield".equals(mode) || "confocal".equals(mode) ? mode : null;
  }

  private static List<Double> forEach(List<Double> values, int channels) {
    return values.size() == channels ? values : List.of();
  }

  private static <T> @Nullable T sole(List<T> values) {
    return values.stream().distinct().count() == 1 ? values.get(0) : null;
  }

  private List<Double> numbers(String name) {
    return words(name).stream()
        .flatMap(word -> Numbers.parse(word).stream().boxed())
        .filter(number -> number > 0)
        .toList();
  }

  private List<String> words(String name) {
    return LINE.matcher(text)
        .results()
        .filter(line -> line.group(1).equals(name))
        .map(line -> line.group(2).strip().toLowerCase(Locale.ROOT))
        .toList();
  }
}
