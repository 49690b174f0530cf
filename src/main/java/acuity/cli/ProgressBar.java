package acuity.cli;

import acuity.core.task.Progress;
import java.io.PrintStream;

/** A bar on one line of a terminal, erased when the job ends. */
final class ProgressBar implements Progress, AutoCloseable {
  private static final int WIDTH = 40;

  private final PrintStream terminal;
  private final boolean visible;
  private int percent = -1;

  ProgressBar(PrintStream terminal, boolean visible) {
    this.terminal = terminal;
    this.visible = visible;
  }

  @Override
  public synchronized void show(double fraction) {
    int reached = (int) (100 * Math.min(1, fraction));
    if (visible && reached > percent) {
      percent = reached;
      int filled = WIDTH * percent / 100;
      terminal.print(
          "\r[" + "#".repeat(filled) + " ".repeat(WIDTH - filled) + "] " + percent + "%");
      terminal.flush();
    }
  }

  /** Frees the line for other text. The next report draws the bar again. */
  synchronized void erase() {
    if (percent >= 0) {
      terminal.print("\r" + " ".repeat(WIDTH + 7) + "\r");
      percent = -1;
    }
  }

  @Override
  public void close() {
    erase();
  }
}
