package acuity.command.register;

import acuity.api.RegisterOptions;
import acuity.auto.job.MotionTable;
import acuity.auto.job.Sheet;
import acuity.auto.job.Values;
import acuity.auto.register.StackAlignment;
import acuity.command.data.Hyperstack;
import acuity.command.data.Tables;
import acuity.command.spec.MultiFrameCommand;
import acuity.command.spec.Option;
import acuity.core.operator.Interpolation;
import acuity.core.task.Progress;
import acuity.core.text.Choices;
import ij.measure.ResultsTable;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.scijava.ItemIO;
import org.scijava.plugin.Parameter;

/** A command that finds each frame's motion on one channel, and moves all channels back. */
public abstract class AligningCommand extends MultiFrameCommand {
  @Parameter(
      label = "Channel",
      description = "The channel, counted from 1, that shows the motion; auto takes their mean.",
      min = "1",
      required = false,
      style = Option.ADVANCED,
      persist = false)
  @Nullable Integer channel;

  @Parameter(
      label = "Uncovered edges",
      description =
          "What a moved frame does not cover: filled smoothly, NaN, zero, or cropped from all.",
      choices = {"fill", "nan", "zero", "crop"},
      persist = false)
  String edges = "fill";

  @Parameter(
      label = "Interpolation",
      description = "How frames are resampled. Nearest keeps their values, as label images need.",
      choices = {"b-spline", "bicubic", "bilinear", "nearest"},
      style = Option.ADVANCED,
      persist = false)
  String interpolation = "b-spline";

  @Parameter(
      label = "Match brightness",
      description = "Gives all channels of a frame the reference's gain and offset.",
      style = Option.ADVANCED,
      persist = false)
  boolean matchBrightness;

  @Parameter(
      label = "Move slices together",
      description = "In a time series of stacks, finds one motion for all slices, on their mean.",
      style = Option.ADVANCED,
      persist = false)
  boolean slicesTogether;

  @Parameter(type = ItemIO.OUTPUT, description = "The motion and confidence of each frame.")
  protected ResultsTable motion = Tables.withColumns(MotionTable.COLUMNS);

  /** A task's options, with those that all aligning commands share. */
  protected final RegisterOptions withAlignment(RegisterOptions options) {
    return withFrames(options)
        .withChannel(channel)
        .withEdges(Choices.parse(RegisterOptions.Edges.class, edges))
        .withInterpolation(Choices.parse(RegisterOptions.Interpolation.class, interpolation))
        .withMatchBrightness(matchBrightness)
        .withSlicesTogether(slicesTogether);
  }

  /** Aligns by a method that is no task. */
  final void align(Hyperstack input, StackAlignment.Estimator method, Progress progress) {
    Values options =
        frameValues()
            .with(StackAlignment.CHANNEL, channel)
            .with(StackAlignment.EDGES, Choices.parse(StackAlignment.Edges.class, edges))
            .with(StackAlignment.INTERPOLATION, Choices.parse(Interpolation.class, interpolation))
            .with(StackAlignment.MATCH_BRIGHTNESS, matchBrightness)
            .with(StackAlignment.SLICES_TOGETHER, slicesTogether);
    String remedy = "Try Register Frames, which searches farther.";
    finish(new StackAlignment(options, method, remedy, journal()).run(input, progress));
    Sheet found = Objects.requireNonNull(journal().sheets().get("motion"));
    Tables.fill(motion, found.columns(), found.rows());
  }

  @Override
  protected final boolean leavesGaps() {
    return edges.equals("nan");
  }
}
