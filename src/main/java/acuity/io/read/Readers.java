package acuity.io.read;

import acuity.core.task.BadInputException;
import acuity.core.task.Memory;
import ij.ImagePlus;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Picks each file's reader by its first bytes, whatever its name says. */
public final class Readers {
  /** The property of an image that holds its reader's warnings, one on each line. */
  static final String WARNINGS = "Acuity warnings";

  /** The property of a sequence of FITS files that gives the header of each plane. */
  static final String HEADERS = "Acuity headers";

  private Readers() {}

  /**
   * One file, or several as one sequence. A large stack is virtual.
   *
   * @param series which of several images, counted from 1; 0 if there should be only one
   */
  public static ImagePlus read(List<Path> files, String title, int series) {
    Request request =
        new Request(files.stream().map(Request::key).collect(Collectors.toSet()), series);
    try {
      List<Sequence.Part> parts = DicomSeries.choose(parts(files, request), request);
      for (Sequence.Part part : parts) {
        if (series > 1 && !part.image().metadata().seriesChosen) {
          throw request.noSuchSeries(part.path(), 1);
        }
      }
      StoredImage image = parts.size() == 1 ? parts.get(0).image() : Sequence.of(parts);
      return DicomSeries.sorted(parts.get(0).path(), image).toImage(title);
    } catch (OutOfMemoryError e) {
      throw Memory.exhausted(e);
    }
  }

  /** An OME set is opened once, by the first of its files. */
  private static List<Sequence.Part> parts(List<Path> files, Request request) {
    List<Sequence.Part> parts = new ArrayList<>();
    Set<Path> opened = new HashSet<>();
    for (Path file : files) {
      if (!opened.contains(Request.key(file))) {
        StoredImage image = InputFile.read(file, input -> open(input, request));
        parts.add(new Sequence.Part(file, image));
        if (image.metadata().setFiles.size() > 1) {
          opened.addAll(image.metadata().setFiles);
        }
      }
    }
    return parts;
  }

  /** What the reader of an image left out or doubts. */
  public static List<String> warnings(ImagePlus image) {
    return image.getProperty(WARNINGS) instanceof String text ? text.lines().toList() : List.of();
  }

  /** The info text of the file that a plane, counted from 0, came from. */
  public static @Nullable String info(ImagePlus image, int plane) {
    return image.getProperty(HEADERS) instanceof List<?> headers && plane < headers.size()
        ? headers.get(plane).toString()
        : image.getInfoProperty();
  }

  /**
   * The other files that are read with this one, if it is part of an OME set, as absolute paths.
   */
  public static List<Path> restOfSet(Path file) {
    try {
      return InputFile.read(
          file,
          input -> {
            Optional<OmeXml> header =
                TiffDirectory.isTiff(input) ? OmeXml.parse(OmeFiles.text(input)) : Optional.empty();
            List<Path> members =
                header.isEmpty() ? List.of() : new OmeSet(input, header.get()).members();
            return members.stream().filter(member -> !member.equals(Request.key(file))).toList();
          });
    } catch (BadInputException reportedWhenRead) {
      return List.of();
    }
  }

  private static StoredImage open(InputFile file, Request request) throws IOException {
    if (BioFormats.isNeededFor(file.path())) {
      return BioFormats.open(file.path(), request);
    }
    String start = file.text(0, DicomHeader.PREAMBLE + 4);
    // A DICOM file's preamble may pose as TIFF.
    if (start.startsWith("DICM", DicomHeader.PREAMBLE) || start.startsWith("\b\0")) {
      return DicomReader.open(file);
    }
    if (TiffDirectory.isTiff(file)) {
      return TiffReader.open(file, request);
    }
    if (start.contains("<?xml") && file.text(0, InputFile.BLOCK).contains("TiffData")) {
      OmeXml companion =
          OmeXml.parse(OmeFiles.text(file))
              .orElseThrow(() -> file.damaged("it describes no image"));
      return new OmeSet(file, companion).read(request);
    }
    if (start.startsWith("\u0089PNG")) {
      return ImageIoReader.open(file, "png");
    }
    if (start.startsWith("\u00ff\u00d8\u00ff")) {
      return ImageIoReader.open(file, "jpeg");
    }
    if (start.startsWith("BM") && start.startsWith("\0\0\0", 15)) {
      return ImageIoReader.open(file, "bmp");
    }
    if (start.startsWith("SIMPLE  =")) {
      return FitsReader.open(file);
    }
    if (start.startsWith("RIFF") && start.startsWith("AVI ", 8)) {
      return AviReader.open(file);
    }
    if (SerReader.isSer(file)) {
      return SerReader.open(file);
    }
    if (!start.isEmpty() && BioFormats.isPresent()) {
      return BioFormats.open(file.path(), request);
    }
    throw new BadInputException(
        file.path()
            + (start.isEmpty() ? " is empty." : " is not an image that Acuity reads.")
            + " Give TIFF, PNG, JPEG, BMP, FITS, DICOM, AVI or SER; Fiji converts other formats.");
  }
}
