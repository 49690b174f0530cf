package acuity.auto.job;

import acuity.core.task.BadInputException;
import acuity.core.text.Choices;
import acuity.core.text.Names;
import acuity.core.text.Numbers;
import acuity.model.Quality;
import acuity.model.response.Response;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One option of a task, with its default and its limits.
 *
 * @param name the Java name, as of the command's field
 * @param initial null if the option is automatic unless it is set
 * @param noun what a refusal calls a number of this option
 */
public record Key<T>(
    String name, Class<T> type, @Nullable T initial, String noun, double min, double max) {
  public static final String WHOLE = "a whole number";
  public static final String NUMBER = "a number";
  public static final String PERCENTAGE = "a percentage";

  public static final Key<Boolean> EVIDENCE = flag("evidence", false);
  public static final Key<Double> KEEP =
      new Key<>("keep", Double.class, 100.0, PERCENTAGE, 0.1, 100);
  public static final Key<Quality> QUALITY = choice("quality", Quality.NORMAL);
  public static final Key<Double> SMOOTHING = number("smoothing", 1.0, 0.001, 1000);
  public static final Key<Double> NOISE = number("noise", null, 0, Double.POSITIVE_INFINITY);
  public static final Key<Integer> GRID = whole("grid", 1, 1, 16);
  public static final Key<Response.Curve> RESPONSE = optional("response", Response.Curve.class);
  public static final Key<Sheet> MOTION = optional("motionTable", Sheet.class);

  public static Key<Integer> whole(String name, @Nullable Integer initial, double min, double max) {
    return new Key<>(name, Integer.class, initial, WHOLE, min, max);
  }

  public static Key<Double> number(String name, @Nullable Double initial, double min, double max) {
    return new Key<>(name, Double.class, initial, NUMBER, min, max);
  }

  public static Key<Boolean> flag(String name, boolean initial) {
    return new Key<>(name, Boolean.class, initial, "", 0, 0);
  }

  public static <E extends Enum<E>> Key<E> choice(String name, E initial) {
    return new Key<>(name, initial.getDeclaringClass(), initial, "", 0, 0);
  }

  /** A choice that may be left automatic, or a table that may be left out. */
  public static <T> Key<T> optional(String name, Class<T> type) {
    return new Key<>(name, type, null, "", 0, 0);
  }

  /** The value as this option takes it, or a refusal. A choice is matched by its name. */
  public @Nullable T accept(@Nullable Object value) {
    if (value == null && initial == null) {
      return null;
    }
    if (type.isEnum()) {
      List<String> words = new ArrayList<>(initial == null ? List.of("auto") : List.of());
      String word = value instanceof Enum<?> choice ? Choices.word(choice) : "null";
      for (T choice : type.getEnumConstants()) {
        words.add(Choices.word((Enum<?>) choice));
        if (words.get(words.size() - 1).equals(word)) {
          return choice;
        }
      }
      if (!words.contains(word)) {
        throw refusal(name, "one of " + String.join(", ", words), word, "");
      }
      return null;
    }
    if (value instanceof Number number) {
      double given = number.doubleValue();
      if (!(Double.isFinite(given) && given >= min && given <= max)) {
        throw refusal(name, range(noun, min, max, initial == null), Numbers.exact(given), "");
      }
    }
    return type.cast(value);
  }

  /** Limits in words, such as "a number from 1 to 8". Infinite ones are left out. */
  public static String range(String noun, double min, double max, boolean auto) {
    String from = Double.isFinite(min) ? " from " + plain(min) : "";
    String to = Double.isFinite(max) ? (from.isEmpty() ? " up to " : " to ") + plain(max) : "";
    return noun + from + to + (auto ? ", or auto" : "");
  }

  private static String plain(double limit) {
    return limit == Math.rint(limit)
        ? Numbers.exact(limit)
        : BigDecimal.valueOf(limit).stripTrailingZeros().toString().replace('E', 'e');
  }

  /** The refusal of a value, in the same words at every door. */
  public static BadInputException refusal(String name, String allowed, String given, String hint) {
    return new BadInputException(
        "The option "
            + Names.hyphenated(name)
            + " must be "
            + allowed
            + ", not '"
            + given
            + "'."
            + hint);
  }
}
