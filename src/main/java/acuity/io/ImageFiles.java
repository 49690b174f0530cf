package acuity.io;

import acuity.core.task.BadInputException;
import acuity.io.read.BioFormats;
import acuity.io.read.Readers;
import ij.ImagePlus;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Reads an image from a file, from several files or from a folder of frames. */
public final class ImageFiles {
  private static final Set<String> EXTENSIONS =
      Set.of(
          "tif", "tiff", "btf", "stk", "tf8", "png", "jpg", "jpeg", "bmp", "fits", "fit", "fts",
          "dcm", "dicom", "ima", "avi", "ser");

  private ImageFiles() {}

  /** Several files, or those of a folder, become the frames of one image. */
  public static ImagePlus read(List<Path> paths) {
    return read(paths, 0);
  }

  /**
   * One of several series, such as stage positions, counted from 1. With 0 there must be only one.
   */
  public static ImagePlus read(List<Path> paths, int series) {
    return Readers.read(
        files(paths), FileNames.name(paths.get(0).toAbsolutePath().normalize()), series);
  }

  /** Every file whose pixels may be read: those named, and the rest of their OME sets. */
  public static List<Path> sources(List<Path> paths) {
    List<Path> sources = files(paths);
    Set<Path> known = new HashSet<>();
    sources.forEach(file -> known.add(file.toAbsolutePath().normalize()));
    for (Path file : oneOfEachSet(sources)) {
      Readers.restOfSet(file).stream().filter(known::add).forEach(sources::add);
    }
    return sources;
  }

  /** The files, without those that an earlier one brings along as part of its OME set. */
  public static List<Path> oneOfEachSet(List<Path> files) {
    List<Path> firsts = new ArrayList<>();
    Set<Path> brought = new HashSet<>();
    for (Path file : files) {
      if (!brought.contains(file.toAbsolutePath().normalize())) {
        firsts.add(file);
        brought.addAll(Readers.restOfSet(file));
      }
    }
    return firsts;
  }

  /** The paths, with each folder replaced by its images in natural order. */
  public static List<Path> files(List<Path> paths) {
    List<Path> files = new ArrayList<>();
    for (Path path : paths) {
      files.addAll(Files.isDirectory(path) ? framesIn(path) : List.of(path));
    }
    return files;
  }

  /** Whether a file's extension is that of a format that can be read. */
  public static boolean isImageName(Path file) {
    return EXTENSIONS.contains(FileNames.extension(file));
  }

  private static List<Path> framesIn(Path folder) {
    try (Stream<Path> entries = Files.list(folder)) {
      List<Path> visible =
          entries
              .filter(file -> !FileNames.isHidden(file) && !Files.isDirectory(file))
              .sorted(Comparator.comparing(FileNames::name, NaturalOrder::compare))
              .toList();
      List<Path> frames = visible.stream().filter(ImageFiles::isImageName).toList();
      if (frames.isEmpty()) {
        frames = visible.stream().filter(BioFormats::isNeededFor).toList();
      }
      if (frames.isEmpty()) {
        // Scanners name DICOM files by a number alone.
        frames = visible.stream().filter(ImageFiles::isNumbered).toList();
      }
      if (frames.isEmpty()) {
        throw new BadInputException(
            "The folder " + folder + " holds no image. Name the folder with the frames.");
      }
      return frames;
    } catch (IOException | UncheckedIOException e) {
      throw new BadInputException("Cannot list " + folder + ". Check its permissions.", e);
    }
  }

  private static boolean isNumbered(Path file) {
    return FileNames.name(file).matches("[^.]*\\d(\\.\\d+)*");
  }
}
