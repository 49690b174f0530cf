package acuity.core.task;

/** How much heap a job may plan to use, and the refusal of one that cannot fit. */
public final class Memory {
  private static final double MEGABYTE = 1 << 20;

  /** The collector needs room to work. */
  private static final double USABLE_SHARE = 0.85;

  private static final String REMEDY =
      " Crop the image, or give Java more memory: Edit > Options > Memory & Threads, or"
          + " ACUITY_JAVA_OPTIONS=-Xmx8g for bin/acuity.";

  private Memory() {}

  /** The whole heap that jobs may plan with, in bytes. It does not vary from run to run. */
  public static double limit() {
    return USABLE_SHARE * Runtime.getRuntime().maxMemory();
  }

  /** Refuses a job whose estimated need, in bytes, exceeds the limit. */
  public static void require(double bytes) {
    if (bytes > limit()) {
      throw new BadInputException(
          "This job needs about "
              + Math.round(bytes / USABLE_SHARE / MEGABYTE)
              + " MB of memory, but Java has "
              + heapMegabytes()
              + " MB."
              + REMEDY);
    }
  }

  /** The refusal for a job that ran out of memory in spite of its estimate. */
  public static BadInputException exhausted(OutOfMemoryError cause) {
    return new BadInputException(
        "This job needs more than Java's " + heapMegabytes() + " MB of memory." + REMEDY, cause);
  }

  private static long heapMegabytes() {
    return Math.round(Runtime.getRuntime().maxMemory() / MEGABYTE);
  }
}
