package acuity.cli;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Finds what a mistyped word was meant to be. */
final class Spelling {
  private static final int MOST_EDITS = 2;

  private Spelling() {}

  /** A sentence that offers the nearest known word, or nothing if none is near. */
  static String suggestion(String word, List<String> known, String prefix) {
    return known.stream()
        .filter(candidate -> edits(word, candidate) <= MOST_EDITS)
        .min(Comparator.comparingInt(candidate -> edits(word, candidate)))
        .map(nearest -> " Did you mean " + prefix + nearest + "?")
        .orElse("");
  }

  /** Levenshtein's distance. */
  private static int edits(String a, String b) {
    int[] previous = IntStream.rangeClosed(0, b.length()).toArray();
    for (int i = 0; i < a.length(); i++) {
      int[] row = new int[previous.length];
      row[0] = i + 1;
      for (int j = 0; j < b.length(); j++) {
        int replaced = previous[j] + (a.charAt(i) == b.charAt(j) ? 0 : 1);
        row[j + 1] = Math.min(replaced, 1 + Math.min(row[j], previous[j + 1]));
      }
      previous = row;
    }
    return previous[b.length()];
  }
}
