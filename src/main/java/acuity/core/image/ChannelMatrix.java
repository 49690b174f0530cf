package acuity.core.image;

import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;

/** Matrices over the channels of a picture, from which its principal colours follow. */
public final class ChannelMatrix {
  private ChannelMatrix() {}

  /** The dot product of each channel with each. */
  public static RealMatrix products(Picture picture) {
    int count = picture.channelCount();
    RealMatrix products = MatrixUtils.createRealMatrix(count, count);
    for (int i = 0; i < count; i++) {
      for (int j = 0; j <= i; j++) {
        double product = Statistics.dot(picture.channel(i), picture.channel(j));
        products.setEntry(i, j, product);
        products.setEntry(j, i, product);
      }
    }
    return products;
  }

  /** A new picture in which each pixel's colour is multiplied by a square matrix. */
  public static Picture mix(RealMatrix matrix, Picture picture) {
    int count = picture.channelCount();
    Picture mixed = Picture.blank(picture.shape(), count);
    for (int i = 0; i < count; i++) {
      for (int j = 0; j < count; j++) {
        Pointwise.addScaled(mixed.channel(i), matrix.getEntry(i, j), picture.channel(j));
      }
    }
    return mixed;
  }
}
