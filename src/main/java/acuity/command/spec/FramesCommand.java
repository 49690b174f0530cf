package acuity.command.spec;

import acuity.command.data.Axis;
import acuity.command.data.Frames;
import acuity.command.data.Hyperstack;
import acuity.command.data.ResultStack;
import acuity.core.image.Picture;
import acuity.core.task.BadInputException;
import acuity.core.task.Progress;
import java.util.List;
import org.scijava.plugin.Parameter;

/** A command that works on several views of one scene. Any remaining axis is taken in turn. */
public abstract class FramesCommand extends ImageCommand {
  @Parameter(
      label = "Frames along",
      description = "The axis of the frames; auto takes T if it is longer than 1, else Z.",
      choices = {"auto", "t", "z", "c"},
      style = Option.ADVANCED,
      persist = false)
  String frames = "auto";

  @Parameter(
      label = "Reference frame",
      description = "The frame, counted from 1, whose position the result has.",
      min = "1",
      style = Option.ADVANCED,
      persist = false)
  int reference = 1;

  /** One fused picture, or a sequence, which may be lazy. */
  protected abstract List<Picture> process(Frames frames, Progress progress);

  /** How many times finer the result's pixels are. */
  protected double factor() {
    return 1;
  }

  protected int leastFrames() {
    return 1;
  }

  @Override
  protected void execute(Hyperstack input, Progress progress) {
    Axis axis = frameAxis(input);
    ResultStack results = new ResultStack(input, factor());
    int count = Frames.seriesCount(input, axis);
    for (int series = 0; series < count; series++) {
      beginPart(series, count);
      Frames views = new Frames(input, axis, series, reference - 1);
      List<Picture> pictures = process(views, progress.step(series, count));
      for (int index = 0; index < pictures.size(); index++) {
        views.store(results, index, pictures.get(index));
      }
    }
    finish(results);
  }

  private Axis frameAxis(Hyperstack input) {
    Axis automatic = input.size(Axis.T) > 1 ? Axis.T : Axis.Z;
    Axis axis = frames.equals(Option.AUTO) ? automatic : Choices.parse(Axis.class, frames);
    int count = input.size(axis);
    if (count < leastFrames()) {
      throw new BadInputException(
          "This command needs at least "
              + leastFrames()
              + " frames, but the image has "
              + count
              + ". Give a stack, or choose another axis with the option frames.");
    }
    if (reference > count) {
      throw new BadInputException(
          "The reference " + reference + " is beyond the last frame. Choose 1 to " + count + ".");
    }
    if (axis == Axis.Z && input.hasDepth()) {
      warn(
          "The slices of a calibrated Z stack are not repeated views of one scene. For depth, use"
              + " Deconvolve with a 3-D PSF.");
    }
    resolved("frames", Choices.word(axis));
    return axis;
  }
}
