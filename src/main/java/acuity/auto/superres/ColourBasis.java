package acuity.auto.superres;

import acuity.core.image.Binomial;
import acuity.core.image.ChannelMatrix;
import acuity.core.image.Picture;
import acuity.core.image.Pointwise;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;

/**
 * The principal components of the colour of a picture's edges. In a photograph they are brightness
 * and two faint colour differences, which a prior then smooths more; independent channels stay so.
 */
final class ColourBasis {
  /** The faintest component still counts as this share of the strongest. */
  private static final double LEAST_SCALE = 0.1;

  private final RealMatrix axes;
  private final List<Double> scales = new ArrayList<>();

  ColourBasis(Picture picture) {
    int count = picture.channelCount();
    if (count == 1) {
      axes = MatrixUtils.createRealIdentityMatrix(1);
      scales.add(1.0);
      return;
    }
    Picture edges = picture.map(c -> Pointwise.difference(c, Binomial.smoothed(c, 2)));
    SingularValueDecomposition parts =
        new SingularValueDecomposition(ChannelMatrix.products(edges));
    axes = parts.getUT();
    double[] powers = parts.getSingularValues();
    for (int i = 0; i < count; i++) {
      scales.add(powers[0] > 0 ? Math.max(LEAST_SCALE, Math.sqrt(powers[i] / powers[0])) : 1);
    }
  }

  /** The contrast of each component, relative to the first. */
  List<Double> scales() {
    return scales;
  }

  /** The weight of a channel in a component, and of that component in the channel. */
  double share(int component, int channel) {
    return axes.getEntry(component, channel);
  }

  /** The components of a picture. A single channel is shared, not copied. */
  Picture components(Picture picture) {
    return mixed(picture, axes);
  }

  /** Undoes {@link #components}. */
  Picture unscaledChannels(Picture components) {
    return mixed(components, axes.transpose());
  }

  /** The channels, from components that are each divided by their scale. */
  Picture channels(Picture scaled) {
    double[] diagonal = scales.stream().mapToDouble(scale -> scale).toArray();
    return mixed(scaled, axes.transpose().multiply(MatrixUtils.createRealDiagonalMatrix(diagonal)));
  }

  private static Picture mixed(Picture source, RealMatrix matrix) {
    return source.channelCount() == 1 ? source : ChannelMatrix.mix(matrix, source);
  }
}
