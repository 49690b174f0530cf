package acuity.auto.deconvolve;

import acuity.auto.job.Axis;
import acuity.auto.job.Journal;
import acuity.auto.job.Planes;
import acuity.auto.job.Scales;
import acuity.auto.job.Spacing;
import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.core.image.Statistics;
import acuity.core.psf.PsfFitting;
import acuity.core.psf.PsfGrid;
import acuity.core.task.BadInputException;
import acuity.model.optics.MeasuredPsf;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A PSF image, matched to the planes and the pixel size of the image that it blurs. */
public final class PsfImage {
  /** Pixel sizes that differ by less than this share are taken as equal. */
  private static final double SAME_SIZE = 0.01;

  /** What the slices of a PSF stack stand for. */
  public enum Slices {
    AUTO,
    DEPTH,
    FRAMES,
    CHANNELS
  }

  private final Planes psf;
  private final Planes image;
  private final Slices slices;
  private final Journal journal;
  private final double[] steps = {1, 1, 1};

  public PsfImage(Planes psf, Planes image, Slices meaning, Journal journal) {
    this.journal = journal;
    this.psf = psf;
    this.image = image;
    slices = meaning == Slices.AUTO ? guess() : meaning;
    if (slices == Slices.FRAMES) {
      requireOneOrAll(psf.size(Axis.Z), image.size(frameAxis()), "frames");
    } else if (slices == Slices.CHANNELS) {
      requireOneOrAll(psf.size(Axis.Z), image.size(Axis.C), "channels");
    } else if (isVolume() && image.size(Axis.Z) == 1) {
      throw new BadInputException(
          "The PSF has "
              + psf.size(Axis.Z)
              + " slices, but the image has one. Give a PSF of one plane, or one for each frame or"
              + " channel.");
    }
    requireOneOrAll(psf.size(Axis.T), image.size(frameAxis()), "frames");
    if (image.size(Axis.C) > 1) {
      requireOneOrAll(psf.size(Axis.C), image.size(Axis.C), "channels");
    }
    measureSteps(psf.scales(), image.scales());
  }

  private Slices guess() {
    int count = psf.size(Axis.Z);
    if (count == 1) {
      return Slices.DEPTH;
    }
    // A 3-D PSF has sum 1 as a whole, if at all; a list of PSFs has it in every plane.
    boolean list =
        image.size(Axis.Z) == 1
            || IntStream.range(0, count)
                .allMatch(z -> Math.abs(Statistics.sum(psf.plane(0, z, 0)) - 1) < 1e-3);
    if (list && count == image.size(frameAxis()) && !psf.hasDepth()) {
      return Slices.FRAMES;
    }
    return list && count == image.size(Axis.C) ? Slices.CHANNELS : Slices.DEPTH;
  }

  private static void requireOneOrAll(int given, int needed, String what) {
    if (given != 1 && given != needed) {
      throw new BadInputException(
          "There are "
              + given
              + " PSFs for "
              + needed
              + " "
              + what
              + ". Give one, or one for each.");
    }
  }

  private void measureSteps(Scales own, Scales target) {
    steps[0] = ratio(target.x(), own.x());
    steps[1] = ratio(target.y(), own.y());
    steps[2] = isVolume() ? ratio(target.z(), own.z()) : 1;
    if (Arrays.stream(steps).anyMatch(step -> !(step > 0.05 && step < 50))) {
      throw new BadInputException(
          "The pixel sizes of the PSF and the image are far apart. Correct them under Image >"
              + " Properties.");
    }
  }

  private static double ratio(Spacing target, Spacing own) {
    double ratio = target.nanometres() / own.nanometres();
    // The resolution tags of photographs say nothing of the scene.
    return Double.isNaN(ratio) || Math.abs(ratio - 1) < SAME_SIZE ? 1 : ratio;
  }

  public Slices slices() {
    return slices;
  }

  public boolean isVolume() {
    return slices == Slices.DEPTH && psf.size(Axis.Z) > 1;
  }

  public boolean isResampled() {
    return Arrays.stream(steps).anyMatch(step -> step != 1);
  }

  /** Whether both have a pixel size, but only one a Z step, so that their slices may not match. */
  public boolean lacksZStep() {
    Scales own = psf.scales();
    Scales target = image.scales();
    return isVolume()
        && !Double.isNaN(own.x().nanometres() + target.x().nanometres())
        && Double.isNaN(own.z().nanometres()) != Double.isNaN(target.z().nanometres());
  }

  /** The axis along which the image's frames lie. */
  public Axis frameAxis() {
    return isVolume() ? Axis.T : image.frameAxis();
  }

  /** The PSFs of one channel of one frame, from a mosaic with so many along each side. */
  public PsfGrid grid(int channel, int frame, int side) {
    Raster stored = stored(channel, frame);
    if (side > 1 && isVolume()) {
      throw new BadInputException("A grid of 3-D PSFs is not supported. Set grid to 1.");
    }
    List<Raster> psfs = side > 1 ? PsfGrid.fromMosaic(stored, side, side).psfs() : List.of(stored);
    return new PsfGrid(side, side, psfs.stream().map(this::fitted).toList());
  }

  /** The PSF, or the mosaic of PSFs, of one channel of one frame, as it is stored. */
  private Raster stored(int channel, int frame) {
    int c = image.size(Axis.C) > 1 && psf.size(Axis.C) > 1 ? channel : 0;
    int t = psf.size(Axis.T) > 1 ? frame : 0;
    int z = psf.size(Axis.Z) == 1 ? 0 : slices == Slices.FRAMES ? frame : channel;
    return isVolume() ? psf.volume(c, t) : psf.plane(c, z, t);
  }

  /** A stored PSF, cleaned and on the image's grid, with sum 1. */
  public Raster fitted(Raster stored) {
    MeasuredPsf measured = MeasuredPsf.of(stored);
    DeconvolveVerdict.explain(measured, journal);
    Raster unit = measured.psf();
    Shape plane = image.planeShape();
    return PsfFitting.trimmed(
        isResampled() ? PsfFitting.resampled(unit, steps[0], steps[1], steps[2]) : unit,
        new Shape(plane.width(), plane.height(), isVolume() ? image.size(Axis.Z) : 1));
  }
}
