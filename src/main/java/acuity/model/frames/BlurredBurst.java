package acuity.model.frames;

import acuity.core.image.Picture;
import acuity.core.image.Raster;
import acuity.core.operator.Homography;
import acuity.core.task.LazyList;
import acuity.core.task.Parallel;
import acuity.core.task.Progress;
import acuity.model.brightness.Brightness;
import acuity.model.brightness.BrightnessFit;
import acuity.model.motion.FrameMotion;
import acuity.model.motion.MotionModel;
import acuity.model.motion.Registration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** Aligns frames whose blurs differ, so that PSFs can take up what is left of their motion. */
public final class BlurredBurst {
  private BlurredBurst() {}

  /**
   * The frames {@linkplain RegisteredFrame#nearlyAligned nearly aligned}, with the reference first.
   * Those that show another scene are left out.
   */
  public static RegisteredFrames align(List<Picture> pictures, int reference, Progress progress) {
    return align(pictures, reference, true, progress);
  }

  /** The same without holding the frames: each is read and moved anew when it is asked for. */
  public static RegisteredFrames streamed(
      List<Picture> pictures, int reference, Progress progress) {
    return align(pictures, reference, false, progress);
  }

  private static RegisteredFrames align(
      List<Picture> pictures, int reference, boolean hold, Progress progress) {
    List<Raster> greys = LazyList.map(pictures, Picture::grey);
    List<FrameMotion> motions =
        Registration.estimate(greys, reference, MotionModel.RIGID, progress);
    Picture first = pictures.get(reference);
    List<Brightness> same = Collections.nCopies(first.channelCount(), Brightness.SAME);
    List<RegisteredFrame> frames = new ArrayList<>();
    frames.add(new RegisteredFrame(reference, () -> first, Homography.IDENTITY, same));
    for (int k : IntStream.range(0, pictures.size()).filter(i -> i != reference).toArray()) {
      RegisteredFrame source =
          new RegisteredFrame(k, () -> pictures.get(k), motions.get(k).map(), same);
      RegisteredFrame frame = source.nearlyAligned();
      List<BrightnessFit> fits =
          Parallel.map(
              first.channelCount(),
              c -> BrightnessFit.coarse(first.channel(c), frame.picture().channel(c)));
      // Blur can hide all detail from the registration.
      if (motions.get(k).registered() || fits.stream().anyMatch(BrightnessFit::isAlike)) {
        RegisteredFrame kept =
            hold
                ? frame
                : new RegisteredFrame(k, () -> source.nearlyAligned().picture(), frame.map(), same);
        frames.add(kept.withBrightness(fits.stream().map(BrightnessFit::ifAlike).toList()));
      }
    }
    return new RegisteredFrames(frames, 0);
  }
}
