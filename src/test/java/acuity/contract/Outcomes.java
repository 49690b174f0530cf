package acuity.contract;

import static org.assertj.core.api.Assertions.assertThat;

import acuity.command.data.Hyperstack;
import acuity.command.spec.Outcome;
import acuity.io.table.CsvWriter;
import acuity.testing.Pixels;
import ij.ImagePlus;
import ij.measure.ResultsTable;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/** Judges what commands produce. */
final class Outcomes {
  private Outcomes() {}

  /** Every pixel, table, message and recorded setting, as lines of text. */
  static List<String> transcript(Outcome outcome) {
    List<String> lines = new ArrayList<>();
    outcome.messages().forEach(message -> lines.add(message.toString()));
    outcome.tables().forEach((name, table) -> lines.addAll(csv(table).lines().toList()));
    outcome
        .images()
        .forEach(
            (name, image) -> lines.add(name + " " + fingerprint(image) + image.getInfoProperty()));
    return lines;
  }

  static String fingerprint(ImagePlus image) {
    return Arrays.toString(image.getDimensions())
        + " pixels #"
        + Arrays.hashCode(Pixels.of(image))
        + " ";
  }

  static String csv(ResultsTable table) {
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    try {
      CsvWriter.write(table, text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString(StandardCharsets.UTF_8);
  }

  /** No NaN and no black image, and intensities near those of the input. */
  static void assertSound(Subject subject, Outcome outcome, ImagePlus input) {
    assertThat(outcome.images().size() + outcome.tables().size()).as("results").isPositive();
    outcome
        .images()
        .forEach(
            (name, image) ->
                assertThat(Arrays.stream(Pixels.of(image)).filter(Double::isNaN).count())
                    .as("NaN or infinite pixels in " + name)
                    .isZero());
    outcome
        .messages()
        .forEach(
            message -> assertThat(message.text()).doesNotContainPattern("\\bNaN (px|pixels|%|dB)"));
    ImagePlus main = outcome.images().get(Outcome.MAIN);
    DoubleSummaryStatistics given =
        Arrays.stream(Pixels.of(input)).filter(Double::isFinite).summaryStatistics();
    if (main == null || given.getCount() == 0) {
      return;
    }
    DoubleSummaryStatistics made = Arrays.stream(Pixels.of(main)).summaryStatistics();
    double range = given.getMax() - given.getMin();
    if (!subject.givesIntensities()) {
      assertThat(range == 0 || made.getMax() > 0).as("not black").isTrue();
      return;
    }
    double rounding = 1e-4 * Math.abs(given.getAverage()) + (range == 0 ? 1e-3 : 0);
    // A command that leaves out a blank frame has the mean of the first frame, not that of all.
    double first =
        Arrays.stream(Hyperstack.of(input).plane(0, 0, 0).toArray())
            .filter(Double::isFinite)
            .average()
            .orElse(given.getAverage());
    double slack = 0.15 * range + rounding;
    assertThat(made.getAverage())
        .as("mean")
        .isBetween(
            Math.min(first, given.getAverage()) - slack,
            Math.max(first, given.getAverage()) + slack);
    // A linear filter rings at an edge that was never blurred, so these bounds catch only a
    // blow-up.
    assertThat(made.getMin())
        .as("least value")
        .isGreaterThan(given.getMin() - 3 * range - rounding);
    assertThat(made.getMax())
        .as("greatest value")
        .isLessThan(given.getMax() + 3 * range + rounding);
    assertThat(made.getMax() - made.getMin()).as("contrast").isGreaterThanOrEqualTo(0.2 * range);
  }

  /** The RMS difference, as a share of the range of the expected values. */
  static double distance(double[] actual, double[] expected) {
    assertThat(actual.length).as("number of pixels").isEqualTo(expected.length);
    DoubleSummaryStatistics values = Arrays.stream(expected).summaryStatistics();
    double range = Math.max(values.getMax() - values.getMin(), Math.abs(values.getMax()) * 1e-3);
    double squares =
        IntStream.range(0, actual.length)
            .mapToDouble(i -> Math.pow(actual[i] - expected[i], 2))
            .sum();
    return squares == 0 ? 0 : Math.sqrt(squares / actual.length) / range;
  }
}
