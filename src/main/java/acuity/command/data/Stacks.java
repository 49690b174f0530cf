package acuity.command.data;

import acuity.auto.job.FloatStack;
import acuity.auto.job.Scales;
import acuity.core.image.Raster;
import acuity.core.image.Statistics;
import acuity.io.read.ZStep;
import ij.ImagePlus;
import ij.ImageStack;
import ij.measure.Calibration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes plain 32-bit ImageJ stacks, for results such as PSFs and masks. */
public final class Stacks {
  private Stacks() {}

  /** A stack of all planes of the rasters, each padded with zeros to the largest. */
  public static ImagePlus of(List<Raster> rasters) {
    return of(FloatStack.ofKernels(rasters, Scales.PIXELS));
  }

  /** A stack of the same arrays, shown from their least value to their greatest. */
  public static ImagePlus of(FloatStack planes) {
    ImageStack stack = new ImageStack(planes.shape().width(), planes.shape().height());
    planes.planes().forEach(pixels -> stack.addSlice(null, pixels));
    ImagePlus image = new ImagePlus("", stack);
    image.setDimensions(planes.channels(), planes.slices(), planes.frames());
    image.setOpenAsHyperStack(image.getNDimensions() > 3);
    Raster values = Raster.of(planes.planes().toArray(float[][]::new));
    image.setDisplayRange(Statistics.min(values), Statistics.max(values));
    Calibration calibration = image.getCalibration();
    calibration.pixelWidth = planes.scales().x().step();
    calibration.pixelHeight = planes.scales().y().step();
    calibration.setUnit(planes.scales().x().unit());
    if (!planes.scales().y().unit().equals(planes.scales().x().unit())) {
      calibration.setYUnit(planes.scales().y().unit());
    }
    if (planes.scales().z().isKnown()) {
      ZStep.set(calibration, planes.scales().z().step(), planes.scales().z().unit());
    }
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
}
