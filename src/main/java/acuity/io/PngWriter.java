package acuity.io;

import ij.ImagePlus;
import ij.process.ColorProcessor;
import ij.process.ImageProcessor;
import java.awt.Transparency;
import java.awt.color.ColorSpace;
import java.awt.image.BufferedImage;
import java.awt.image.ColorModel;
import java.awt.image.ComponentColorModel;
import java.awt.image.DataBuffer;
import java.awt.image.WritableRaster;
import java.io.IOException;
import java.io.OutputStream;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/** Writes one grey or RGB picture as PNG. Floats and signed values are stretched to 16 bits. */
public final class PngWriter {
  private static final int MOST = 0xffff;

  private PngWriter() {}

  public static boolean canHold(ImagePlus image) {
    int planes = image.getStackSize();
    return planes == 1 || (planes == 3 && image.getNChannels() == 3 && image.getBitDepth() != 24);
  }

  /** Whether the values in the file will differ from those of the image. */
  public static boolean stretches(ImagePlus image) {
    return image.getBitDepth() == 32 || image.getCalibration().calibrated();
  }

  public static void write(ImagePlus image, OutputStream out) throws IOException {
    List<ImageProcessor> bands = bands(image);
    boolean wide = stretches(image) || image.getBitDepth() == 16;
    ColorModel model =
        new ComponentColorModel(
            ColorSpace.getInstance(bands.size() == 1 ? ColorSpace.CS_GRAY : ColorSpace.CS_sRGB),
            false,
            false,
            Transparency.OPAQUE,
            wide ? DataBuffer.TYPE_USHORT : DataBuffer.TYPE_BYTE);
    int width = image.getWidth();
    WritableRaster raster = model.createCompatibleWritableRaster(width, image.getHeight());
    DoubleUnaryOperator level = stretches(image) ? stretch(bands) : value -> value;
    for (int band = 0; band < bands.size(); band++) {
      ImageProcessor plane = bands.get(band);
      for (int i = 0; i < plane.getPixelCount(); i++) {
        raster.setSample(
            i % width, i / width, band, Math.round((float) level.applyAsDouble(plane.getf(i))));
      }
    }
    try (ImageOutputStream stream = new MemoryCacheImageOutputStream(out)) {
      ImageIO.write(new BufferedImage(model, raster, false, null), "png", stream);
    }
  }

  private static List<ImageProcessor> bands(ImagePlus image) {
    if (image.getProcessor() instanceof ColorProcessor colour) {
      return IntStream.rangeClosed(1, 3)
          .<ImageProcessor>mapToObj(c -> colour.getChannel(c, null))
          .toList();
    }
    return IntStream.rangeClosed(1, image.getStackSize())
        .mapToObj(image.getStack()::getProcessor)
        .toList();
  }

  private static DoubleUnaryOperator stretch(List<ImageProcessor> bands) {
    DoubleSummaryStatistics range =
        bands.stream()
            .flatMapToDouble(
                band -> IntStream.range(0, band.getPixelCount()).mapToDouble(band::getf))
            .filter(Double::isFinite)
            .summaryStatistics();
    double span = range.getMax() - range.getMin();
    return value -> span > 0 ? MOST * (value - range.getMin()) / span : MOST / 2.0;
  }
}
