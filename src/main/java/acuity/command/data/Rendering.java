package acuity.command.data;

import ij.CompositeImage;
import ij.ImagePlus;
import ij.process.ColorProcessor;
import ij.process.ImageProcessor;
import ij.process.LUT;
import java.awt.image.BufferedImage;
import java.util.Arrays;

/** Draws an image as ImageJ would show it. It needs no display. */
public final class Rendering {
  private Rendering() {}

  /** The current slice and time point, through the LUTs and display ranges of all channels. */
  public static BufferedImage of(ImagePlus image) {
    int[] sum = new int[image.getWidth() * image.getHeight()];
    int channels = image instanceof CompositeImage ? image.getNChannels() : 1;
    for (int c = 1; c <= channels; c++) {
      int[] colours = colours(image, c);
      Arrays.setAll(sum, i -> add(sum[i], colours[i]));
    }
    BufferedImage picture =
        new BufferedImage(image.getWidth(), image.getHeight(), BufferedImage.TYPE_INT_RGB);
    picture.setRGB(0, 0, image.getWidth(), image.getHeight(), sum, 0, image.getWidth());
    return picture;
  }

  private static int[] colours(ImagePlus image, int channel) {
    ImageProcessor plane =
        image.getStack().getProcessor(image.getStackIndex(channel, image.getZ(), image.getT()));
    if (plane instanceof ColorProcessor) {
      return (int[]) plane.getPixels();
    }
    LUT lut =
        image instanceof CompositeImage composite
            ? composite.getChannelLut(channel)
            : image.getProcessor().getLut();
    int[] table = new int[256];
    lut.getRGBs(table);
    double scale = lut.max > lut.min ? 255 / (lut.max - lut.min) : 0;
    int[] colours = new int[plane.getPixelCount()];
    Arrays.setAll(
        colours,
        i ->
            table[(int) Math.max(0, Math.min(255, Math.round((plane.getf(i) - lut.min) * scale)))]);
    return colours;
  }

  private static int add(int first, int second) {
    int sum = 0;
    for (int shift = 0; shift < 24; shift += 8) {
      sum |= Math.min(255, (first >> shift & 255) + (second >> shift & 255)) << shift;
    }
    return sum;
  }
}
