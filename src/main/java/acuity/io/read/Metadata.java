package acuity.io.read;

import ij.CompositeImage;
import ij.IJ;
import ij.ImagePlus;
import ij.measure.Calibration;
import ij.process.ImageProcessor;
import ij.process.LUT;
import java.awt.Color;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a file says about its pixels. A reader fills in what it finds. */
final class Metadata {
  Calibration calibration = new Calibration();

  /** One for each channel, or none. */
  List<LUT> luts = List.of();

  /** The lower and upper end of each channel's display range, or none. */
  double[] ranges = {};

  /** One for each plane, or fewer. An empty label is none. */
  List<String> labels = List.of();

  String info = "";

  /** The info text of each plane, if they come from several FITS files; else none. */
  List<String> headers = List.of();

  int compositeMode = IJ.GRAYSCALE;

  /** Whether the file says that its slices are depths, even if it gives no step. */
  boolean volume;

  /** Whether the reader has looked for the series that was asked for. */
  boolean seriesChosen;

  /** All files of the OME set that the image belongs to. */
  final Set<Path> setFiles = new HashSet<>();

  DicomSeries.Id dicomSeries = DicomSeries.Id.NONE;

  /** One for each plane of a DICOM image, or none. */
  List<DicomSeries.Place> places = List.of();

  /** What was left out or is in doubt. */
  final List<String> warnings = new ArrayList<>();

  /** Marks the slices as depths. A step of 0 or NaN is unknown. */
  void setVolume(double step, String unit) {
    volume = true;
    ZStep.set(calibration, step, unit);
  }

  /** Marks the channels as red, green and blue. */
  void showAsColour() {
    luts = Stream.of(Color.RED, Color.GREEN, Color.BLUE).map(LUT::createLutFromColor).toList();
    compositeMode = IJ.COMPOSITE;
  }

  /** Marks low values as bright. The values stay as they are, as in ImageJ. */
  void showInverted() {
    luts = List.of(LUT.createLutFromColor(Color.WHITE).createInvertedLut());
  }

  @Nullable String label(int plane) {
    return plane < labels.size() && !labels.get(plane).isEmpty() ? labels.get(plane) : null;
  }

  ImagePlus applyTo(ImagePlus plain) {
    ImagePlus image = plain.getBitDepth() == Layout.RGB ? plain : shown(plain);
    image.setCalibration(calibration);
    if (!warnings.isEmpty()) {
      image.setProperty(Readers.WARNINGS, String.join("\n", warnings));
    }
    if (!headers.isEmpty()) {
      image.setProperty(Readers.HEADERS, headers);
    }
    if (!info.isEmpty()) {
      image.setProperty("Info", info);
    }
    return image;
  }

  private ImagePlus shown(ImagePlus image) {
    if (image.getNChannels() == 1) {
      ImageProcessor plane = image.getProcessor();
      if (!luts.isEmpty()) {
        plane.setColorModel(luts.get(0).getColorModel());
      }
      if (ranges.length >= 2) {
        plane.setMinAndMax(ranges[0], ranges[1]);
      }
      return image;
    }
    CompositeImage composite = new CompositeImage(image, compositeMode);
    for (int c = 0; c < image.getNChannels(); c++) {
      LUT found = composite.getChannelLut(c + 1);
      LUT lut = (LUT) (c < luts.size() ? luts.get(c) : found).clone();
      lut.min = 2 * c + 1 < ranges.length ? ranges[2 * c] : found.min;
      lut.max = 2 * c + 1 < ranges.length ? ranges[2 * c + 1] : found.max;
      composite.setChannelLut(lut, c + 1);
    }
    return composite;
  }
}
