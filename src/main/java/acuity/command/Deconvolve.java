package acuity.command;

import acuity.command.data.Axis;
import acuity.command.data.Hyperstack;
import acuity.command.data.PsfImage;
import acuity.command.data.ResultStack;
import acuity.command.data.Tables;
import acuity.command.spec.Choices;
import acuity.command.spec.Cites;
import acuity.command.spec.ImageCommand;
import acuity.command.spec.Option;
import acuity.core.image.NoiseLevel;
import acuity.core.image.Picture;
import acuity.core.image.Raster;
import acuity.core.psf.PsfGrid;
import acuity.core.task.Memory;
import acuity.core.task.Progress;
import acuity.method.deconvolve.Deconvolver;
import acuity.method.deconvolve.GridDeconvolver;
import ij.measure.ResultsTable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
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
      description = "Auto takes tv, or richardson-lucy-tv for volumes and photon counts.",
      choices = {
        "auto",
        "tv",
        "richardson-lucy",
        "richardson-lucy-accelerated",
        "richardson-lucy-tv",
        "wiener"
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
      type = ItemIO.OUTPUT,
      description =
          "For each frame: what was run, the noise, and what the result leaves unexplained.")
  ResultsTable report =
      Tables.withColumns("frame", "method", "iterations", "noise", "residual", "psf_error");

  @Override
  protected void execute(Hyperstack input, Progress progress) {
    PsfImage kernels =
        new PsfImage(open(psf), input, Choices.parse(PsfImage.Slices.class, psfSlices));
    resolved("psfSlices", Choices.word(kernels.slices()));
    if (kernels.isResampled()) {
      note("The PSF was resampled to the image's pixel size.");
    }
    Axis axis = kernels.frameAxis();
    int frames = input.size(axis);
    int planes = kernels.isVolume() || axis == Axis.Z ? 1 : input.size(Axis.Z);
    int group = fuse ? frames : 1;
    int jobs = planes * frames / group;
    ResultStack results = new ResultStack(input, 1);
    double memory = spareMemory(input, (double) planes * frames, group);
    for (int job = 0; job < jobs; job++) {
      beginPart(job % planes, planes);
      int first = job / planes;
      int z = axis == Axis.Z ? first : job % planes;
      Picture image = restore(input, kernels, z, first, group, memory, progress.step(job, jobs));
      results.adopt(z, axis == Axis.T ? first : 0, image);
    }
    finish(results);
  }

  /** What is left for the solver beside the input, the results and the frames of one job. */
  private double spareMemory(Hyperstack input, double units, int group) {
    double all =
        4.0
            * input.planeShape().count()
            * input.size(Axis.C)
            * input.size(Axis.Z)
            * input.size(Axis.T);
    double resident =
        input.image().getStack().isVirtual() ? 0 : all * input.image().getBytesPerPixel() / 4;
    double needed = resident + all / group + all * group / units;
    Memory.require(needed);
    return Memory.limit() - needed;
  }

  private Picture restore(
      Hyperstack input,
      PsfImage kernels,
      int z,
      int first,
      int count,
      double memory,
      Progress progress) {
    List<GridDeconvolver.View> frames =
        IntStream.range(first, first + count).mapToObj(k -> view(input, kernels, z, k)).toList();
    Deconvolver.Settings settings =
        new Deconvolver.Settings(
            Choices.parse(Deconvolver.Method.class, method), iterations, smoothing, memory, false);
    Deconvolver.Result result = GridDeconvolver.restore(frames, settings, progress);
    Deconvolver.Part part = result.parts().get(0);
    for (int k = 0; k < count; k++) {
      addRow(
          report,
          first + k + 1,
          Choices.word(part.method()),
          part.changes().size(),
          frames.get(k).noise(),
          frames.get(k).residualRms(result.image()),
          part.model().psfError());
    }
    resolved("method", Choices.word(part.method()));
    return result.image();
  }

  private GridDeconvolver.View view(Hyperstack input, PsfImage kernels, int z, int frame) {
    List<Raster> channels = new ArrayList<>();
    List<PsfGrid> psfs = new ArrayList<>();
    for (int c = 0; c < input.size(Axis.C); c++) {
      psfs.add(kernels.grid(c, frame, grid));
      channels.add(
          kernels.isVolume()
              ? input.volume(c, frame)
              : kernels.frameAxis() == Axis.T
                  ? input.plane(c, z, frame)
                  : input.plane(c, frame, 0));
    }
    Picture data = new Picture(channels);
    return new GridDeconvolver.View(data, psfs, noise != null ? noise : NoiseLevel.of(data));
  }
}
