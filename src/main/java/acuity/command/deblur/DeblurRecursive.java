package acuity.command.deblur;

import acuity.auto.deconvolve.PsfImage;
import acuity.auto.job.Axis;
import acuity.auto.job.Frames;
import acuity.command.data.Hyperstack;
import acuity.command.data.Stacks;
import acuity.command.spec.Cites;
import acuity.command.spec.FramesCommand;
import acuity.command.spec.Option;
import acuity.core.image.Picture;
import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.core.psf.Kernels;
import acuity.core.task.BadInputException;
import acuity.core.task.LazyList;
import acuity.core.task.Progress;
import acuity.model.blur.Estimate;
import acuity.model.frames.RegisteredFrames;
import acuity.model.motion.FrameMotion;
import acuity.model.motion.MotionModel;
import acuity.published.recursive.RecursiveDeblur;
import ij.ImagePlus;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Blind deconvolution of a stack of any length, one frame at a time. */
@Plugin(
    type = Command.class,
    label = "Recursive Multi-Frame Deblur...",
    description =
        "Fuses differently blurred frames one at a time, so a virtual stack may be any length.",
    visible = false,
    headless = true)
@Cites(Cites.CHEN + ", chapter 4.")
public final class DeblurRecursive extends FramesCommand {
  @Parameter(
      label = "PSF size (pixels)",
      description = "The side of the PSFs, which must hold the largest blur.",
      min = "3",
      max = "51",
      required = false,
      persist = false)
  @Nullable Integer psfSize;

  @Parameter(
      label = "Align frames",
      description = "How frames are registered first.",
      choices = {"translation", "none"},
      persist = false)
  String align = "translation";

  @Parameter(
      label = "Known PSF",
      description = "One PSF, or one for each frame. They are not estimated.",
      required = false,
      style = Option.IMAGE + "," + Option.ADVANCED,
      persist = false)
  @Nullable Object knownPsf;

  @Parameter(
      label = "Passes",
      description = "How often the filter goes through the frames. PSFs need at least two.",
      min = "1",
      max = "1000",
      style = Option.ADVANCED,
      persist = false)
  int passes = 10;

  @Parameter(
      label = "Memory",
      description = "The weight that a frame has left after one whole pass.",
      min = "0.001",
      max = "1",
      style = Option.ADVANCED,
      persist = false)
  double memory = 0.05;

  @Parameter(
      label = "Preset",
      description = "A start and weights that follow the data, or the published ones.",
      choices = {"auto", "published"},
      style = Option.ADVANCED,
      persist = false)
  String preset = "auto";

  @Parameter(type = ItemIO.OUTPUT, description = "The PSF of each frame that was used.")
  @Nullable ImagePlus psf;

  @Override
  protected List<Picture> process(Frames frames, Progress progress) {
    List<FrameMotion> motions =
        align.equals("translation")
            ? frames.register(MotionModel.TRANSLATION, progress.part(0, 0.1))
            : Collections.nCopies(frames.count(), FrameMotion.NONE);
    RegisteredFrames used = RegisteredFrames.of(frames.withGaps(), motions, frames.reference());
    if (used.count() < frames.count()) {
      warn(
          (frames.count() - used.count())
              + " of "
              + frames.count()
              + " frames could not be aligned and were left out. If they need no aligning, set"
              + " the option align to none.");
    }
    RecursiveDeblur method = new RecursiveDeblur(used);
    RecursiveDeblur.Settings settings =
        new RecursiveDeblur.Settings(psfSize, passes, memory, preset.equals("published"));
    Estimate estimate =
        knownPsf == null
            ? method.blind(settings, progress.part(0.1, 1))
            : method.withPsfs(known(frames, used.indices()), progress.part(0.1, 1));
    Shape support = estimate.psfs().get(0).shape();
    resolved("psfSize", Math.max(support.width(), support.height()));
    psf = Stacks.append(psf, estimate.psfs());
    return List.of(estimate.image());
  }

  private List<Raster> known(Frames frames, List<Integer> used) {
    Hyperstack stack = open(knownPsf);
    PsfImage given = new PsfImage(stack, frames.input(), PsfImage.Slices.FRAMES, journal());
    if (given.frameAxis() != frames.axis() && stack.size(Axis.Z) * stack.size(Axis.T) > 1) {
      throw new BadInputException(
          "A stack of PSFs needs the frames along their usual axis. Set frames to auto, or give one PSF.");
    }
    List<Raster> psfs = used.stream().map(k -> given.grid(0, k, 1).psfs().get(0)).toList();
    Shape largest = Shape.enclosing(psfs, Raster::shape);
    return LazyList.map(psfs, one -> Kernels.resized(one, largest));
  }
}
