package acuity.model.motion;

import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.core.operator.Homography;
import acuity.core.task.LazyList;
import acuity.core.task.Parallel;
import acuity.core.task.Progress;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Finds the global motion of each frame of a sequence from a reference frame.
 *
 * <pre>{@code
 * List<FrameMotion> motions =
 *     Registration.estimate(frames, 0, MotionModel.RIGID, Progress.NONE);
 * Raster aligned = motions.get(3).resample(frames.get(3));
 * }</pre>
 *
 * <p>A correlation search on small copies finds the motion roughly. Tiles, each free to differ in
 * brightness and blur, then refine it from coarse to fine. Frames are matched against the reference
 * itself while that works, so errors do not add up. Once the scene has drifted or changed too far,
 * the last good frame takes over as the key frame.
 */
public final class Registration {
  /** Frames need this many pixels on each side. */
  public static final int LEAST_SIDE = 16;

  /** Frames matched side by side. It is fixed, so that no result depends on the thread count. */
  private static final int BATCH = 16;

  /** Below this quality of a match, the previous frame is tried as the key frame. */
  private static final double WEAK = 0.75;

  private static final double CLEAR_GAIN = 0.15;

  private final List<Raster> frames;
  private final MotionModel model;
  private KeyFrame key;
  private FrameMotion keyMotion = FrameMotion.NONE;
  private int keyIndex;
  private FrameMotion lastMotion = FrameMotion.NONE;
  private int lastIndex;

  /** A walk along frames, of which the first is the reference. */
  private Registration(List<Raster> frames, MotionModel model, KeyFrame reference) {
    this.frames = frames;
    this.model = model;
    key = reference;
  }

  /**
   * The motion of every frame. Frames that are blank, unrelated or too small come back as not
   * registered.
   *
   * @param frames planes of one size, with NaN where data are missing; the list may be lazy, is
   *     read from several threads, and is never held in memory
   * @param reference an index from 0
   */
  public static List<FrameMotion> estimate(
      List<Raster> frames, int reference, MotionModel model, Progress progress) {
    if (frames.size() == 1) {
      return List.of(FrameMotion.NONE);
    }
    return matches(StuckPixels.removedFrom(frames), reference, model, progress).stream()
        .map(KeyFrame.Match::motion)
        .toList();
  }

  /** The same with errors, for frames without stuck pixels. */
  static List<KeyFrame.Match> matches(
      List<Raster> frames, int reference, MotionModel model, Progress progress) {
    int count = frames.size();
    KeyFrame key = new KeyFrame(frames.get(reference), model);
    double split = (double) reference / count;
    List<Raster> backwards = LazyList.of(reference + 1, i -> frames.get(reference - i));
    List<Raster> forwards = LazyList.of(count - reference, i -> frames.get(reference + i));
    List<KeyFrame.Match> matches =
        new Registration(backwards, model, key).walk(progress.part(0, split));
    Collections.reverse(matches);
    matches.remove(reference);
    matches.addAll(new Registration(forwards, model, key).walk(progress.part(split, 1)));
    return matches;
  }

  /** The motions by another method, which maps a reference into a frame, with their confidence. */
  public static List<FrameMotion> byPairs(
      List<Raster> frames,
      int reference,
      BiFunction<Raster, Raster, Homography> method,
      Progress progress) {
    Raster first = frames.get(reference);
    Pyramid pyramid = new Pyramid(first);
    IntFunction<FrameMotion> motion =
        index -> {
          Raster frame = frames.get(index);
          Homography map = method.apply(first, frame);
          return new FrameMotion(map, pyramid.brightnessOf(new Pyramid(frame), map), 1, true);
        };
    return assess(frames, reference, motion, progress);
  }

  /**
   * Runs another method for the index of each frame but the reference, and measures its confidence.
   * A motion that fits no better than chance gives way to that of a neighbour.
   */
  public static List<FrameMotion> assess(
      List<Raster> frames, int reference, IntFunction<FrameMotion> method, Progress progress) {
    KeyFrame key = new KeyFrame(frames.get(reference), MotionModel.TRANSLATION);
    List<FrameMotion> motions =
        Parallel.map(
            frames.size(),
            BATCH,
            i -> i == reference ? FrameMotion.NONE : key.rated(frames.get(i), method.apply(i)),
            progress);
    return withStandIns(motions, reference);
  }

  /** The motions, of which those that shift farther than a limit give way to a neighbour's. */
  public static List<FrameMotion> limited(
      List<FrameMotion> motions, int reference, double maxShift, Shape frame) {
    return withStandIns(LazyList.map(motions, one -> one.limitedTo(maxShift, frame)), reference);
  }

  private static List<FrameMotion> withStandIns(List<FrameMotion> found, int reference) {
    List<FrameMotion> motions = new ArrayList<>(found);
    for (int k : outwards(motions.size(), reference)) {
      if (!motions.get(k).registered()) {
        FrameMotion neighbour = motions.get(k + Integer.signum(reference - k));
        motions.set(k, neighbour.asStandIn(motions.get(k).confidence()));
      }
    }
    return List.copyOf(motions);
  }

  /** The indices of all frames but the reference, each after its neighbour on that one's side. */
  static int[] outwards(int count, int reference) {
    return IntStream.range(1, count).map(i -> i <= reference ? reference - i : i).toArray();
  }

  private List<KeyFrame.Match> walk(Progress progress) {
    List<KeyFrame.Match> motions = new ArrayList<>(List.of(KeyFrame.Match.NONE));
    int batch = BATCH;
    while (motions.size() < frames.size()) {
      int first = motions.size();
      KeyFrame batchKey = key;
      Homography guess = lastMotion.relativeTo(keyMotion).map();
      List<KeyFrame.Match> matches =
          Parallel.map(
              Math.min(batch, frames.size() - first),
              i -> batchKey.match(frames.get(first + i), guess));
      int usedKey = keyIndex;
      for (int i = 0; i < matches.size() && keyIndex == usedKey; i++) {
        motions.add(accept(first + i, matches.get(i)));
      }
      // A new key frame wastes the rest of a batch, so batches follow how long keys last.
      batch = Math.min(BATCH, Math.max(2, motions.size() - 1 - usedKey));
      progress.report((double) motions.size() / frames.size());
    }
    return motions;
  }

  private KeyFrame.Match accept(int index, KeyFrame.Match direct) {
    KeyFrame.Match match = direct;
    if (quality(direct) < WEAK && lastIndex != keyIndex) {
      KeyFrame previous = new KeyFrame(frames.get(lastIndex), model);
      KeyFrame.Match chained = previous.match(frames.get(index), Homography.IDENTITY);
      if (quality(chained) > quality(direct) + CLEAR_GAIN) {
        key = previous;
        keyIndex = lastIndex;
        keyMotion = lastMotion;
        match = chained;
      }
    }
    if (!match.motion().registered()) {
      return match.with(lastMotion.asStandIn(match.motion().confidence()));
    }
    lastIndex = index;
    lastMotion = keyMotion.then(match.motion());
    return match.with(lastMotion);
  }

  /** The confidence, lowered once less than half of the key frame is in view. */
  private static double quality(KeyFrame.Match match) {
    return match.motion().confidence() * Math.min(1, 2 * match.overlap());
  }
}
