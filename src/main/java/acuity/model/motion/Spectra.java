package acuity.model.motion;

import acuity.core.fourier.Fft;
import acuity.core.fourier.Spectrum;
import acuity.core.image.Border;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.core.operator.AxisMap;
import acuity.core.operator.Separable;
import acuity.core.task.LazyList;
import java.util.ArrayList;
import java.util.List;

/**
 * Power spectra of planes or volumes of one shape, averaged over rings of like frequencies. A scene
 * is measured by its slopes, since its own borders would leak. Threads may share it.
 */
final class Spectra {
  private static final int MOST_RINGS = 24;
  private static final int LAYERS = 5;
  private static final double[] DERIVATIVE = {-1 / 12.0, 8 / 12.0, 0, -8 / 12.0, 1 / 12.0};

  /** A frequency with this many times the power of its ring stands out. */
  private static final double PEAK = 4;

  private final Shape shape;
  private final Fft fft;
  private final int perLayer;

  /** The ring of each frequency, with its fraction. Each layer of a volume has rings of its own. */
  private final Raster ring;

  private final double[] sizes;
  private final Raster slopeGain;

  Spectra(Shape shape) {
    this.shape = shape;
    fft = Fft.atLeast(shape);
    int count = Math.max(4, Math.min(MOST_RINGS, shape.shortSide() / 6));
    perLayer = count + 2;
    ring =
        Spectrum.filter(
            fft.shape(),
            (fx, fy, fz) ->
                count * Math.sqrt(2 * Math.min(0.5, Math.sqrt(fx * fx + fy * fy)))
                    + (count + 2) * Math.rint(2 * Math.abs(fz) * (LAYERS - 1)));
    sizes = sums(Pointwise.map(ring, any -> 1));
    slopeGain = mean(Spectrum.filter(fft.shape(), (fx, fy, fz) -> gain(fx) + gain(fy) + 1e-6));
  }

  private static double gain(double f) {
    return Math.pow((8 * Math.sin(2 * Math.PI * f) - Math.sin(4 * Math.PI * f)) / 6, 2);
  }

  /** The derivatives along each axis. */
  List<Raster> gradient(Raster image) {
    List<Raster> gradient = new ArrayList<>();
    AxisMap sameX = AxisMap.identity(shape.width());
    AxisMap sameY = AxisMap.identity(shape.height());
    gradient.add(new Separable(derivative(shape.width()), sameY, shape.depth()).apply(image));
    gradient.add(new Separable(sameX, derivative(shape.height()), shape.depth()).apply(image));
    if (shape.depth() > 1) {
      gradient.add(derivative(shape.depth()).alongZ(image));
    }
    return gradient;
  }

  private static AxisMap derivative(int size) {
    return AxisMap.filter(size, DERIVATIVE, Border.MIRROR);
  }

  Raster meanPower(List<Raster> images) {
    return Pointwise.mean(LazyList.map(images, image -> fft.forward(image).power()));
  }

  /** The power of a gradient within the plane. */
  Raster slopePower(List<Raster> gradient) {
    Raster power = meanPower(gradient.subList(0, 2));
    Pointwise.scale(power, 2);
    return power;
  }

  /** The power in each ring of the image whose slopes have this power. */
  Raster ofSlopes(Raster slopePower) {
    Raster power = mean(slopePower);
    Pointwise.divide(power, slopeGain);
    return power;
  }

  /** The share by which luck may raise the power of a ring. */
  Raster luck() {
    return Pointwise.map(spread(sizes), size -> 4 / Math.sqrt(size));
  }

  /** The geometric mean of each ring, which a few strong frequencies hardly raise. */
  Raster typical(Raster power) {
    return Pointwise.map(mean(Pointwise.map(local(power), Math::log)), Math::exp);
  }

  /** The typical power, raised to their own at frequencies that stand out, as those of bands do. */
  Raster withPeaks(Raster power) {
    return Pointwise.map(
        typical(power),
        local(power),
        (usual, own) -> usual + own * Math.pow(own / (own + PEAK * usual), 2));
  }

  private static Raster local(Raster power) {
    Raster local = Separable.smooth(power, 0.7);
    Pointwise.rescale(local, 1, 1e-15);
    return local;
  }

  /** For each ring, the highest mean of it and all finer rings. */
  Raster highestBeyond(Raster power) {
    double[] means = means(power);
    for (int i = means.length - 2; i >= 0; i--) {
      means[i] = (i + 1) % perLayer == 0 ? means[i] : Math.max(means[i], means[i + 1]);
    }
    return spread(means);
  }

  /** The filter of a Gaussian blur, by one deviation within the plane and another along Z. */
  Raster lowPass(double sigma, double sigmaZ) {
    double rate = -2 * Math.PI * Math.PI;
    return Spectrum.filter(
        fft.shape(),
        (fx, fy, fz) ->
            Math.exp(rate * (sigma * sigma * (fx * fx + fy * fy) + sigmaZ * sigmaZ * fz * fz)));
  }

  /** The filter that takes a Gaussian blur off each plane. */
  Raster highPass(double sigma) {
    Raster filter = lowPass(sigma, 0);
    Pointwise.rescale(filter, -1, 1);
    return filter;
  }

  Raster filtered(Raster image, Raster filter) {
    Spectrum spectrum = fft.forward(image);
    spectrum.multiply(filter);
    Raster result = new Raster(shape);
    fft.inverse(spectrum, result);
    return result;
  }

  /** The mean of each ring. */
  Raster mean(Raster values) {
    return spread(means(values));
  }

  private double[] means(Raster values) {
    double[] means = sums(values);
    for (int i = 0; i < means.length; i++) {
      means[i] /= Math.max(sizes[i], Double.MIN_NORMAL);
    }
    return means;
  }

  private double[] sums(Raster values) {
    double[] sums = new double[perLayer * LAYERS];
    for (int r = 0; r < ring.shape().rows(); r++) {
      float[] places = ring.row(r);
      for (int i = 0; i < places.length; i++) {
        int below = (int) places[i];
        double above = (places[i] - below) * values.row(r)[i];
        sums[below] += values.row(r)[i] - above;
        sums[below + 1] += above;
      }
    }
    return sums;
  }

  private Raster spread(double[] values) {
    return Pointwise.map(
        ring,
        place -> {
          int below = (int) place;
          return values[below] + (place - below) * (values[below + 1] - values[below]);
        });
  }
}
