package acuity.imagej;

import acuity.command.spec.Outcome;
import ij.IJ;
import ij.ImagePlus;
import ij.WindowManager;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Shows a command's results. The main image comes last, so that it is the active one. */
final class ResultWindows {
  private ResultWindows() {}

  static void show(Outcome outcome, String title) {
    outcome.messages().forEach(message -> IJ.log(title + ": " + message));
    outcome.tables().forEach((name, table) -> table.show("Acuity " + name));
    List<ImagePlus> images = new ArrayList<>(outcome.images().values());
    Collections.reverse(images);
    for (ImagePlus image : images) {
      image.setTitle(WindowManager.makeUniqueName(image.getTitle()));
      image.show();
    }
  }
}
