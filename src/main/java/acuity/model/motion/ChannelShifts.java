package acuity.model.motion;

import acuity.core.image.Border;
import acuity.core.image.Picture;
import acuity.core.image.Raster;
import acuity.core.image.Region;
import acuity.core.operator.Interpolation;
import acuity.core.psf.Kernels;
import acuity.core.task.LazyList;
import acuity.core.task.Progress;
import java.util.ArrayList;
import java.util.List;

/**
 * Removes the offsets between channels that colour mosaics, lenses and the air cause. Even those
 * too small to see in a frame become colour fringes once it is sharpened.
 */
public final class ChannelShifts {
  private static final int WINDOW = 384;

  /** Only channels whose detail agrees this well show one and the same structure. */
  private static final double LEAST_CONFIDENCE = 0.8;

  private ChannelShifts() {}

  /**
   * How far each channel of a scene lies from the middle one, in the middle of a region. An offset
   * whose length is outside the bounds is given as none.
   */
  public static List<Kernels.Offset> of(
      Picture scene, Region inside, double smallest, double largest) {
    int width = Math.min(WINDOW, inside.width());
    int height = Math.min(WINDOW, inside.height());
    Region window =
        new Region(
            inside.x() + (inside.width() - width) / 2,
            inside.y() + (inside.height() - height) / 2,
            width,
            height);
    List<Raster> channels = LazyList.map(scene.channels(), c -> Border.ZERO.crop(c, window));
    return Registration.estimate(
            channels, channels.size() / 2, MotionModel.TRANSLATION, Progress.NONE)
        .stream()
        .map(motion -> offset(motion, smallest, largest))
        .toList();
  }

  private static Kernels.Offset offset(FrameMotion motion, double smallest, double largest) {
    double length = Math.hypot(motion.map().x0(), motion.map().y0());
    boolean sure = motion.registered() && motion.confidence() >= LEAST_CONFIDENCE;
    return sure && length >= smallest && length <= largest
        ? new Kernels.Offset(motion.map().x0(), motion.map().y0())
        : new Kernels.Offset(0, 0);
  }

  /** The scene with each channel moved back by its offset. Unmoved channels are shared. */
  public static Picture undone(Picture scene, List<Kernels.Offset> offsets, Interpolation kernel) {
    List<Raster> channels = new ArrayList<>(scene.channels());
    for (int c = 0; c < offsets.size(); c++) {
      Kernels.Offset offset = offsets.get(c);
      if (offset.x() != 0 || offset.y() != 0) {
        channels.set(c, kernel.shift(channels.get(c), -offset.x(), -offset.y()));
      }
    }
    return new Picture(channels);
  }
}
