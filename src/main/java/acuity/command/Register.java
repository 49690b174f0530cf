package acuity.command;

import acuity.api.Acuity;
import acuity.api.RegisterOptions;
import acuity.api.Result;
import acuity.auto.job.FloatStack;
import acuity.command.data.Hyperstack;
import acuity.command.data.Library;
import acuity.command.data.Stacks;
import acuity.command.data.Tables;
import acuity.command.register.AligningCommand;
import acuity.command.spec.Cites;
import acuity.command.spec.Option;
import acuity.core.task.Progress;
import acuity.core.text.Choices;
import ij.ImagePlus;
import org.jspecify.annotations.Nullable;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Aligns the frames of a stack. */
@Plugin(
    type = Command.class,
    label = "Register Frames...",
    description = "Finds how each frame has moved from the reference, and moves it back.",
    visible = false,
    headless = true)
@Cites(
    "For phase-correlation: Foroosh, Zerubia and Berthod, Extension of phase correlation to"
        + " subpixel registration, IEEE Transactions on Image Processing 11(3), 2002.")
public final class Register extends AligningCommand {
  @Parameter(
      label = "Model",
      description =
          "Rigid adds rotation, affine zoom, homography perspective, local smooth bending.",
      choices = {"translation", "rigid", "affine", "homography", "local"},
      persist = false)
  String model = "rigid";

  @Parameter(
      label = "Whole volumes",
      description = "In a time series of stacks, moves each stack as a whole, along Z too.",
      persist = false)
  boolean volumes;

  @Parameter(
      label = "Longest shift (pixels)",
      description = "How far a frame can lie from the reference; auto allows any shift.",
      min = "1",
      required = false,
      persist = false)
  @Nullable Double maxShift;

  @Parameter(
      label = "Method",
      description = "Auto is robust and precise. Phase correlation finds only translation.",
      choices = {"auto", "phase-correlation"},
      style = Option.ADVANCED,
      persist = false)
  String method = "auto";

  @Parameter(
      label = "Motion table",
      description = "A saved motion table to apply, instead of finding the motion.",
      required = false,
      style = Option.TABLE + "," + Option.ADVANCED,
      persist = false)
  @Nullable Object motionTable;

  @Parameter(
      label = "Motion field",
      description = "A saved field of the model local to apply, instead of finding the motion.",
      required = false,
      style = Option.IMAGE + "," + Option.ADVANCED,
      persist = false)
  @Nullable Object motionField;

  @Parameter(
      type = ItemIO.OUTPUT,
      description = "With the model local, each frame's dx and dy on a coarse grid.")
  @Nullable ImagePlus field;

  @Override
  protected void execute(Hyperstack input, Progress progress) {
    RegisterOptions options =
        withAlignment(RegisterOptions.AUTO)
            .withModel(Choices.parse(Acuity.Model.class, model))
            .withMethod(Choices.parse(RegisterOptions.Method.class, method))
            .withVolumes(volumes)
            .withMaxShift(maxShift)
            .withMotionField(motionField == null ? null : Library.observations(open(motionField)))
            .withMotionTable(Library.motion(motionTable));
    Result result = show(Acuity.register(Library.observations(input), options, progress::show));
    motion = Tables.withColumns();
    Library.fill(motion, result.table("motion"));
    if (result.images().containsKey("field")) {
      FloatStack planes = Library.take(result.image("field"));
      field = Stacks.of(planes);
      field.setDimensions(planes.channels(), planes.slices(), planes.frames());
      field.setOpenAsHyperStack(true);
    }
  }
}
