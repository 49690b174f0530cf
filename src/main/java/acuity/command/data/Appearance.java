package acuity.command.data;

import acuity.auto.job.Axis;
import ij.CompositeImage;
import ij.IJ;
import ij.ImagePlus;
import ij.process.LUT;
import java.awt.Color;
import java.util.List;

/** Gives a result the LUTs and the display range of its input, so that the two compare fairly. */
final class Appearance {
  private static final List<Color> PRIMARIES = List.of(Color.RED, Color.GREEN, Color.BLUE);

  private Appearance() {}

  static ImagePlus inherit(ImagePlus result, Hyperstack input) {
    if (result.getBitDepth() == 24) {
      return result;
    }
    int channels = result.getNChannels();
    if (channels == 1) {
      if (input.size(Axis.C) == 1) {
        result.getProcessor().setLut(lut(input, 0, result));
      }
      return result;
    }
    int mode =
        input.image() instanceof CompositeImage source
            ? source.getMode()
            : input.format().components() == 3 || input.mosaic() != null
                ? IJ.COMPOSITE
                : IJ.GRAYSCALE;
    CompositeImage composite = new CompositeImage(result, mode);
    for (int c = 0; c < channels && channels == input.size(Axis.C); c++) {
      composite.setChannelLut(lut(input, c, result), c + 1);
    }
    return composite;
  }

  private static LUT lut(Hyperstack input, int channel, ImagePlus result) {
    ImagePlus source = input.image();
    if (!input.format().hasDisplayLut()) {
      LUT lut =
          LUT.createLutFromColor(
              input.format().components() == 3 ? PRIMARIES.get(channel % 3) : Color.WHITE);
      lut.min = 0;
      lut.max = 255;
      return lut;
    }
    LUT lut =
        source instanceof CompositeImage composite
            ? (LUT) composite.getChannelLut(channel + 1).clone()
            : source.getProcessor().getLut();
    if (result.getBitDepth() == 32) {
      lut.min = source.getCalibration().getCValue(lut.min);
      lut.max = source.getCalibration().getCValue(lut.max);
    }
    if (input.mosaic() == null) {
      return lut;
    }
    LUT primary = LUT.createLutFromColor(PRIMARIES.get(channel));
    primary.min = lut.min;
    primary.max = lut.max;
    return primary;
  }
}
