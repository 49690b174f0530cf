package acuity.auto.register;

import acuity.auto.job.Journal;
import acuity.model.motion.FrameMotion;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Says which frames were registered badly or not at all. */
record RegisterVerdict(List<FrameMotion> motions) {
  static final double LOW_CONFIDENCE = 0.5;
  private static final int MOST_LISTED = 10;

  void explain(String remedy, Journal journal) {
    String failed = list(move -> !move.registered());
    if (!failed.isEmpty()) {
      journal.warn(
          "Not registered: " + failed + ". Such a frame is moved like its neighbour. " + remedy);
    }
    String weak = list(move -> move.registered() && move.confidence() < LOW_CONFIDENCE);
    if (!weak.isEmpty()) {
      journal.warn("Low confidence: " + weak + ". Check the result. " + remedy);
    }
  }

  private String list(Predicate<FrameMotion> test) {
    List<String> numbers =
        IntStream.range(0, motions.size())
            .filter(index -> test.test(motions.get(index)))
            .mapToObj(index -> Integer.toString(index + 1))
            .toList();
    if (numbers.size() > MOST_LISTED) {
      return numbers.size() + " frames, from frame " + numbers.get(0) + " on";
    }
    String noun = numbers.size() == 1 ? "frame " : "frames ";
    return numbers.isEmpty() ? "" : noun + String.join(", ", numbers);
  }
}
