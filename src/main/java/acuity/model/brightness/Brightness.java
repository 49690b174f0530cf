package acuity.model.brightness;

import acuity.core.image.IntensityRange;
import acuity.core.image.Raster;

/** The line {@code frame = gain * reference + offset} through the values of two aligned frames. */
public record Brightness(double gain, double offset) {
  public static final Brightness SAME = new Brightness(1, 0);

  /** The brightness of a third frame, given how it relates to this one. */
  public Brightness then(Brightness next) {
    return new Brightness(next.gain * gain, next.gain * offset + next.offset);
  }

  /** This frame's brightness against another frame of the same reference. */
  public Brightness relativeTo(Brightness other) {
    double ratio = gain / other.gain;
    return new Brightness(ratio, offset - ratio * other.offset);
  }

  /** The same line once both frames are normalised by one range. */
  public Brightness normalised(IntensityRange range) {
    return new Brightness(gain, (offset + (gain - 1) * range.low()) / range.span());
  }

  /** The line in the units of the data, if it was fitted to frames normalised by these ranges. */
  public Brightness restored(IntensityRange reference, IntensityRange frame) {
    double slope = gain * (frame.span() / reference.span());
    return new Brightness(slope, offset * frame.span() + (frame.low() - slope * reference.low()));
  }

  /** The frame's values for a range of the reference's. */
  public IntensityRange of(IntensityRange reference) {
    return new IntensityRange(gain * reference.low() + offset, gain * reference.span());
  }

  /** A copy of the frame with the reference's brightness and contrast. */
  public Raster undo(Raster frame) {
    return new IntensityRange(offset, gain).normalise(frame);
  }

  /** A copy of the reference with the frame's brightness and contrast. */
  public Raster apply(Raster reference) {
    return new IntensityRange(offset, gain).restore(reference);
  }
}
