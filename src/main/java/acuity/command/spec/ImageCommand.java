package acuity.command.spec;

import acuity.api.Result;
import acuity.auto.job.Breakdown;
import acuity.auto.job.FloatStack;
import acuity.auto.job.Journal;
import acuity.auto.job.Message;
import acuity.command.data.Headers;
import acuity.command.data.Hyperstack;
import acuity.command.data.Library;
import acuity.command.data.ResultImages;
import acuity.command.data.Tables;
import acuity.core.image.Bayer;
import acuity.core.task.BadInputException;
import acuity.core.task.Progress;
import acuity.io.read.Readers;
import ij.ImagePlus;
import ij.ImageStack;
import ij.measure.Calibration;
import ij.measure.ResultsTable;
import java.util.IdentityHashMap;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.scijava.ItemVisibility;
import org.scijava.plugin.Parameter;

/** A command that works on an input image. */
public abstract class ImageCommand extends AcuityCommand {
  @Parameter(label = "Input", persist = false, visibility = ItemVisibility.INVISIBLE)
  @Nullable Object input;

  @Parameter(
      label = "Output type",
      description = "32-bit, or the input's type with values rounded and clamped.",
      choices = {"float", "same"},
      style = Option.ADVANCED,
      persist = false)
  String outputType = "float";

  @Parameter(
      label = "Bayer pattern",
      description =
          "The colours of the top left four pixels of raw frames. Auto reads them from FITS and SER files.",
      choices = {"auto", "none", "rggb", "grbg", "gbrg", "bggr"},
      style = Option.ADVANCED,
      persist = false)
  String bayer = "auto";

  private @Nullable Hyperstack source;
  private final IdentityHashMap<ImagePlus, String> infos = new IdentityHashMap<>();
  private @Nullable HtmlReport page;
  private boolean calibratedByTask;

  /** Does the work and sets the outputs. */
  protected abstract void execute(Hyperstack input, Progress progress);

  /** Sets an {@code ImagePlus} or an ImgLib2 image as the input. */
  public final void setInput(Object image) {
    input = image;
  }

  @Override
  protected final void execute(Progress progress) {
    source = open(input, bayer);
    Bayer mosaic = source.mosaic();
    if (mosaic != null) {
      resolved("bayer", mosaic);
      note("The frames are raw, and were read as colour with the Bayer pattern " + mosaic + ".");
    }
    if (source.mayHavePalette()) {
      note(
          "The colour table is taken for a display LUT. If it is the picture's palette, convert"
              + " the image to RGB first.");
    }
    execute(source, progress);
  }

  @Override
  final Stream<Object> sources(Declaration declaration) {
    return Stream.concat(Stream.ofNullable(input), super.sources(declaration));
  }

  /** The value of an image option. */
  protected final Hyperstack open(@Nullable Object image) {
    return open(image, Option.AUTO);
  }

  private Hyperstack open(@Nullable Object image, String pattern) {
    if (image == null) {
      throw new BadInputException("No image was given. Open one, or pass it as 'input'.");
    }
    Hyperstack opened = Hyperstack.of(image);
    Readers.warnings(opened.image()).forEach(this::warn);
    Optional<Bayer> mosaic =
        pattern.equals(Option.AUTO) ? Headers.bayer(opened, this::warn) : Bayer.named(pattern);
    return mosaic.map(opened::developed).orElse(opened);
  }

  /** The position, from 0, of the slice or frame whose view the result has. */
  int referencePosition() {
    return 0;
  }

  /** Asks for an HTML report, unless the name is empty. Call it first, as it checks the name. */
  protected final void reportTo(String name, Hyperstack input) {
    page = name.isBlank() ? null : new HtmlReport(name, input.image().getTitle());
  }

  @Override
  final void conclude(Declaration declaration, Outcome outcome, String record) {
    if (!leavesGaps()) {
      for (ImagePlus image : outcome.images().values()) {
        ImageStack stack = image.getStack();
        if (image.getBitDepth() == Float.SIZE && !stack.isVirtual()) {
          Breakdown.refuse(
              IntStream.rangeClosed(1, stack.size())
                  .mapToObj(i -> (float[]) stack.getPixels(i))
                  .toList(),
              Objects.requireNonNull(source));
        }
      }
    }
    if (page != null) {
      page.write(declaration, Objects.requireNonNull(source).image(), outcome, record);
    }
  }

  /** Whether the user asked for NaN where the result has no data. */
  protected boolean leavesGaps() {
    return false;
  }

  /** Makes the collected planes the main result, of the type that the user chose. */
  protected final void finish(FloatStack result) {
    Hyperstack original = Objects.requireNonNull(source);
    String info = Headers.info(original, referencePosition(), result);
    output = ResultImages.of(result, original, outputType.equals("same"));
    if (info != null) {
      infos.put(output, info);
    }
  }

  /** Takes over the findings of a task. */
  protected final Result adopt(Result result) {
    result.findings().forEach(one -> journal().add(new Message(one.text(), one.isWarning())));
    result.resolved().forEach((option, values) -> values.forEach(value -> resolved(option, value)));
    calibratedByTask = true;
    return result;
  }

  /** Shows the findings and the main image of a task. */
  protected final Result show(Result result) {
    finish(Library.take(adopt(result).image()));
    return result;
  }

  /** Says which of several separately processed planes the next table rows belong to. */
  protected final void beginPart(int index, int count) {
    journal().beginPart(index, count);
  }

  /** Adds a row to an output table. With several parts, a last column {@code plane} names its. */
  protected final void addRow(ResultsTable table, Object... cells) {
    Tables.addRow(table, cells);
    if (journal().part() > 0) {
      table.addValue(Journal.PLANE, journal().part());
    }
  }

  @Override
  final void label(ImagePlus image, String name, Declaration declaration, String record) {
    ImagePlus original = Objects.requireNonNull(source).image();
    super.label(image, name, declaration, record);
    image.setTitle(original.getTitle().replaceFirst("\\.\\w{2,4}$", "") + "-" + image.getTitle());
    String info = infos.getOrDefault(image, original.getInfoProperty());
    if (info != null) {
      image.setProperty("Info", info.stripTrailing() + "\n" + image.getInfoProperty());
    }
    if (!calibratedByTask && !image.getCalibration().scaled()) {
      // A PSF or a mask lies on the result's grid.
      Calibration grid =
          (output != null && output.getCalibration().scaled() ? output : original).getCalibration();
      if (grid.scaled() && !name.endsWith("plot")) {
        image.getCalibration().pixelWidth = grid.pixelWidth;
        image.getCalibration().pixelHeight = grid.pixelHeight;
        image.getCalibration().setUnit(grid.getUnit());
        image.getCalibration().setYUnit(grid.getYUnit());
      }
    }
  }
}
