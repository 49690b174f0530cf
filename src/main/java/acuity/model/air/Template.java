package acuity.model.air;

import acuity.core.image.IntensityRange;
import acuity.core.image.Missing;
import acuity.core.image.Raster;
import acuity.core.operator.Homography;
import acuity.core.task.Parallel;
import acuity.model.brightness.BrightnessFit;
import acuity.model.motion.LocalMotion;
import acuity.model.motion.Motion;
import acuity.model.noise.NoiseLevel;
import java.util.List;
import java.util.Objects;

/** The mean of some frames with their ripples undone, which further frames are matched with. */
final class Template {
  /** The pixels between the nodes of a flow. */
  private static final int SPACING = 6;

  private static final double LEAST_NOISE = 1e-3;

  private final Raster image;
  private final IntensityRange range;
  private final LocalMotion motion;

  private Template(Raster mean, double noise) {
    image = Missing.filled(mean);
    range = IntensityRange.of(image);
    motion =
        LocalMotion.withSpacing(
            range.normalise(image), Math.max(LEAST_NOISE, noise / range.span()), SPACING);
  }

  /** Of nearly aligned frames, with NaN where they are missing. */
  static Template of(List<Raster> frames) {
    double noise = NoiseLevel.of(frames.get(frames.size() / 2));
    Template plain = new Template(WeightedMean.of(frames), noise);
    List<Raster> flat =
        Parallel.map(frames.size(), k -> plain.from(frames.get(k)).inverse().read(frames.get(k)));
    return new Template(WeightedMean.of(flat), noise);
  }

  Raster image() {
    return image;
  }

  /** The ripple from a frame to the template. */
  Ripple from(Raster frame) {
    Raster matched = range.normalise(BrightnessFit.coarse(image, frame).ifAlike().undo(frame));
    Motion found = motion.fit(Missing.filled(matched), Homography.IDENTITY);
    return Ripple.of(Objects.requireNonNull(found.flow()), frame.shape());
  }
}
