package acuity.command.data;

import acuity.auto.job.Axis;
import acuity.auto.job.Planes;
import acuity.auto.job.RawPlanes;
import acuity.auto.job.Scales;
import acuity.auto.job.Spacing;
import acuity.core.image.Bayer;
import acuity.core.image.Picture;
import acuity.core.image.Raster;
import acuity.core.image.Region;
import acuity.core.image.Shape;
import acuity.core.task.BadInputException;
import acuity.io.FileNames;
import acuity.io.ImageFiles;
import acuity.io.read.DiskStack;
import acuity.io.read.ZStep;
import ij.ImagePlus;
import ij.ImageStack;
import ij.gui.Roi;
import ij.measure.Calibration;
import java.awt.Rectangle;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import net.imglib2.RandomAccessibleInterval;
import org.jspecify.annotations.Nullable;

/**
 * A read-only view of an input image. Planes are converted when asked for, so a virtual stack stays
 * on disk. RGB and palette images have three channels; infinite values become NaN.
 */
public final class Hyperstack implements Planes {
  private final ImagePlus image;
  private final ImageStack stack;
  private final PixelFormat format;

  private final @Nullable RawPlanes developed;

  private Hyperstack(ImagePlus image) {
    this(image, null);
  }

  private Hyperstack(ImagePlus image, @Nullable RawPlanes developed) {
    this.image = image;
    this.developed = developed;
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
      return new Hyperstack(Datasets.view(image));
    }
    if (source instanceof Path || source instanceof File || source instanceof String) {
      return new Hyperstack(ImageFiles.read(List.of(FileNames.path(source.toString()))));
    }
    throw new BadInputException(
        "A "
            + source.getClass().getName()
            + " is no image. Give an ImagePlus or an ImgLib2 image.");
  }

  /** These raw frames in colour. */
  public Hyperstack developed(Bayer pattern) {
    return new Hyperstack(image, new RawPlanes(this, pattern));
  }

  @Override
  public @Nullable Bayer mosaic() {
    return developed == null ? null : developed.mosaic();
  }

  /** The image itself, for its title, calibration and other metadata. Never change it. */
  public ImagePlus image() {
    return image;
  }

  /** Whether the colour table is jumbled like a palette, but is taken for a display LUT. */
  public boolean mayHavePalette() {
    return format.hasDisplayLut() && IndexedColour.candidate(image).isPresent();
  }

  PixelFormat format() {
    return format;
  }

  @Override
  public Shape planeShape() {
    return new Shape(image.getWidth(), image.getHeight());
  }

  @Override
  public int size(Axis axis) {
    return switch (axis) {
      case C -> developed != null ? Bayer.CHANNELS : image.getNChannels() * format.components();
      case Z -> image.getNSlices();
      case T -> image.getNFrames();
    };
  }

  @Override
  public Picture picture(int z, int t) {
    return developed == null ? Planes.super.picture(z, t) : developed.picture(z, t);
  }

  @Override
  public Raster plane(int c, int z, int t) {
    if (developed != null) {
      return developed.plane(c, z, t);
    }
    if (stack instanceof ImgLibStack view) {
      return view.planes.plane(c, z, t);
    }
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

  @Nullable String label(int c, int z, int t) {
    return stack.getSliceLabel(stackIndex(developed == null ? c : 0, z, t));
  }

  private int stackIndex(int c, int z, int t) {
    return (t * size(Axis.Z) + z) * image.getNChannels() + c / format.components() + 1;
  }

  /** The bounds of the user's area selection, within the image. */
  @Override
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

  @Override
  public Scales scales() {
    Calibration given = image.getCalibration();
    return new Scales(
        spacing(given.pixelWidth, given.getXUnit(), given.xOrigin),
        spacing(given.pixelHeight, given.getYUnit(), given.yOrigin),
        spacing(
            given.pixelDepth,
            ZStep.isKnown(image) ? given.getZUnit() : Spacing.PIXELS.unit(),
            given.zOrigin),
        spacing(given.frameInterval, given.getTimeUnit(), 0));
  }

  /** ImageJ has 0 for a step that it does not know. */
  private static Spacing spacing(double step, String unit, double origin) {
    return step != 0 && Double.isFinite(step + origin)
        ? new Spacing(step, unit, origin)
        : Spacing.PIXELS;
  }

  @Override
  public double residentBytes() {
    if (stack instanceof ImgLibStack view) {
      return view.planes.residentBytes();
    }
    return stack.isVirtual()
        ? 0
        : (double) planeShape().count() * stack.size() * image.getBytesPerPixel();
  }
}
