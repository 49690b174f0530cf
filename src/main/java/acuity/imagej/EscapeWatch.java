package acuity.imagej;

import acuity.command.spec.AcuityCommand;
import acuity.command.spec.Outcome;
import ij.IJ;

/** Runs a command on the calling thread, with ImageJ's progress bar, until Esc is pressed. */
final class EscapeWatch {
  private static final int POLL_MILLISECONDS = 50;

  private final Thread worker = Thread.currentThread();
  private boolean running = true;

  private EscapeWatch() {}

  static Outcome perform(AcuityCommand command, String title) {
    IJ.resetEscape();
    IJ.showStatus(title + "... (Esc cancels)");
    EscapeWatch watch = new EscapeWatch();
    Thread watcher = new Thread(watch::watch, "Acuity escape watch");
    watcher.setDaemon(true);
    watcher.start();
    try {
      return command.perform(IJ::showProgress);
    } finally {
      watch.stop();
      Thread.interrupted();
      IJ.showProgress(1.0);
      IJ.showStatus("");
    }
  }

  private synchronized void watch() {
    try {
      while (running && !IJ.escapePressed()) {
        wait(POLL_MILLISECONDS);
      }
      if (running) {
        worker.interrupt();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private synchronized void stop() {
    running = false;
    notifyAll();
  }
}
