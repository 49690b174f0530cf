package acuity.command.tools;

import acuity.auto.job.Axis;
import acuity.command.data.Hyperstack;
import acuity.command.data.Lengths;
import acuity.command.data.Stacks;
import acuity.command.spec.AcuityCommand;
import acuity.command.spec.Option;
import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.core.task.BadInputException;
import acuity.core.task.Progress;
import acuity.core.text.Numbers;
import acuity.io.read.OpticsHeader;
import acuity.model.optics.Microscope;
import acuity.model.optics.Objective;
import acuity.model.optics.Spot;
import acuity.model.optics.Voxel;
import ij.ImagePlus;
import ij.measure.Calibration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.scijava.plugin.Parameter;

/** The options that describe a microscope and its voxels, and the PSF that follows from them. */
abstract class OpticsCommand extends AcuityCommand {
  private static final double OIL = 1.518;

  @Parameter(
      label = "For image",
      description =
          "The image to be restored. It gives optical models their voxel size and extent.",
      style = Option.IMAGE,
      required = false,
      persist = false)
  @Nullable Object image;

  @Parameter(
      label = "Microscope",
      description = "The kind of microscope, for optical models.",
      choices = {"widefield", "confocal"},
      persist = false)
  String microscope = "widefield";

  @Parameter(
      label = "Numerical aperture",
      description = "The NA that is engraved on the objective.",
      min = "0.01",
      max = "1.7",
      persist = false)
  double na = 1.4;

  @Parameter(
      label = "Emission (nm)",
      description = "The wavelength of the detected light.",
      min = "200",
      max = "2000",
      persist = false)
  double wavelength = 520;

  @Parameter(
      label = "Immersion index",
      description = "1 for air, 1.33 for water; auto is the image's, or a guess with a warning.",
      min = "1",
      max = "2",
      required = false,
      persist = false)
  @Nullable Double immersionIndex;

  @Parameter(
      label = "Pixel size (nm)",
      description = "Measured in the sample; auto is the image's.",
      min = "1",
      max = "100000",
      required = false,
      persist = false)
  @Nullable Double pixelSize;

  @Parameter(
      label = "Z step (nm)",
      description =
          "The distance between slices; auto is the image's. Without any, the PSF is 2-D.",
      min = "1",
      max = "1000000",
      required = false,
      persist = false)
  @Nullable Double stepSize;

  @Parameter(
      label = "Sample index",
      description = "The refractive index of the sample, for gibson-lanni.",
      min = "1",
      max = "2",
      style = Option.ADVANCED,
      persist = false)
  double sampleIndex = 1.33;

  @Parameter(
      label = "Depth (µm)",
      description = "How far from the coverslip the object lies, for gibson-lanni.",
      min = "0",
      max = "1000",
      style = Option.ADVANCED,
      persist = false)
  double depth = 0;

  @Parameter(
      label = "Excitation (nm)",
      description = "The confocal laser's wavelength; auto is 0.94 of the emission.",
      min = "180",
      max = "2000",
      style = Option.ADVANCED,
      required = false,
      persist = false)
  @Nullable Double excitation;

  @Parameter(
      label = "Pinhole (Airy units)",
      description = "The diameter of the confocal pinhole.",
      min = "0.05",
      max = "20",
      style = Option.ADVANCED,
      persist = false)
  double pinhole = 1;

  @Parameter(
      label = "Width (pixels)",
      description = "The width and height of an optical PSF; auto holds most of its light.",
      min = "1",
      max = "2049",
      style = Option.ADVANCED,
      required = false,
      persist = false)
  @Nullable Integer width;

  @Parameter(
      label = "Slices",
      description = "The slices of an optical PSF; auto holds most of its light.",
      min = "1",
      max = "2049",
      style = Option.ADVANCED,
      required = false,
      persist = false)
  @Nullable Integer slices;

  /** The PSF of the model airy, born-wolf or gibson-lanni. */
  final ImagePlus opticalPsf(String model, Progress progress) {
    Hyperstack target = image == null ? null : Hyperstack.of(image);
    Microscope optics = optics(model, target);
    Calibration given = target == null ? new Calibration() : target.image().getCalibration();
    boolean volume = isVolume(model, target);
    Voxel voxel = voxel(given, volume);
    if (volume && stepSize == null && target != null && !target.scales().z().isKnown()) {
      warn("The image's Z step is 1, as in ImageJ when none was set. If so, set step-size.");
    }
    Shape shape = shape(optics, voxel, target);
    Raster psf = optics.psf(shape, voxel, progress);
    Spot core = Spot.inMiddle(psf);
    note(
        "The PSF's full width at half maximum is "
            + Numbers.rounded(core.widthX() * voxel.width(), 3)
            + " nm"
            + (shape.depth() > 1
                ? ", and " + Numbers.rounded(core.widthZ() * voxel.depth(), 3) + " nm along Z."
                : "."));
    if (voxel.width() > 2 * optics.nyquistPixel()) {
      warn(
          "The pixels are too coarse for these optics, so deconvolution gains little within a"
              + " plane. Record with pixels of "
              + Numbers.rounded(optics.nyquistPixel(), 2)
              + " nm.");
    }
    ImagePlus result = Stacks.of(List.of(psf));
    result.setCalibration(Lengths.calibration(voxel, given.getUnit()));
    result.setSlice(shape.depth() / 2 + 1);
    return result;
  }

  private Microscope optics(String model, @Nullable Hyperstack target) {
    double index = immersionIndex != null ? immersionIndex : immersion(model, target);
    resolved("immersionIndex", index);
    Objective objective =
        model.equals("gibson-lanni")
            ? new Objective(na, index, sampleIndex, 1000 * depth, false)
            : Objective.bornWolf(na, index);
    if (depth > 0 && objective.paraxial()) {
      warn("The model " + model + " ignores the depth. Choose gibson-lanni.");
    }
    if (microscope.equals("widefield")) {
      return new Microscope(objective, wavelength, null);
    }
    double laser = excitation != null ? excitation : Microscope.Confocal.STOKES_RATIO * wavelength;
    resolved("excitation", laser);
    return new Microscope(objective, wavelength, new Microscope.Confocal(laser, pinhole));
  }

  private double immersion(String model, @Nullable Hyperstack target) {
    Double recorded = target == null ? null : OpticsHeader.of(target.image()).immersionIndex();
    if (recorded != null && recorded > na) {
      return recorded;
    }
    // In focus, the PSF does not depend on it.
    if (isVolume(model, target)) {
      warn(
          "The immersion is not known, and was taken as "
              + (na < 1 ? "air" : "oil")
              + ". The PSF's length along Z depends on it, so set immersion-index.");
    }
    return na < 1 ? 1 : OIL;
  }

  private boolean isVolume(String model, @Nullable Hyperstack target) {
    if (model.equals("airy") && slices != null && slices > 1) {
      throw new BadInputException("Airy's pattern is one plane. For slices, choose gibson-lanni.");
    }
    if (slices != null) {
      return slices > 1;
    }
    return !model.equals("airy") && (target != null ? target.size(Axis.Z) > 1 : stepSize != null);
  }

  private Voxel voxel(Calibration given, boolean volume) {
    Voxel known = Lengths.voxel(given);
    double across = pixelSize != null ? pixelSize : known.width();
    double down = pixelSize != null ? pixelSize : known.height();
    double step = !volume ? 0 : stepSize != null ? stepSize : known.depth();
    if (!Double.isFinite(across + down + step)) {
      throw new BadInputException(
          (Double.isFinite(across + down)
                  ? "The Z step is unknown. Set the option step-size"
                  : "The pixel size is unknown. Set the option pixel-size")
              + ", or give an image that is calibrated in nm or µm.");
    }

    resolved("pixelSize", across);
    if (volume) {
      resolved("stepSize", step);
    }
    return new Voxel(across, down, step);
  }

  /** An automatic PSF is odd, and no larger than the image. */
  private Shape shape(Microscope optics, Voxel voxel, @Nullable Hyperstack target) {
    int deepest = Integer.MAX_VALUE;
    int widest = Integer.MAX_VALUE;
    if (target != null) {
      deepest = oddWithin(target.size(Axis.Z));
      widest = oddWithin(target.planeShape().shortSide());
    }
    int planes =
        slices != null
            ? slices
            : voxel.depth() == 0 ? 1 : Math.min(deepest, optics.fittingSlices(voxel));
    int side = width != null ? width : Math.min(widest, optics.fittingWidth(voxel, planes));
    resolved("slices", planes);
    resolved("width", side);
    return new Shape(side, side, planes);
  }

  private static int oddWithin(int size) {
    return Math.max(3, size - 1 + size % 2);
  }
}
