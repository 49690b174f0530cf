package acuity.io.read;

import acuity.core.task.BadInputException;
import acuity.core.task.Memory;
import acuity.core.task.Parallel;
import ij.CompositeImage;
import ij.IJ;
import ij.ImagePlus;
import ij.ImageStack;
import java.io.Closeable;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Hands a file that Acuity cannot read to the Bio-Formats that Fiji ships. It calls the library,
 * since ImageJ's general opener would show the importer's dialog, and runs a file that is a script.
 */
public final class BioFormats {
  /** Images by their names. Some are TIFF inside, but keep their axes where only they look. */
  private static final Set<String> EXTENSIONS =
      Set.of(
          "czi", "lsm", "zvi", "nd2", "lif", "lof", "lei", "scn", "oib", "oif", "oir", "vsi", "dv",
          "r3d", "ims", "ics", "sld", "svs", "ndpi", "dm3", "dm4", "mrc", "nii", "nrrd", "spe",
          "sif", "jp2", "gif", "pgm", "mov");

  private BioFormats() {}

  /** Whether a file's extension is that of an image format that is left to Bio-Formats. */
  public static boolean isNeededFor(Path file) {
    String name = String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
    return name.contains(".") && EXTENSIONS.contains(name.substring(name.lastIndexOf('.') + 1));
  }

  static boolean isPresent() {
    try {
      type("loci.plugins.BF");
      return true;
    } catch (ClassNotFoundException e) {
      return false;
    }
  }

  static StoredImage open(Path file, Request request) {
    if (!isPresent()) {
      throw new BadInputException(
          file + " is in a format that needs Bio-Formats. Run this in Fiji, or save it as TIFF.");
    }
    try {
      String id = file.toAbsolutePath().toString();
      int[] starts = seriesStarts(id);
      int count = starts.length;
      if (request.series() > count) {
        throw request.noSuchSeries(file, count);
      }
      if (count > 1 && request.series() == 0) {
        throw new BadInputException(
            "%s holds %s series. Choose one with the option series.".formatted(file, count));
      }
      StoredImage image = stored(load(count > 1 ? options(id, starts[request.series() - 1]) : id));
      image.metadata().seriesChosen = true;
      return image;
    } catch (InvocationTargetException e) {
      Parallel.checkCancelled();
      if (e.getCause() instanceof OutOfMemoryError exhausted) {
        throw Memory.exhausted(exhausted);
      }
      throw unreadable(file, Objects.requireNonNullElse(e.getCause(), e));
    } catch (ReflectiveOperationException | IOException e) {
      throw unreadable(file, e);
    }
  }

  /** The importer's index of each series. It counts every level of a pyramid, and users do not. */
  private static int[] seriesStarts(String id) throws ReflectiveOperationException, IOException {
    Class<?> type = type("loci.formats.ImageReader");
    try (Closeable reader = (Closeable) type.getConstructor().newInstance()) {
      type.getMethod("setFlattenedResolutions", boolean.class).invoke(reader, false);
      type.getMethod("setId", String.class).invoke(reader, id);
      int[] starts = new int[(Integer) type.getMethod("getSeriesCount").invoke(reader)];
      for (int i = 0; i < starts.length; i++) {
        starts[i] = (Integer) type.getMethod("seriesToCoreIndex", int.class).invoke(reader, i);
      }
      return starts;
    }
  }

  private static Object options(String id, int index) throws ReflectiveOperationException {
    Class<?> type = type("loci.plugins.in.ImporterOptions");
    Object options = type.getConstructor().newInstance();
    type.getMethod("setId", String.class).invoke(options, id);
    type.getMethod("clearSeries").invoke(options);
    type.getMethod("setSeriesOn", int.class, boolean.class).invoke(options, index, true);
    return options;
  }

  /** Opens a file's name, or the importer's options. */
  private static ImagePlus load(Object source) throws ReflectiveOperationException, IOException {
    Object opened =
        type("loci.plugins.BF").getMethod("openImagePlus", source.getClass()).invoke(null, source);
    if (opened instanceof ImagePlus[] images && images.length > 0) {
      return images[0];
    }
    throw new IOException("it found no image");
  }

  private static StoredImage stored(ImagePlus image) {
    ImageStack stack = image.getStack();
    Metadata metadata = new Metadata();
    metadata.calibration = image.getCalibration();
    if (ZStep.isKnown(image)) {
      ZStep.set(
          metadata.calibration, metadata.calibration.pixelDepth, metadata.calibration.getZUnit());
    }
    metadata.volume = image.getNSlices() > 1;
    metadata.info = OpticsHeader.of(image).text();
    metadata.luts = List.of(image.getLuts());
    metadata.labels =
        IntStream.rangeClosed(1, stack.size())
            .mapToObj(n -> Objects.requireNonNullElse(stack.getSliceLabel(n), ""))
            .toList();
    if (image instanceof CompositeImage composite) {
      metadata.compositeMode = composite.getMode();
    }
    Layout layout =
        new Layout(
            image.getWidth(),
            image.getHeight(),
            image.getBitDepth(),
            image.getNChannels(),
            image.getNSlices(),
            image.getNFrames());
    return new StoredImage(layout, metadata, plane -> stack.getPixels(plane + 1));
  }

  private static Class<?> type(String name) throws ClassNotFoundException {
    return Class.forName(name, false, IJ.getClassLoader());
  }

  private static BadInputException unreadable(Path file, Throwable cause) {
    return new BadInputException(
        "Bio-Formats cannot read %s (%s). Check that File > Open opens it."
            .formatted(file, Objects.requireNonNullElse(cause.getMessage(), "no reason given")),
        cause);
  }
}
