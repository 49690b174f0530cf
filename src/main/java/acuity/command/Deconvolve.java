package acuity.command;

import acuity.api.Acuity;
import acuity.api.DeconvolveOptions;
import acuity.api.Observations;
import acuity.api.Quality;
import acuity.api.Response;
import acuity.api.Result;
import acuity.auto.deconvolve.DeconvolveTask;
import acuity.command.data.Hyperstack;
import acuity.command.data.Library;
import acuity.command.data.Tables;
import acuity.command.spec.Cites;
import acuity.command.spec.EvidenceOutputs;
import acuity.command.spec.ImageCommand;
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

/** Undoes a known blur, in 2-D or 3-D. */
@Plugin(
    type = Command.class,
    label = "Deconvolve with PSF...",
    description = "Undoes a known blur, in 2-D or 3-D, with a weight that follows the noise.",
    visible = false,
    headless = true)
@Cites({
  "Rudin, Osher and Fatemi, Nonlinear total variation based noise removal algorithms, Physica D 60, 1992.",
  "Richardson, Journal of the Optical Society of America 62, 1972; Lucy, Astronomical Journal 79, 1974.",
  "Biggs and Andrews, Acceleration of iterative image restoration algorithms, Applied Optics 36, 1997.",
  "Dey and others, Richardson-Lucy algorithm with total variation regularization, Microscopy Research and Technique 69, 2006."
})
public final class Deconvolve extends ImageCommand {
  @Parameter(
      label = "PSF",
      description = "One PSF, one for each frame or channel, or a 3-D PSF for a Z stack.",
      style = Option.IMAGE,
      persist = false)
  @Nullable Object psf;

  @Parameter(
      label = "Method",
      description = "Auto takes cosines, or photons for volumes, photon counts and stars.",
      choices = {
        "auto",
        "tv",
        "richardson-lucy",
        "richardson-lucy-accelerated",
        "richardson-lucy-tv",
        "wiener",
        "photons",
        "cosines"
      },
      persist = false)
  String method = "auto";

  @Parameter(
      label = "Iterations",
      description = "How many to run. With plain Richardson-Lucy, more are sharper and noisier.",
      min = "1",
      max = "100000",
      required = false,
      persist = false)
  @Nullable Integer iterations;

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
      label = "Noise (intensity units)",
      description = "The standard deviation of the noise.",
      min = "0",
      style = Option.ADVANCED,
      required = false,
      persist = false)
  @Nullable Double noise;

  @Parameter(
      label = "PSF slices are",
      description =
          "Auto takes a stack whose planes each sum to 1 as a list, and any other as 3-D.",
      choices = {"auto", "depth", "frames", "channels"},
      style = Option.ADVANCED,
      persist = false)
  String psfSlices = "auto";

  @Parameter(
      label = "Grid (PSFs per side)",
      description =
          "More than 1 if the PSF image is a mosaic, for a blur that changes across the field.",
      min = "1",
      max = "16",
      style = Option.ADVANCED,
      persist = false)
  int grid = 1;

  @Parameter(
      label = "Fuse the frames",
      description = "Restores one image from all frames, which must show one scene.",
      style = Option.ADVANCED,
      persist = false)
  boolean fuse = false;

  @Parameter(
      label = "Camera response",
      description =
          "Gamma as in JPEGs and video, or linear. Auto tells them apart from several frames.",
      choices = {"auto", "linear", "gamma"},
      style = Option.ADVANCED,
      persist = false)
  String response = "auto";

  @Parameter(
      label = EvidenceOutputs.LABEL,
      description = EvidenceOutputs.DESCRIPTION,
      style = Option.ADVANCED,
      persist = false)
  boolean evidence = false;

  @Parameter(
      label = EvidenceOutputs.HTML_LABEL,
      description = EvidenceOutputs.HTML,
      style = Option.FILE + "," + Option.ADVANCED,
      persist = false)
  String html = "";

  @Parameter(type = ItemIO.OUTPUT, description = EvidenceOutputs.RESIDUAL)
  @Nullable ImagePlus residual;

  @Parameter(type = ItemIO.OUTPUT, description = EvidenceOutputs.PLOT)
  @Nullable ImagePlus convergencePlot;

  @Parameter(
      type = ItemIO.OUTPUT,
      description =
          "For each frame: what was run, the noise, and what the result leaves unexplained.")
  ResultsTable report = Tables.withColumns(DeconvolveTask.REPORT);

  @Override
  protected void execute(Hyperstack input, Progress progress) {
    reportTo(html, input);
    DeconvolveOptions options =
        DeconvolveOptions.AUTO
            .withMethod(Choices.parse(Acuity.Deconvolution.class, method))
            .withIterations(iterations)
            .withResponse(Choices.parse(Response.class, response))
            .withQuality(Choices.parse(Quality.class, quality))
            .withSmoothing(smoothing)
            .withNoise(noise)
            .withPsfSlices(Choices.parse(DeconvolveOptions.PsfSlices.class, psfSlices))
            .withGrid(grid)
            .withFuse(fuse)
            .withEvidence(evidence || !html.isBlank());
    Observations kernels = Library.observations(open(psf));
    Result result =
        show(Acuity.deconvolve(Library.observations(input), kernels, options, progress::show));
    Library.fill(report, result.table("report"));
    residual = EvidenceOutputs.residual(result, input);
    convergencePlot = EvidenceOutputs.plot(result);
  }
}
