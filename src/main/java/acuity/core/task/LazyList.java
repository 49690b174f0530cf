package acuity.core.task;

import java.util.AbstractList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntFunction;

/** A list that computes each element anew when it is asked for, and so holds none in memory. */
public final class LazyList<T> extends AbstractList<T> {
  private final int size;
  private final IntFunction<T> element;

  private LazyList(int size, IntFunction<T> element) {
    this.size = size;
    this.element = element;
  }

  public static <T> List<T> of(int size, IntFunction<T> element) {
    return new LazyList<>(size, element);
  }

  public static <S, T> List<T> map(List<S> source, Function<S, T> function) {
    return of(source.size(), index -> function.apply(source.get(index)));
  }

  /** At most so many elements, evenly spaced from the first to the last. */
  public static <T> List<T> spread(List<T> source, int most) {
    int count = Math.min(most, source.size());
    return of(count, i -> source.get((int) (i * (source.size() - 1L) / Math.max(1, count - 1))));
  }

  @Override
  public T get(int index) {
    Parallel.checkCancelled();
    return element.apply(Objects.checkIndex(index, size));
  }

  @Override
  public int size() {
    return size;
  }
}
