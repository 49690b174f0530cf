package acuity.io;

import acuity.core.task.BadInputException;
import ij.ImagePlus;
import ij.ImageStack;
import ij.io.Opener;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import javax.imageio.ImageIO;

/** Reads an image from a file, from several files or from a folder of frames. */
public final class ImageFiles {
  private ImageFiles() {}

  /** Several files, or those of a folder, become the time points of one image. */
  public static ImagePlus read(List<Path> paths) {
    List<ImagePlus> images = paths.stream().map(ImageFiles::readFile).toList();
    ImagePlus first = images.get(0);
    if (images.size() == 1) {
      return first;
    }
    ImageStack stack = new ImageStack(first.getWidth(), first.getHeight());
    for (ImagePlus image : images) {
      if (image.getWidth() != first.getWidth() || image.getHeight() != first.getHeight()) {
        throw new BadInputException(
            image.getTitle() + " differs in size from " + first.getTitle() + ". Crop them alike.");
      }
      for (int i = 1; i <= image.getStackSize(); i++) {
        stack.addSlice(image.getTitle(), image.getStack().getProcessor(i));
      }
    }
    ImagePlus frames = new ImagePlus(first.getTitle(), stack);
    frames.setDimensions(first.getNChannels(), 1, stack.getSize() / first.getNChannels());
    frames.setCalibration(first.getCalibration());
    return frames;
  }

  private static ImagePlus readFile(Path path) {
    if (!Files.isRegularFile(path)) {
      throw new BadInputException("There is no file " + path + ". Check the name.");
    }
    String name = path.getFileName().toString();
    try {
      if (name.toLowerCase(Locale.ROOT).matches(".*\\.tiff?")) {
        ImagePlus image = new Opener().openImage(path.toString());
        if (image != null) {
          return image;
        }
      } else {
        BufferedImage image = ImageIO.read(path.toFile());
        if (image != null) {
          return new ImagePlus(name, image);
        }
      }
    } catch (IOException e) {
      throw new BadInputException("Cannot read " + path + ": " + e.getMessage(), e);
    }
    throw new BadInputException(path + " is not a readable image. Save it as TIFF or PNG.");
  }
}
