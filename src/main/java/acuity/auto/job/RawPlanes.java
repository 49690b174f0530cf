package acuity.auto.job;

import acuity.core.image.Bayer;
import acuity.core.image.Picture;
import acuity.core.image.Raster;
import acuity.core.image.Region;
import acuity.core.image.Shape;
import acuity.core.task.BadInputException;
import java.util.Optional;

/** Raw frames as red, green and blue. A task that knows the mosaic can pick the measured pixels. */
public record RawPlanes(Planes raw, Bayer mosaic) implements Planes {
  public RawPlanes {
    if (raw.size(Axis.C) != 1) {
      throw new BadInputException(
          "Raw frames have one channel, but this image has %s. Leave out the option bayer."
              .formatted(raw.size(Axis.C)));
    }
  }

  @Override
  public Shape planeShape() {
    return raw.planeShape();
  }

  @Override
  public int size(Axis axis) {
    return axis == Axis.C ? Bayer.CHANNELS : raw.size(axis);
  }

  @Override
  public Raster plane(int c, int z, int t) {
    return mosaic.interpolate(raw.plane(0, z, t), c);
  }

  @Override
  public Picture picture(int z, int t) {
    Raster frame = raw.plane(0, z, t);
    return Picture.generate(Bayer.CHANNELS, c -> mosaic.interpolate(frame, c));
  }

  @Override
  public Scales scales() {
    return raw.scales();
  }

  @Override
  public Optional<Region> selection() {
    return raw.selection();
  }

  @Override
  public double residentBytes() {
    return raw.residentBytes();
  }
}
