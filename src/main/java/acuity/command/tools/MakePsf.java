package acuity.command.tools;

import acuity.command.data.Stacks;
import acuity.command.spec.AcuityCommand;
import acuity.command.spec.Choices;
import acuity.core.psf.BlurModel;
import acuity.core.task.Progress;
import java.util.List;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Draws a PSF from a simple model. */
@Plugin(
    type = Command.class,
    label = "Make Model PSF...",
    description = "Draws a Gaussian, a disc, a line or a random camera shake, with sum 1.",
    headless = true)
public final class MakePsf extends AcuityCommand {
  @Parameter(
      label = "Model",
      description = "The shape of the blur.",
      choices = {"gaussian", "disc", "line", "shake"},
      persist = false)
  String model = "gaussian";

  @Parameter(
      label = "Size (pixels)",
      description = "Sigma of a Gaussian, diameter of a disc, length of a line, extent of a shake.",
      min = "0.1",
      max = "500",
      persist = false)
  double size = 3;

  @Parameter(
      label = "Angle (degrees)",
      description = "The direction of a line, anticlockwise from the x axis.",
      min = "-360",
      max = "360",
      persist = false)
  double angle = 0;

  @Parameter(label = "Seed", description = "Chooses the random shake.", persist = false)
  int seed = 1;

  @Override
  protected void execute(Progress progress) {
    output = Stacks.of(List.of(Choices.parse(BlurModel.class, model).psf(size, angle, seed)));
  }
}
