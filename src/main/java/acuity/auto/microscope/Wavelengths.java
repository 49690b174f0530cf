package acuity.auto.microscope;

import acuity.auto.job.Key;
import acuity.core.task.BadInputException;
import acuity.core.text.Numbers;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One wavelength for all channels or one for each, in nanometres. */
public record Wavelengths(List<Double> nanometres) {
  private static final double SHORTEST = 180;
  private static final double LONGEST = 2000;
  private static final String ALLOWED =
      "numbers from 180 to 2000 with commas between them, or auto";

  /** The value of an option, which is null for no wavelength. */
  public static @Nullable Wavelengths of(Key<Wavelengths> key, double... nanometres) {
    Wavelengths given = new Wavelengths(Arrays.stream(nanometres).boxed().toList());
    if (!Arrays.stream(nanometres).allMatch(one -> one >= SHORTEST && one <= LONGEST)) {
      throw Key.refusal(key.name(), ALLOWED, given.toString(), "");
    }
    return nanometres.length == 0 ? null : given;
  }

  /** The numbers in the text of an option; none for {@code auto}. */
  public static double[] parse(Key<Wavelengths> key, String text) {
    if (text.isBlank() || text.strip().equalsIgnoreCase("auto")) {
      return new double[0];
    }
    return Arrays.stream(text.strip().split("\\s*,\\s*|\\s+", -1))
        .mapToDouble(
            word ->
                Numbers.parse(word).orElseThrow(() -> Key.refusal(key.name(), ALLOWED, text, "")))
        .toArray();
  }

  /** That of one of so many channels. */
  double of(int channel, int channels) {
    if (nanometres.size() != 1 && nanometres.size() != channels) {
      throw new BadInputException(
          "The wavelengths %s do not match the image's %s. Give one, or one for each channel."
              .formatted(this, channels == 1 ? "one channel" : channels + " channels"));
    }
    return nanometres.get(nanometres.size() == 1 ? 0 : channel);
  }

  @Override
  public String toString() {
    return nanometres.stream().map(Numbers::exact).collect(Collectors.joining(","));
  }
}
