package acuity.method.superres;

import acuity.core.image.Picture;
import acuity.core.image.Pointwise;
import acuity.core.image.Statistics;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.SingularValueDecomposition;

/**
 * The principal components of the colour of a picture's edges. In a photograph they are brightness
 * and two faint colour differences, which a prior then smooths more; independent channels stay so.
 */
final class ColourBasis {
  /** The faintest component still counts as this share of the strongest. */
  private static final double LEAST_SCALE = 0.1;

  private final double[][] axes;
  private final List<Double> scales = new ArrayList<>();

  ColourBasis(Picture picture) {
    int count = picture.channelCount();
    axes = new double[count][count];
    if (count == 1) {
      axes[0][0] = 1;
      scales.add(1.0);
      return;
    }
    Picture edges = picture.map(c -> Pointwise.difference(c, Binomial.smoothed(c, 2)));
    double[][] products = new double[count][count];
    for (int i = 0; i < count; i++) {
      for (int j = 0; j <= i; j++) {
        products[i][j] = Statistics.dot(edges.channel(i), edges.channel(j));
        products[j][i] = products[i][j];
      }
    }
    SingularValueDecomposition parts =
        new SingularValueDecomposition(MatrixUtils.createRealMatrix(products));
    double[] powers = parts.getSingularValues();
    for (int i = 0; i < count; i++) {
      axes[i] = parts.getU().getColumn(i);
      scales.add(powers[0] > 0 ? Math.max(LEAST_SCALE, Math.sqrt(powers[i] / powers[0])) : 1);
    }
  }

  /** The contrast of each component, relative to the first. */
  List<Double> scales() {
    return scales;
  }

  /** The components of a picture. A single channel is shared, not copied. */
  Picture components(Picture picture) {
    return mixed(picture, (component, channel) -> axes[component][channel]);
  }

  /** The channels, from components that are each divided by their scale. */
  Picture channels(Picture scaled) {
    return mixed(scaled, (channel, component) -> axes[component][channel] * scales.get(component));
  }

  private static Picture mixed(Picture source, ToDoubleBiFunction<Integer, Integer> share) {
    if (source.channelCount() == 1) {
      return source;
    }
    Picture target = Picture.blank(source.shape(), source.channelCount());
    for (int i = 0; i < source.channelCount(); i++) {
      for (int j = 0; j < source.channelCount(); j++) {
        Pointwise.addScaled(target.channel(i), share.applyAsDouble(i, j), source.channel(j));
      }
    }
    return target;
  }
}
