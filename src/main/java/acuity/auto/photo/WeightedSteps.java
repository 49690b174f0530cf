package acuity.auto.photo;

import acuity.core.fourier.Fft;
import acuity.core.fourier.Spectrum;
import acuity.core.image.Border;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Region;
import acuity.core.operator.Difference;
import java.util.List;

/** The gradient of an image on a periodic canvas, under a weight for each pixel of a patch. */
final class WeightedSteps {
  private final Fft fft;
  private final Raster weights;
  private final List<Difference> axes;

  /** The patch lies at the canvas's origin. Its last row and column have no step, and no weight. */
  WeightedSteps(Fft fft, Raster weights) {
    this.fft = fft;
    Region inner = new Region(0, 0, weights.width() - 1, weights.height() - 1);
    this.weights = Border.ZERO.crop(Border.ZERO.crop(weights, inner), Region.of(fft.shape()));
    axes = Difference.gradient(fft.shape());
  }

  /** The weights on the whole canvas. */
  Raster weights() {
    return weights;
  }

  /** The spectrum of the weighted steps along each axis. */
  List<Spectrum> spectra(Raster image) {
    return axes.stream()
        .map(
            axis -> {
              Raster steps = axis.apply(image);
              Pointwise.multiply(steps, weights);
              return fft.forward(steps);
            })
        .toList();
  }

  static Raster power(List<Spectrum> spectra) {
    Raster power = spectra.get(0).power();
    Pointwise.addScaled(power, 1, spectra.get(1).power());
    return power;
  }

  /** The adjoint gradient of an image's gradient, which is first multiplied by some factors. */
  Raster pulledBack(Raster image, Raster factors) {
    Raster sum = new Raster(image.shape());
    Raster part = new Raster(image.shape());
    for (Difference axis : axes) {
      Raster steps = axis.apply(image);
      Pointwise.multiply(steps, factors);
      axis.adjoint(steps, part);
      Pointwise.addScaled(sum, 1, part);
    }
    return sum;
  }
}
