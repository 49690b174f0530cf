package acuity.auto.deblur;

import acuity.core.image.Missing;
import acuity.core.image.Picture;
import acuity.core.task.Parallel;
import acuity.core.task.Progress;
import acuity.model.frames.BlurredBurst;
import acuity.model.frames.RegisteredFrames;
import acuity.model.noise.NoiseLevel;
import java.util.List;

/**
 * Deblurs the mean of frames that are all alike. Their differences hold no PSF, so the mean gives
 * the same at a fraction of the cost, and no frame need stay in memory.
 */
final class Pooled {
  private Pooled() {}

  static BlindDeblur.Result run(
      List<Picture> frames, int reference, BlindDeblur.Settings settings, Progress progress) {
    RegisteredFrames aligned = BlurredBurst.streamed(frames, reference, progress.part(0, 0.3));
    Picture mean = aligned.mean();
    BlindDeblur.Result one = BlindDeblur.run(List.of(mean), 0, settings, progress.part(0.3, 0.9));
    Picture predicted = mean.minus(one.residual().get());
    List<FrameReport> reports =
        Parallel.map(
            aligned.count(),
            k ->
                new FrameReport(
                    true,
                    one.frames().get(0).psfs(),
                    NoiseLevel.of(aligned.get(k).matched()),
                    Missing.rms(aligned.get(k).exact().minus(predicted)),
                    1.0 / aligned.count()));
    return one.withFrames(FrameReport.among(frames.size(), aligned.indices(), reports));
  }
}
