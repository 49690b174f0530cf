package acuity.method.superres;

import acuity.method.register.FrameMotion;
import acuity.method.register.MotionModel;
import acuity.method.register.Registration;

import acuity.core.operator.Homography;
import java.util.stream.IntStream;
import java.util.List;
import acuity.core.task.Progress;
import acuity.core.image.Raster;
import acuity.core.operator.Separable;
import acuity.core.image.Shape;

/** Chooses the simplest kind of global motion that a few frames of a sequence need. */
public final class ModelChoice {
  private static final int PROBES = 3;

  /** Larger frames are probed at a smaller size. */
  private static final int PROBE_SIDE = 128;

  /** A motion this far from a shift, in pixels at a corner, would spoil the finest detail. */
  private static final double LARGEST_ERROR = 0.2;

  private ModelChoice() {}

  /** Translation, unless a probed frame turns, zooms or cannot be registered on its own. */
  public static MotionModel of(List<Raster> frames, int reference) {
    Shape shape = frames.get(reference).shape();
    int binning = Math.max(1, Math.min(shape.width(), shape.height()) / PROBE_SIDE);
    int last = frames.size() - 1;
    List<Raster> probes =
        IntStream.concat(
                IntStream.of(reference),
                IntStream.range(0, PROBES).map(i -> last * i / (PROBES - 1)))
            .distinct()
            .mapToObj(k -> Separable.bin(frames.get(k), binning))
            .toList();
    Registration.Settings affine = Registration.Settings.of(MotionModel.AFFINE);
    for (FrameMotion motion : Registration.estimate(probes, 0, affine, Progress.NONE)) {
      if (!motion.registered() || departure(motion.map(), shape) > LARGEST_ERROR) {
        return MotionModel.AFFINE;
      }
    }
    return MotionModel.TRANSLATION;
  }

  private static double departure(Homography map, Shape shape) {
    double x = Math.abs(map.xx() - 1) * shape.width() + Math.abs(map.xy()) * shape.height();
    double y = Math.abs(map.yx()) * shape.width() + Math.abs(map.yy() - 1) * shape.height();
    return Math.max(x, y) / 2;
  }
}
