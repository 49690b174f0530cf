package acuity.auto.superres;

import acuity.core.image.Bayer;
import acuity.core.image.Binomial;
import acuity.core.image.Border;
import acuity.core.image.IntensityRange;
import acuity.core.image.Missing;
import acuity.core.image.Picture;
import acuity.core.image.Raster;
import acuity.core.image.Region;
import acuity.core.image.Saturation;
import acuity.core.image.Shape;
import acuity.core.image.Statistics;
import acuity.core.operator.Difference;
import acuity.model.frames.RegisteredFrame;
import org.jspecify.annotations.Nullable;

/** What all frames of a job take from their reference: its shape, its units and its contrast. */
final class Burst {
  private static final double LEAST_CONTRAST = 0.002;

  /** A pixel that is saturated in only some frames has a mean a little below that level. */
  private static final double NEARLY = 0.9;

  private final int referenceIndex;
  private final Picture reference;
  private final IntensityRange range;
  private final float saturation;
  private final double contrast;
  private final Region subject;

  private final @Nullable Bayer mosaic;

  Burst(RegisteredFrame first, @Nullable Bayer mosaic) {
    this.mosaic = mosaic;
    referenceIndex = first.index();
    Picture raw = first.picture();
    range = IntensityRange.of(raw.channels());
    reference = raw.map(channel -> Missing.filled(range.normalise(channel)));
    saturation = Saturation.level(Raster.stack(raw.channels()));
    subject = Subject.of(Template.grey(reference));
    contrast =
        Math.max(LEAST_CONTRAST, gradientOf(reference.map(c -> Border.ZERO.crop(c, subject))));
  }

  private static double gradientOf(Picture picture) {
    double squares = 0;
    for (Raster channel : picture.channels()) {
      Raster smooth = Binomial.smoothed(channel, 1);
      for (Difference axis : Difference.gradient(smooth.shape())) {
        squares += Math.pow(Statistics.rms(axis.apply(smooth)), 2);
      }
    }
    return Math.sqrt(squares / picture.channelCount());
  }

  /** The root-mean-square gradient of the reference, smoothed a little against noise. */
  double contrast() {
    return contrast;
  }

  /** The part of the reference in which motion, blur and contrast are measured. */
  Region subject() {
    return subject;
  }

  int referenceIndex() {
    return referenceIndex;
  }

  /** The reference, normalised and without gaps. */
  Picture reference() {
    return reference;
  }

  Shape shape() {
    return reference.shape();
  }

  int channelCount() {
    return reference.channelCount();
  }

  IntensityRange range() {
    return range;
  }

  /** The value of saturated pixels in the units of the data, or infinity if there are none. */
  float saturation() {
    return saturation;
  }

  /** The normalised value above which the fused frames are taken for saturated. */
  double clipped() {
    return NEARLY * (saturation - range.low()) / range.span();
  }

  /** The map from a frame's values to the reference's normalised ones. */
  IntensityRange rangeOf(View view) {
    return view.brightness().of(range);
  }

  /** The pattern of the pixels that were measured, or null if each has all channels. */
  @Nullable Bayer mosaic() {
    return mosaic;
  }

  /** A frame's channels, or its one raw plane. */
  Picture measured(View view) {
    Picture picture = view.frame().picture();
    return mosaic == null ? picture : Picture.of(mosaic.raw(picture));
  }

  /** The mean of a frame's channels, normalised, with NaN where data are missing. */
  Raster grey(View view) {
    return rangeOf(view).normalise(Template.grey(view.frame().picture()));
  }
}
