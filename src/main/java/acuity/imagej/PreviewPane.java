package acuity.imagej;

import acuity.command.spec.Declaration;
import acuity.command.spec.Option;
import acuity.core.task.BadInputException;
import ij.ImagePlus;
import ij.gui.Roi;
import ij.gui.RoiListener;
import java.awt.BorderLayout;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import javax.swing.BorderFactory;
import javax.swing.JCheckBox;
import javax.swing.JComponent;
import javax.swing.JPanel;
import javax.swing.JScrollPane;
import javax.swing.JTextArea;
import javax.swing.SwingUtilities;
import javax.swing.Timer;
import org.jspecify.annotations.Nullable;

/** Shows what a command would make of the selection. It computes on a thread of its own. */
final class PreviewPane {
  /** Typing a number should not start a run for each digit. */
  private static final int PAUSE_MILLISECONDS = 400;

  private static final int SIDE = 384;

  private final Declaration declaration;
  private final ImagePlus image;
  private final Supplier<Map<Option, String>> settings;
  private final JPanel panel = new JPanel(new BorderLayout(0, 4));
  private final JCheckBox enabled =
      new JCheckBox("Preview (on the selection, or a detailed area)", true);
  private final SplitView view = new SplitView(SIDE, SIDE);
  private final JTextArea findings = CommandDialog.paragraph("", 1);
  private final Timer pause = new Timer(PAUSE_MILLISECONDS, event -> start());
  private final RoiListener selectionWatch = (changed, event) -> selectionChanged(changed);
  private @Nullable Thread worker;

  PreviewPane(Declaration declaration, ImagePlus image, Supplier<Map<Option, String>> settings) {
    this.declaration = declaration;
    this.image = image;
    this.settings = settings;
    pause.setRepeats(false);
    enabled.addActionListener(event -> refresh());
    findings.setRows(5);
    JScrollPane text = new JScrollPane(findings);
    text.setBorder(BorderFactory.createEmptyBorder());
    panel.add(enabled, BorderLayout.NORTH);
    panel.add(view, BorderLayout.CENTER);
    panel.add(text, BorderLayout.SOUTH);
    Roi.addRoiListener(selectionWatch);
  }

  JComponent component() {
    return panel;
  }

  private void selectionChanged(@Nullable ImagePlus changed) {
    if (changed != null && changed.getID() == image.getID()) {
      SwingUtilities.invokeLater(this::refresh);
    }
  }

  /** Drops any running preview, and starts another after a pause. */
  void refresh() {
    stop();
    if (enabled.isSelected() && panel.isDisplayable()) {
      pause.restart();
    } else {
      findings.setText("");
    }
  }

  void close() {
    stop();
    Roi.removeRoiListener(selectionWatch);
  }

  private void stop() {
    pause.stop();
    if (worker != null) {
      worker.interrupt();
      worker = null;
    }
  }

  private void start() {
    findings.setText("Computing...");
    Map<Option, String> texts = settings.get();
    Thread thread = new Thread(() -> compute(texts), "Acuity preview");
    thread.setDaemon(true);
    worker = thread;
    thread.start();
  }

  private void compute(Map<Option, String> texts) {
    Thread self = Thread.currentThread();
    try {
      Preview preview = Preview.of(declaration, texts, image);
      publish(
          self,
          () -> {
            view.setImages(preview.before(), preview.after(), preview.overlaid());
            findings.setText(preview.findings());
            findings.setCaretPosition(0);
          });
    } catch (BadInputException | UncheckedIOException | CancellationException e) {
      publish(self, () -> findings.setText("No preview. " + e.getMessage()));
    }
  }

  /** Only the newest run may show its result. */
  private void publish(Thread source, Runnable change) {
    SwingUtilities.invokeLater(
        () -> {
          if (source.equals(worker)) {
            change.run();
          }
        });
  }
}
