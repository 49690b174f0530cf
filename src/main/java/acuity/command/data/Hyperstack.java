package acuity.command.data;

import acuity.core.image.Picture;
import acuity.core.image.Raster;
import acuity.core.image.Region;
import acuity.core.image.Shape;
import acuity.core.task.BadInputException;
import acuity.core.task.Parallel;
import acuity.io.FileNames;
import acuity.io.ImageFiles;
import acuity.io.read.DiskStack;
import ij.ImagePlus;
import ij.ImageStack;
import ij.gui.Roi;
import ij.measure.Calibration;
import java.awt.Rectangle;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import net.imglib2.RandomAccessibleInterval;
import org.jspecify.annotations.Nullable;

/**
 * A read-only view of an input image. Planes are converted when asked for, so a virtual stack stays
 * on disk. RGB and palette images have three channels; infinite values become NaN.
 */
public final class Hyperstack {
  private final ImagePlus image;
  private final ImageStack stack;
  private final PixelFormat format;

  private Hyperstack(ImagePlus image) {
    this.image = image;
    stack = image.getStack();
    format = new PixelFormat(image);
  }

  /** Takes an {@code ImagePlus}, an ImgLib2 image, or a file as a path or name. */
  public static Hyperstack of(Object source) {
    if (source instanceof ImagePlus image) {
      if (image.getProcessor() == null) {
        throw new BadInputException("The image " + image.getTitle() + " is closed. Open it again.");
      }
      return new Hyperstack(image);
    }
    if (source instanceof RandomAccessibleInterval<?> image) {
      return new Hyperstack(Stacks.fromImgLib(image));
    }
    if (source instanceof Path || source instanceof File || source instanceof String) {
      return new Hyperstack(ImageFiles.read(List.of(FileNames.path(source.toString()))));
    }
    throw new BadInputException(
        "A "
            + source.getClass().getName()
            + " is no image. Give an ImagePlus or an ImgLib2 image.");
  }

  /** The image itself, for its title, calibration and other metadata. Never change it. */
  public ImagePlus image() {
    return image;
  }

  PixelFormat format() {
    return format;
  }

  public Shape planeShape() {
    return new Shape(image.getWidth(), image.getHeight());
  }

  public int size(Axis axis) {
    return switch (axis) {
      case C -> image.getNChannels() * format.components();
      case Z -> image.getNSlices();
      case T -> image.getNFrames();
    };
  }

  /** A copy of one plane, with NaN where data are missing. Indices start at 0. */
  public Raster plane(int c, int z, int t) {
    return format.toRaster(pixels(stackIndex(c, z, t)), c % format.components(), planeShape());
  }

  private Object pixels(int index) {
    if (stack instanceof DiskStack || !stack.isVirtual()) {
      return stack.getPixels(index);
    }
    // ImageJ's virtual stacks are not safe on several threads.
    synchronized (stack) {
      return stack.getPixels(index);
    }
  }

  /** A copy of all channels of one plane. */
  public Picture picture(int z, int t) {
    return new Picture(IntStream.range(0, size(Axis.C)).mapToObj(c -> plane(c, z, t)).toList());
  }

  /** A copy of all slices of one channel and time point. */
  public Raster volume(int c, int t) {
    return Raster.stack(Parallel.map(size(Axis.Z), z -> plane(c, z, t)));
  }

  @Nullable String label(int c, int z, int t) {
    return stack.getSliceLabel(stackIndex(c, z, t));
  }

  private int stackIndex(int c, int z, int t) {
    return (t * size(Axis.Z) + z) * image.getNChannels() + c / format.components() + 1;
  }

  /** The bounds of the user's area selection, within the image. */
  public Optional<Region> selection() {
    Roi roi = image.getRoi();
    if (roi == null || !roi.isArea()) {
      return Optional.empty();
    }
    Rectangle box =
        roi.getBounds().intersection(new Rectangle(image.getWidth(), image.getHeight()));
    return box.isEmpty()
        ? Optional.empty()
        : Optional.of(new Region(box.x, box.y, box.width, box.height));
  }

  /** Whether Z has a physical step, so that slices are depths rather than repeated views. */
  public boolean hasDepth() {
    Calibration calibration = image.getCalibration();
    return size(Axis.Z) > 1 && calibration.scaled() && calibration.pixelDepth != 1;
  }
}
