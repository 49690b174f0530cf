package acuity.auto.microscope;

import acuity.auto.job.Axis;
import acuity.auto.job.Journal;
import acuity.auto.job.Key;
import acuity.auto.job.Planes;
import acuity.auto.job.Spacing;
import acuity.auto.job.Values;
import acuity.core.image.Shape;
import acuity.core.task.BadInputException;
import acuity.model.optics.Microscope;
import acuity.model.optics.Objective;
import acuity.model.optics.Voxel;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** The optics of each channel and the size of a voxel, from the options and the calibration. */
public record Instrument(List<Microscope> channels, Voxel voxel) {
  public static final Key<Double> NA = Key.number("na", null, 0.01, 1.7);
  public static final Key<Wavelengths> WAVELENGTH = Key.optional("wavelength", Wavelengths.class);
  public static final Key<Double> IMMERSION_INDEX = Key.number("immersionIndex", null, 1, 2);
  public static final Key<Kind> MICROSCOPE = Key.optional("microscope", Kind.class);
  public static final Key<Double> PIXEL_SIZE = Key.number("pixelSize", null, 1, 100_000);
  public static final Key<Double> STEP_SIZE = Key.number("stepSize", null, 1, 1_000_000);
  public static final Key<Wavelengths> EXCITATION = Key.optional("excitation", Wavelengths.class);
  public static final Key<Double> PINHOLE = Key.number("pinhole", 1.0, 0.05, 20);

  private static final int MOST_SLICES = 255;

  /** The kinds of microscope. */
  public enum Kind {
    WIDEFIELD,
    CONFOCAL
  }

  /** Refuses with a list of all that is missing, so that the user is asked only once. */
  static Instrument of(Planes input, Values options, Journal journal) {
    boolean volume = input.size(Axis.Z) > 1;
    Double pixel = options.find(PIXEL_SIZE);
    Voxel voxel =
        new Voxel(
            Objects.requireNonNullElse(pixel, length(input.scales().x())),
            Objects.requireNonNullElse(pixel, length(input.scales().y())),
            volume
                ? Objects.requireNonNullElse(options.find(STEP_SIZE), length(input.scales().z()))
                : 0);
    List<String> missing = new ArrayList<>();
    require(options.find(NA) != null, "na (the objective's numerical aperture)", missing);
    require(
        options.find(WAVELENGTH) != null, "wavelength (each channel's emission in nm)", missing);
    require(
        !volume || options.find(IMMERSION_INDEX) != null,
        "immersion-index (1 for air, 1.33 for water, 1.52 for oil)",
        missing);
    require(voxel.width() + voxel.height() > 0, "pixel-size (in nm)", missing);
    require(voxel.depth() >= 0, "step-size (between slices, in nm)", missing);
    if (!missing.isEmpty()) {
      throw new BadInputException(
          "The image does not tell all of its optics. Set " + String.join(", ", missing) + ".");
    }
    journal.resolved(PIXEL_SIZE.name(), voxel.width());
    if (volume) {
      journal.resolved(STEP_SIZE.name(), voxel.depth());
    }
    return new Instrument(channels(input.size(Axis.C), options, journal), voxel);
  }

  private static double length(Spacing spacing) {
    return Math.abs(spacing.nanometres());
  }

  private static void require(boolean known, String option, List<String> missing) {
    if (!known) {
      missing.add(option);
    }
  }

  private static List<Microscope> channels(int count, Values options, Journal journal) {
    // In focus, the PSF does not depend on the immersion.
    double index = Objects.requireNonNullElse(options.find(IMMERSION_INDEX), IMMERSION_INDEX.max());
    Objective objective = Objective.matched(options.get(NA), index);
    Wavelengths emissions = options.get(WAVELENGTH);
    Wavelengths lasers = options.find(EXCITATION);
    Kind kind = Objects.requireNonNullElse(options.find(MICROSCOPE), Kind.WIDEFIELD);
    journal.resolved(NA.name(), objective.aperture());
    journal.resolved(WAVELENGTH.name(), emissions.toString());
    journal.resolved(MICROSCOPE.name(), kind);
    if (options.find(IMMERSION_INDEX) != null) {
      journal.resolved(IMMERSION_INDEX.name(), index);
    }
    if (lasers != null) {
      journal.resolved(EXCITATION.name(), lasers.toString());
    }
    if (options.find(MICROSCOPE) == null) {
      journal.note("The microscope was taken as widefield. If it is confocal, set microscope.");
    }
    if (emissions.nanometres().size() == 1 && count > 1) {
      journal.note("One wavelength serves all channels. Give one for each, such as 460,520.");
    }
    List<Microscope> channels = new ArrayList<>();
    for (int c = 0; c < count; c++) {
      double emission = emissions.of(c, count);
      double laser =
          lasers != null ? lasers.of(c, count) : Microscope.Confocal.STOKES_RATIO * emission;
      channels.add(
          new Microscope(
              objective,
              emission,
              kind == Kind.CONFOCAL ? new Microscope.Confocal(laser, options.get(PINHOLE)) : null));
    }
    return channels;
  }

  /** A size that holds the PSF of each channel, as far as it can link two voxels of a stack. */
  Shape psfShape(Shape stack) {
    List<Shape> shapes = new ArrayList<>();
    for (Microscope optics : channels) {
      // A widefield's haze has no end along Z, and cutting it would leave steps in the result.
      int slices =
          stack.depth() == 1 || optics.confocal() == null
              ? Math.min(MOST_SLICES, 2 * stack.depth() - 1)
              : optics.fittingSlices(voxel);
      int side = optics.fittingWidth(voxel, slices);
      shapes.add(new Shape(side, side, slices));
    }
    return Shape.around(shapes).within(stack.grownBy(stack));
  }
}
