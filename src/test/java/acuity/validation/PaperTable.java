package acuity.validation;

import acuity.command.data.Hyperstack;
import acuity.core.image.Raster;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;

/** One published table or figure, rerun. Implementations are found by {@link Validate}. */
public interface PaperTable {
  /**
   * A Markdown section that starts with a {@code ##} heading: the protocol, any substituted data,
   * and the published figures beside the measured ones.
   *
   * @param data the folder of evaluation data
   */
  String run(Path data);

  /** The first plane of an image file, as the mean of its channels. */
  static Raster grey(Path file) {
    return Hyperstack.of(file).picture(0, 0).grey();
  }

  /** A table row. Fractional numbers get two decimals. */
  static String row(Object... cells) {
    return Arrays.stream(cells)
        .map(c -> c instanceof Double d ? String.format(Locale.ROOT, "%.2f", d) : c.toString())
        .collect(Collectors.joining(" | ", "| ", " |\n"));
  }

  static String header(String... titles) {
    return row((Object[]) titles) + "|---".repeat(titles.length) + "|\n";
  }
}
