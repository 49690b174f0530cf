package acuity.model.motion;

import acuity.core.image.Raster;
import acuity.core.operator.Homography;
import acuity.core.task.LazyList;
import acuity.core.task.Parallel;
import acuity.core.task.Progress;
import java.util.List;
import java.util.Objects;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;

/**
 * The frames of a recording, each matched by itself. A few are tried first, since a search that
 * fails is slow.
 */
final class Pairs {
  private static final int PROBES = 4;

  private final List<Raster> frames;
  private final int reference;
  private final MotionModel model;
  private final int[] probes;
  private final List<KeyFrame.Match> probed;

  /** Tries some planes without stuck pixels. Without any, nothing is matched. */
  Pairs(List<Raster> frames, int reference, MotionModel model) {
    this.frames = frames;
    this.reference = reference;
    this.model = model;
    int count = frames.size();
    if (count <= PROBES) {
      probes = IntStream.range(0, count).toArray();
      probed =
          count == 0 ? List.of() : Registration.matches(frames, reference, model, Progress.NONE);
    } else {
      int next = reference + (reference + 1 < count ? 1 : -1);
      probes = IntStream.of(next, count / 2, count - 1, 0).filter(k -> k != reference).toArray();
      KeyFrame key = new KeyFrame(frames.get(reference), model);
      probed =
          Parallel.map(probes.length, i -> key.match(frames.get(probes[i]), Homography.IDENTITY));
    }
  }

  /** Planes without their stuck pixels, and without a surround that hides their motion. */
  static List<Raster> cleaned(List<Raster> frames, int reference) {
    List<Raster> repaired = StuckPixels.removedFrom(frames);
    return new KeyFrame(repaired.get(reference), MotionModel.RIGID).hasSurround()
        ? new Pairs(repaired, reference, MotionModel.RIGID).withoutRim(repaired)
        : repaired;
  }

  /** The frames, with gaps for the surround of their view if that hid the motion of a probe. */
  List<Raster> withoutRim(List<Raster> images) {
    return probed.stream()
        .map(KeyFrame.Match::hidden)
        .filter(Objects::nonNull)
        .findFirst()
        .map(stop -> LazyList.map(images, stop::hide))
        .orElse(images);
  }

  /** The match of every frame, or of none if no probe's motion is of use. */
  List<KeyFrame.Match> all(BiPredicate<Integer, FrameMotion> useful, Progress progress) {
    if (frames.size() <= PROBES) {
      return probed;
    }
    return IntStream.range(0, probes.length)
            .anyMatch(i -> useful.test(probes[i], probed.get(i).motion()))
        ? Registration.matches(frames, reference, model, progress)
        : List.of();
  }
}
