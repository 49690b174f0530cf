package acuity.model.motion;

import acuity.core.task.LazyList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Which frames form a template, and which are only fitted to it.
 *
 * @param members the reference first
 */
record Roster(List<Integer> members, List<Integer> rest) {
  /** Takes the reference and some of the other frames, from all over the recording. */
  static Roster of(int reference, List<Integer> others, int mostMembers) {
    List<Integer> members =
        Stream.concat(Stream.of(reference), spread(others, mostMembers - 1).stream()).toList();
    return new Roster(members, others.stream().filter(k -> !members.contains(k)).toList());
  }

  /** At most so many items, evenly spread from the first to the last. The list is lazy. */
  static <T> List<T> spread(List<T> items, int most) {
    return items.size() <= most
        ? items
        : LazyList.of(most, i -> items.get((int) ((items.size() - 1L) * i / (most - 1))));
  }
}
