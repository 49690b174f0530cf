package acuity.command;

import acuity.api.Acuity;
import acuity.api.DeblurOptions;
import acuity.api.Observations;
import acuity.api.Quality;
import acuity.api.Response;
import acuity.api.Result;
import acuity.auto.deblur.DeblurTask;
import acuity.command.data.Library;
import acuity.command.data.Stacks;
import acuity.command.data.Tables;
import acuity.command.spec.Cites;
import acuity.command.spec.FusingCommand;
import acuity.command.spec.Option;
import acuity.core.task.Progress;
import acuity.core.text.Choices;
import ij.ImagePlus;
import ij.measure.ResultsTable;
import org.jspecify.annotations.Nullable;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Blind deblurring with no setting to tune. */
@Plugin(
    type = Command.class,
    label = "Blind Deblur...",
    description = "Makes one sharp image from one or more shaken, defocused or turbulent frames.",
    visible = false,
    headless = true)
@Cites({
  "Xu, Zheng and Jia, Unnatural L0 sparse representation for natural image deblurring, CVPR 2013.",
  "Rangan, Schniter and Fletcher, Vector approximate message passing, IEEE Transactions on Information Theory 65(10), 2019.",
  "Delbracio and Sapiro, Burst deblurring: removing camera shake through Fourier burst accumulation, CVPR 2015.",
  "Šroubek and Milanfar, Robust multichannel blind deconvolution via fast alternating minimization, IEEE Transactions on Image Processing 21(4), 2012.",
  "Schulz, Multiframe blind deconvolution of astronomical images, Journal of the Optical Society of America A 10(5), 1993.",
  "Zhu and Milanfar, Removing atmospheric turbulence via space-invariant deconvolution, IEEE Transactions on Pattern Analysis and Machine Intelligence 35(1), 2013."
})
public final class Deblur extends FusingCommand {
  @Parameter(
      label = "PSF size (pixels)",
      description = "The longest blur to look for.",
      min = "3",
      max = "1001",
      required = false,
      persist = false)
  @Nullable Integer psfSize;

  @Parameter(
      label = "Grid (PSFs per side)",
      description = "More than 1 for a blur that changes across the field.",
      min = "1",
      max = "16",
      persist = false)
  int grid = 1;

  @Parameter(
      label = "Quality",
      description =
          "Best adds a prior of similar patches: finer texture, at several times the time.",
      choices = {"normal", "best"},
      persist = false)
  String quality = "normal";

  @Parameter(
      label = "Smoothing (factor)",
      description = "Multiplies the automatic weight of the prior: more is smoother.",
      min = "0.001",
      max = "1000",
      persist = false)
  double smoothing = 1;

  @Parameter(
      label = "Keep sharpest (% of frames)",
      description =
          "The percentage of the frames to use, the reference among them: 50 is half, 100 all.",
      style = Option.PERCENT,
      min = "0.1",
      max = "100",
      persist = false)
  double keep = 100;

  @Parameter(
      label = "Deblur even if it looks sharp",
      description = "Undoes the best PSF, however doubtful. On a sharp image this invents a blur.",
      style = Option.ADVANCED,
      persist = false)
  boolean force = false;

  @Parameter(
      label = "Method",
      description =
          "Fourier burst is a quick fusion without PSFs, for bursts that hold some sharp frames.",
      choices = {"auto", "fourier-burst"},
      style = Option.ADVANCED,
      persist = false)
  String method = "auto";

  @Parameter(
      label = "Camera response",
      description = "Gamma as in JPEGs and video, or linear. Auto lets the data decide.",
      choices = {"auto", "linear", "gamma"},
      style = Option.ADVANCED,
      persist = false)
  String response = "auto";

  @Parameter(type = ItemIO.OUTPUT, description = "Each frame's PSF, or its mosaic of PSFs.")
  @Nullable ImagePlus psf;

  @Parameter(
      type = ItemIO.OUTPUT,
      description = "Each frame's noise, unexplained residual, share in the result, and blur.")
  ResultsTable report = Tables.withColumns(DeblurTask.REPORT);

  @Override
  protected Result restore(Observations input, boolean withEvidence, Progress progress) {
    DeblurOptions options =
        withFrames(DeblurOptions.AUTO)
            .withPsfSize(psfSize)
            .withGrid(grid)
            .withQuality(Choices.parse(Quality.class, quality))
            .withSmoothing(smoothing)
            .withKeep(keep)
            .withForce(force)
            .withMethod(Choices.parse(DeblurOptions.Method.class, method))
            .withResponse(Choices.parse(Response.class, response))
            .withEvidence(withEvidence);
    Result result = Acuity.deblur(input, options, progress::show);
    psf = Stacks.of(Library.take(result.image("psf")));
    Library.fill(report, result.table("report"));
    return result;
  }
}
