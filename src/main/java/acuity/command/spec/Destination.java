package acuity.command.spec;

import acuity.auto.job.Message;
import acuity.core.task.BadInputException;
import acuity.core.task.Parallel;
import acuity.io.FileNames;
import acuity.io.OmeTiffWriter;
import acuity.io.OutputFiles;
import acuity.io.PictureWriter;
import acuity.io.TiffWriter;
import acuity.io.fits.FitsWriter;
import acuity.io.table.CsvWriter;
import ij.ImagePlus;
import ij.measure.ResultsTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The files that a command's results go to. The main one has the given name; the result {@code psf}
 * of {@code sharp.tif} is {@code sharp-psf.tif}.
 */
public final class Destination {
  private static final Set<String> TIFF_EXTENSIONS = Set.of("tif", "tiff");
  private static final String CSV = "csv";
  private static final String MESSAGES = "messages";

  /** Where a stack goes that was asked for as PNG or JPEG. */
  private static final String STACK = "stack";

  private final Path main;
  private final Map<String, Path> files = new LinkedHashMap<>();

  /** A name that ends in .csv is the first table's; an image then goes beside it as TIFF. */
  public Destination(Declaration declaration, Path main) {
    this.main = main;
    boolean tableFirst = FileNames.extension(main).equals(CSV);
    files.put(Outcome.MAIN, tableFirst ? beside(".tif") : main);
    for (Declaration.Output output : declaration.outputs()) {
      boolean table = !output.columns().isEmpty();
      if (table && !files.containsValue(main)) {
        files.put(output.name(), main);
      } else if (!output.name().equals(MESSAGES)) {
        files.putIfAbsent(output.name(), beside("-" + output.name() + (table ? ".csv" : ".tif")));
      }
    }
    if (isPicture()) {
      files.put(STACK, beside("-" + STACK + ".tif"));
    }
    if (tableFirst
        ? !files.containsValue(main)
        : !isPicture() && !isFits(main) && !TIFF_EXTENSIONS.contains(FileNames.extension(main))) {
      throw new BadInputException(
          "The output "
              + main
              + " has no extension that can be written. End it in .tif, .ome.tif, .fits, .png or .jpg.");
    }
  }

  /** Every file that may be written. */
  public Collection<Path> candidates() {
    return files.values();
  }

  private static boolean isFits(Path file) {
    return FitsWriter.EXTENSIONS.contains(FileNames.extension(file));
  }

  private boolean isPicture() {
    return PictureWriter.of(main).isPresent();
  }

  /** Refuses a destination that cannot be written, or that would replace one of the inputs. */
  public void check(List<Path> inputs) {
    Path folder = main.toAbsolutePath().resolveSibling("");
    if (!Files.isDirectory(folder)) {
      throw new BadInputException("There is no folder " + folder + " for the output. Create it.");
    }
    if (!Files.isWritable(folder)) {
      throw new BadInputException("The folder " + folder + " is read-only. Choose another output.");
    }
    for (Path file : candidates()) {
      if (Files.isDirectory(file)) {
        throw new BadInputException("The output " + file + " is a folder. Choose another name.");
      }
      if (Files.exists(file) && inputs.stream().anyMatch(input -> isSame(input, file))) {
        throw new BadInputException(
            "The output " + file + " would replace an input. Choose another name.");
      }
    }
  }

  /** Asks a command for the type of result that the format holds. */
  public void prepare(AcuityCommand command) {
    if (isPicture() && command instanceof ImageCommand imageCommand) {
      imageCommand.outputType = "same";
    }
  }

  /** Writes all files or none, and names them. What the format changes goes to the messages. */
  public List<Path> write(Outcome outcome, List<Message> messages) {
    Map<Path, OutputFiles.Content> contents = contents(outcome, messages);
    try (OutputFiles written = new OutputFiles()) {
      contents.forEach(written::add);
      Parallel.checkCancelled();
      written.commit();
    }
    return List.copyOf(contents.keySet());
  }

  /** The content of each file, the main one first. */
  private Map<Path, OutputFiles.Content> contents(Outcome outcome, List<Message> messages) {
    Map<Path, OutputFiles.Content> contents = new LinkedHashMap<>();
    for (Map.Entry<String, ImagePlus> result : outcome.images().entrySet()) {
      ImagePlus image = result.getValue();
      Path file = file(result.getKey());
      PictureWriter picture = PictureWriter.of(file).orElse(null);
      if (OmeTiffWriter.isFor(file)) {
        contents.put(file, out -> OmeTiffWriter.write(image, out));
      } else if (isFits(file)) {
        FitsWriter fits = new FitsWriter(image);
        contents.put(file, fits::write);
        fits.loss().ifPresent(loss -> messages.add(new Message(loss, true)));
      } else if (picture == null) {
        contents.put(file, out -> TiffWriter.write(image, out));
      } else if (PictureWriter.canHold(image)) {
        contents.put(file, out -> picture.write(image, out));
        if (picture.stretches(image)) {
          messages.add(
              new Message("The " + picture + "'s values are stretched. TIFF keeps them.", true));
        } else if (PictureWriter.isInverted(image)) {
          messages.add(
              new Message(
                  "The "
                      + picture
                      + "'s values are inverted, as the image is shown. TIFF keeps them.",
                  true));
        }
      } else {
        contents.put(file(STACK), out -> TiffWriter.write(image, out));
        messages.add(
            new Message(picture + " holds no stack, so the result is saved as TIFF.", true));
      }
    }
    for (Map.Entry<String, ResultsTable> table : outcome.tables().entrySet()) {
      contents.put(file(table.getKey()), out -> CsvWriter.write(table.getValue(), out));
    }
    return contents;
  }

  private Path file(String result) {
    return files.getOrDefault(result, beside("-" + result + ".csv"));
  }

  private Path beside(String ending) {
    return main.resolveSibling(FileNames.stem(main) + ending);
  }

  /** Links and other spellings of one file count as the same. */
  public static boolean isSame(Path a, Path b) {
    try {
      return Files.isSameFile(a, b);
    } catch (IOException oneIsMissing) {
      return false;
    }
  }
}
