package acuity.command.spec;

import acuity.api.FrameOptions;
import acuity.auto.job.Axis;
import acuity.auto.job.FrameSeries;
import acuity.auto.job.Values;
import org.scijava.plugin.Parameter;

/** A command that works on several views of one scene. Any remaining axis is taken in turn. */
public abstract class MultiFrameCommand extends ImageCommand {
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

  @Override
  final int referencePosition() {
    return frames.equals("c") ? 0 : reference - 1;
  }

  /** A task's options, with the choice of frames. */
  protected final <O extends FrameOptions<O>> O withFrames(O options) {
    return options
        .withFrames(Option.choice(acuity.api.Axis.class, frames))
        .withReference(reference);
  }

  /** The choice of frames, for a method that is no task. */
  protected final Values frameValues() {
    return Values.DEFAULTS
        .with(FrameSeries.FRAMES, Option.choice(Axis.class, frames))
        .with(FrameSeries.REFERENCE, reference);
  }
}
