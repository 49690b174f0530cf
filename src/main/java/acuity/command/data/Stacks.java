package acuity.command.data;

import acuity.core.image.ImgLib;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.core.image.Statistics;
import acuity.core.psf.Kernels;
import acuity.core.task.BadInputException;
import ij.ImagePlus;
import ij.ImageStack;
import java.util.ArrayList;
import java.util.List;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.view.Views;
import org.jspecify.annotations.Nullable;

/** Makes plain 32-bit ImageJ stacks, for results such as PSFs and masks. */
public final class Stacks {
  private Stacks() {}

  /** A stack of all planes of the rasters, each padded with zeros to the largest. */
  public static ImagePlus of(List<Raster> rasters) {
    int width = rasters.stream().mapToInt(Raster::width).max().orElseThrow();
    int height = rasters.stream().mapToInt(Raster::height).max().orElseThrow();
    ImageStack stack = new ImageStack(width, height);
    for (Raster raster : rasters) {
      Raster padded = Kernels.resized(raster, new Shape(width, height, raster.depth()));
      for (int z = 0; z < padded.depth(); z++) {
        stack.addSlice(null, pixels(padded.plane(z)));
      }
    }
    ImagePlus image = new ImagePlus("", stack);
    image.setDisplayRange(
        rasters.stream().mapToDouble(Statistics::min).min().orElseThrow(),
        rasters.stream().mapToDouble(Statistics::max).max().orElseThrow());
    return image;
  }

  /** The earlier stack, if any, followed by more planes. */
  public static ImagePlus append(@Nullable ImagePlus earlier, List<Raster> rasters) {
    List<Raster> all = new ArrayList<>(rasters);
    if (earlier != null) {
      all.add(0, Hyperstack.of(earlier).volume(0, 0));
    }
    return of(all);
  }

  /** A copy of an image with the axes XY, XYZ, XYCZ or XYCZT. */
  static ImagePlus fromImgLib(RandomAccessibleInterval<?> image) {
    int dimensions = image.numDimensions();
    if (dimensions > 5) {
      throw new BadInputException("The image has " + dimensions + " axes. Give at most XYCZT.");
    }
    ImagePlus result = of(volumes(image));
    if (dimensions > 3) {
      int channels = (int) image.dimension(2);
      int slices = (int) image.dimension(3);
      result.setDimensions(channels, slices, result.getStackSize() / channels / slices);
    }
    result.setTitle("image");
    return result;
  }

  private static List<Raster> volumes(RandomAccessibleInterval<?> image) {
    int axis = image.numDimensions() - 1;
    if (axis < 3) {
      return List.of(ImgLib.toRaster(image));
    }
    List<Raster> volumes = new ArrayList<>();
    for (long i = image.min(axis); i <= image.max(axis); i++) {
      volumes.addAll(volumes(Views.hyperSlice(image, axis, i)));
    }
    return volumes;
  }

  static float[] pixels(Raster plane) {
    float[] pixels = new float[Math.toIntExact(plane.shape().count())];
    Pointwise.forRows(
        plane, y -> System.arraycopy(plane.row(y), 0, pixels, y * plane.width(), plane.width()));
    return pixels;
  }
}
