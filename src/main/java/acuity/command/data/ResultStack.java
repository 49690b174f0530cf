package acuity.command.data;

import acuity.core.image.Picture;
import acuity.core.image.Raster;
import acuity.core.image.Shape;
import ij.ImagePlus;
import ij.ImageStack;
import ij.measure.Calibration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Collects the planes of a result, and gives it the axes and metadata of its input. */
public final class ResultStack {
  private record Position(int t, int z, int c) {}

  private final Hyperstack input;
  private final double factor;

  /** Each gives the pixels of a plane. */
  private final Map<Position, Supplier<float[]>> planes = new HashMap<>();

  private Position last = new Position(0, 0, 0);
  private Shape shape;

  /** A result whose pixels are {@code factor} times finer than the input's. */
  public ResultStack(Hyperstack input, double factor) {
    this.input = input;
    this.factor = factor;
    shape = input.planeShape();
  }

  /** Stores a copy of a plane, or of a volume whose first slice is {@code z}. */
  public void put(int c, int z, int t, Raster raster) {
    for (int slice = 0; slice < raster.depth(); slice++) {
      float[] pixels = Stacks.pixels(raster.plane(slice));
      store(new Position(t, z + slice, c), raster, () -> pixels);
    }
  }

  /**
   * Stores a picture without copying it, so the caller must not change it any more. If the caller
   * also drops it before {@link #build}, a large result is never held twice.
   */
  public void adopt(int z, int t, Picture picture) {
    for (int c = 0; c < picture.channelCount(); c++) {
      for (int slice = 0; slice < picture.channel(c).depth(); slice++) {
        Raster plane = picture.channel(c).plane(slice);
        store(new Position(t, z + slice, c), plane, () -> Stacks.pixels(plane));
      }
    }
  }

  private synchronized void store(Position position, Raster raster, Supplier<float[]> pixels) {
    shape = new Shape(raster.width(), raster.height());
    planes.put(position, pixels);
    last =
        new Position(
            Math.max(last.t(), position.t()),
            Math.max(last.z(), position.z()),
            Math.max(last.c(), position.c()));
  }

  public void put(int z, int t, Picture picture) {
    for (int c = 0; c < picture.channelCount(); c++) {
      put(c, z, t, picture.channel(c));
    }
  }

  /** The image: 32-bit, or else of the input's type. The planes move into it, so call it once. */
  public ImagePlus build(boolean sameType) {
    int channels = last.c() + 1;
    boolean sameChannels = channels == input.size(Axis.C);
    int packed = sameType && sameChannels ? input.format().components() : 1;
    ImageStack stack = new ImageStack(shape.width(), shape.height());
    for (int t = 0; t <= last.t(); t++) {
      for (int z = 0; z <= last.z(); z++) {
        for (int c = 0; c < channels; c += packed) {
          List<float[]> parts = new ArrayList<>();
          for (int part = 0; part < packed; part++) {
            parts.add(Objects.requireNonNull(planes.remove(new Position(t, z, c + part))).get());
          }
          stack.addSlice(label(c, z, t), sameType ? input.format().toStored(parts) : parts.get(0));
        }
      }
    }
    ImagePlus result = new ImagePlus("", stack);
    result.setDimensions(channels / packed, last.z() + 1, last.t() + 1);
    result.setOpenAsHyperStack(result.getNDimensions() > 3);
    result.setCalibration(calibration(sameType));
    return Appearance.inherit(result, input);
  }

  private @Nullable String label(int c, int z, int t) {
    boolean exists = c < input.size(Axis.C) && z < input.size(Axis.Z) && t < input.size(Axis.T);
    return exists ? input.label(c, z, t) : null;
  }

  private Calibration calibration(boolean sameType) {
    Calibration calibration = input.image().getCalibration().copy();
    if (!sameType) {
      String unit = calibration.getValueUnit();
      calibration.disableDensityCalibration();
      calibration.setValueUnit(unit);
    }
    calibration.pixelWidth /= factor;
    calibration.pixelHeight /= factor;
    // ImageJ measures its origin in pixels from the image's corner, which stays where it is.
    calibration.xOrigin *= factor;
    calibration.yOrigin *= factor;
    return calibration;
  }
}
