package acuity.imagej;

import acuity.command.batch.FileJob;
import acuity.io.FileNames;
import acuity.io.ImageFiles;
import acuity.start.Failure;
import ij.ImagePlus;
import ij.WindowManager;
import ij.io.OpenDialog;
import ij.plugin.PlugIn;
import java.util.List;

/** Opens a file as the command line would, since ImageJ knows neither SER nor colour in FITS. */
public final class OpenFile implements PlugIn {
  @Override
  public void run(String unused) {
    String path = new OpenDialog("Open SER or FITS").getPath();
    if (path == null) {
      return;
    }
    try {
      ImagePlus image = ImageFiles.read(List.of(FileNames.path(path)));
      image.setTitle(WindowManager.makeUniqueName(image.getTitle()));
      ResultWindows.show(image);
    } catch (RuntimeException e) {
      Failure.report("Open SER or FITS", FileJob.explain(e));
    }
  }
}
