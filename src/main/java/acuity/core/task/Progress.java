package acuity.core.task;

/** Receives how much of a job is done. Reporting is also a point at which the job can stop. */
@FunctionalInterface
public interface Progress {
  Progress NONE = fraction -> {};

  /** Shows a fraction from 0 to 1. Methods call {@link #report} instead. */
  void show(double fraction);

  /** Reports a fraction from 0 to 1, or throws if the job was cancelled. */
  default void report(double fraction) {
    Parallel.checkCancelled();
    show(fraction);
  }

  /** The progress of a stage that fills this one from {@code from} to {@code to}. */
  default Progress part(double from, double to) {
    return fraction -> show(from + (to - from) * fraction);
  }

  /** The progress of one of {@code count} equal stages. */
  default Progress step(int index, int count) {
    return part((double) index / count, (index + 1.0) / count);
  }
}
