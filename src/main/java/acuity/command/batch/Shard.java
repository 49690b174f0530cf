package acuity.command.batch;

import acuity.core.task.BadInputException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** One of several equal shares of a batch, counted from 1. */
public record Shard(int index, int count) {
  private static final Pattern FORM = Pattern.compile("(\\d{1,9})/(\\d{1,9})");

  public static Shard parse(String text) {
    Matcher match = FORM.matcher(text.strip());
    if (match.matches()) {
      Shard shard = new Shard(Integer.parseInt(match.group(1)), Integer.parseInt(match.group(2)));
      if (shard.index >= 1 && shard.index <= shard.count) {
        return shard;
      }
    }
    throw new BadInputException(
        "The option shard must be i/n with i from 1 to n, such as 2/8, not '" + text + "'.");
  }

  /** Every n-th item, so that a run of large files is shared too. */
  <T> List<T> of(List<T> items) {
    return IntStream.range(0, items.size())
        .filter(i -> i % count == index - 1)
        .mapToObj(items::get)
        .toList();
  }

  String summaryName() {
    return count == 1 ? "summary.csv" : "summary-" + index + "-of-" + count + ".csv";
  }
}
