package acuity.imagej;

import ij.IJ;
import ij.ImageJ;
import ij.ImagePlus;
import ij.WindowManager;
import ij.plugin.frame.Recorder;
import java.awt.Component;
import java.awt.Container;
import java.awt.Window;
import java.awt.event.KeyEvent;
import java.lang.reflect.InvocationTargetException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Stream;
import javax.swing.AbstractButton;
import javax.swing.JDialog;
import javax.swing.JTextField;
import javax.swing.SwingUtilities;
import javax.swing.text.JTextComponent;

/** Works ImageJ's menus and dialogs as a user does, and prints what it sees. It runs under Xvfb. */
public final class ScriptedUser {
  private ScriptedUser() {}

  public static void main(String[] arguments) throws Exception {
    new ImageJ(null, ImageJ.EMBEDDED).exitWhenQuitting(true);
    Recorder recorder = new Recorder();
    IJ.run("Shaken Frames to Deblur");
    IJ.doCommand("Blind Deblur...");
    JDialog dialog = dialog("Blind Deblur");
    await(() -> text(dialog, "Found a blur"));
    System.out.println("previewed");

    click(dialog, "Help");
    System.out.println(
        "help: " + await(() -> text(dialog("Help: Blind Deblur"), "psf_size")).isShowing());

    JTextField size = parts(dialog, JTextField.class).findFirst().orElseThrow();
    SwingUtilities.invokeAndWait(() -> size.setText("1,5"));
    click(dialog, "OK");
    System.out.println("still open: " + await(() -> text(dialog, "with a point")).isShowing());
    SwingUtilities.invokeAndWait(() -> size.setText("27"));
    click(dialog, "OK");
    await(() -> Optional.ofNullable(WindowManager.getImage("shaken-deblur")));
    ImagePlus psf = WindowManager.getImage("shaken-psf");
    System.out.println("magnified: " + (psf.getCanvas().getMagnification() > 4));
    Files.writeString(Path.of(arguments[0]), recorder.getText());

    int images = WindowManager.getImageCount();
    Thread macro =
        new Thread(
            () ->
                IJ.runMacro(
                    "selectImage('shaken.tif'); run('Deconvolve with PSF...', 'psf=shaken-psf iterations=100000');"
                        + "newImage('went on', '8-bit', 9, 9, 1);"));
    macro.start();
    await(
        () ->
            Thread.getAllStackTraces().keySet().stream()
                .filter(t -> t.getName().contains("escape"))
                .findAny());
    IJ.setKeyDown(KeyEvent.VK_ESCAPE);
    macro.join();
    System.out.println("cancelled: " + (WindowManager.getImageCount() == images));
    System.exit(0);
  }

  private static JDialog dialog(String title) throws InterruptedException {
    return await(
        () ->
            Arrays.stream(Window.getWindows())
                .filter(
                    window ->
                        window instanceof JDialog found
                            && found.isShowing()
                            && found.getTitle().equals(title))
                .map(JDialog.class::cast)
                .findAny());
  }

  private static Optional<JTextComponent> text(Container window, String part) {
    return parts(window, JTextComponent.class)
        .filter(area -> area.getText().contains(part))
        .findAny();
  }

  private static void click(Container window, String label)
      throws InterruptedException, InvocationTargetException {
    AbstractButton button =
        parts(window, AbstractButton.class)
            .filter(one -> label.equals(one.getText()))
            .findAny()
            .orElseThrow();
    SwingUtilities.invokeAndWait(button::doClick);
  }

  private static <T> Stream<T> parts(Component component, Class<T> type) {
    Stream<T> inner =
        component instanceof Container container
            ? Arrays.stream(container.getComponents()).flatMap(child -> parts(child, type))
            : Stream.empty();
    return type.isInstance(component)
        ? Stream.concat(Stream.of(type.cast(component)), inner)
        : inner;
  }

  private interface Look<T> {
    Optional<T> find() throws InterruptedException;
  }

  private static <T> T await(Look<T> look) throws InterruptedException {
    Optional<T> found = look.find();
    while (found.isEmpty()) {
      Thread.sleep(50);
      found = look.find();
    }
    return found.get();
  }
}
