package acuity.io.read;

import acuity.core.task.BadInputException;
import acuity.io.fits.FitsHeader;
import ij.measure.Calibration;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/**
 * Joins files into one image. Single planes and plain stacks follow each other like the pages of a
 * TIFF file; time series and Z stacks follow each other in time.
 */
final class Sequence {
  private Sequence() {}

  /** An image, and the file that it was opened by. */
  record Part(Path path, StoredImage image) {}

  static StoredImage of(List<Part> files) {
    List<Path> paths = files.stream().map(Part::path).toList();
    List<StoredImage> parts = files.stream().map(Part::image).toList();
    StoredImage first = parts.get(0);
    Layout layout = first.layout();
    Calibration calibration = first.metadata().calibration;
    boolean inTime =
        parts.stream().anyMatch(part -> part.layout().frames() > 1)
            || (layout.slices() > 1 && (first.metadata().volume || ZStep.isKnown(calibration)));
    int[] starts = new int[parts.size() + 1];
    List<String> labels = new ArrayList<>();
    for (int i = 0; i < parts.size(); i++) {
      StoredImage part = parts.get(i);
      requireAlike(paths.get(0), first, paths.get(i), part, inTime);
      starts[i + 1] = starts[i] + part.layout().planeCount();
      if (starts[i + 1] > Layout.MOST_PLANES) {
        throw new BadInputException("The files hold over a million planes. Give fewer at once.");
      }
      labels.addAll(
          Collections.nCopies(part.layout().planeCount(), paths.get(i).getFileName().toString()));
    }
    first.metadata().labels = labels;
    if (header(first).has("NAXIS")) {
      first.metadata().headers =
          parts.stream()
              .flatMap(
                  part ->
                      Collections.nCopies(part.layout().planeCount(), part.metadata().info)
                          .stream())
              .toList();
    }
    first.metadata().places =
        parts.stream().flatMap(part -> part.metadata().places.stream()).toList();
    parts.stream()
        .skip(1)
        .forEach(part -> first.metadata().warnings.addAll(part.metadata().warnings));
    int positions = starts[parts.size()] / layout.channels();
    return new StoredImage(
        inTime
            ? layout.withAxes(layout.channels(), layout.slices(), positions / layout.slices())
            : layout.withAxes(layout.channels(), positions, 1),
        first.metadata(),
        plane -> {
          int found = Arrays.binarySearch(starts, plane);
          int part = found >= 0 ? found : -found - 2;
          return parts.get(part).planes().apply(plane - starts[part]);
        });
  }

  static void requireAlike(
      Path firstPath, StoredImage first, Path path, StoredImage part, boolean inTime) {
    String expected = size(first.layout(), inTime);
    String found = size(part.layout(), inTime);
    String problem = "size";
    String remedy = "Crop them alike.";
    if (found.equals(expected)) {
      expected = type(first);
      found = type(part);
      problem = "type";
      remedy = "Convert them alike.";
    }
    if (!found.equals(expected)) {
      throw new BadInputException(
          "The frames differ in %s: %s is %s, but %s is %s. %s"
              .formatted(problem, firstPath, expected, path, found, remedy));
    }
  }

  private static FitsHeader header(StoredImage image) {
    return FitsHeader.in(image.metadata().info);
  }

  private static String size(Layout layout, boolean withSlices) {
    return layout.width() + " x " + layout.height() + (withSlices ? " x " + layout.slices() : "");
  }

  private static String type(StoredImage image) {
    Layout layout = image.layout();
    double[] function = image.metadata().calibration.getCoefficients();
    return (layout.bitDepth() == Layout.RGB ? "RGB" : layout.bitDepth() + "-bit")
        + (layout.channels() > 1 ? " in " + layout.channels() + " channels" : "")
        + header(image).bayer().map(pattern -> " with the Bayer pattern " + pattern).orElse("")
        + (function == null ? "" : " with the value calibration " + Arrays.toString(function));
  }
}
