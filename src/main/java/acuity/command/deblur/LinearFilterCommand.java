package acuity.command.deblur;

import acuity.auto.deconvolve.PsfImage;
import acuity.auto.job.Axis;
import acuity.auto.job.PlaneSeries;
import acuity.command.data.Hyperstack;
import acuity.command.identify.SceneSpectrumCommand;
import acuity.command.spec.Option;
import acuity.core.image.Picture;
import acuity.core.image.Raster;
import acuity.core.task.BadInputException;
import acuity.core.task.Progress;
import acuity.model.blur.Blur;
import acuity.published.identify.BlurredScene;
import acuity.published.identify.NoiseUnits;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.scijava.plugin.Parameter;

/** The options that Al-Suwailem's Wiener and Kalman filters share. */
abstract class LinearFilterCommand extends SceneSpectrumCommand {
  @Parameter(
      label = "PSF",
      description = "One plane, for all channels.",
      style = Option.IMAGE,
      persist = false)
  @Nullable Object psf;

  @Parameter(
      label = "Filter channels independently",
      description = "Ignores their correlation, as suits unrelated stains.",
      persist = false)
  boolean independent;

  private Raster kernel = Blur.NONE.psf();

  /** Restores a picture in units of its noise. */
  abstract Picture filter(BlurredScene evidence, Raster kernel, Progress progress);

  @Override
  protected final void execute(Hyperstack input, Progress progress) {
    Hyperstack given = open(psf);
    if (given.size(Axis.Z) * given.size(Axis.T) > 1) {
      throw new BadInputException(
          "This filter takes a PSF of one plane. For several PSFs or a 3-D one, use Deconvolve with"
              + " PSF.");
    }
    kernel =
        new PsfImage(given, input, PsfImage.Slices.DEPTH, journal())
            .fitted(given.picture(0, 0).grey());
    finish(new PlaneSeries(input, journal()).process(1, this::process, progress));
  }

  private Picture process(Picture plane, Progress progress) {
    NoiseUnits units = noiseUnits(plane);
    BlurredScene evidence = evidence(plane, units, UnaryOperator.identity());
    if (!independent && !evidence.isGrey()) {
      return units.restore(filter(evidence, kernel, progress));
    }
    int count = plane.channelCount();
    return units.restore(
        Picture.generate(
            count, c -> filter(evidence.channel(c), kernel, progress.step(c, count)).channel(0)));
  }
}
