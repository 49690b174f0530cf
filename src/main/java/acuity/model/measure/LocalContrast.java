package acuity.model.measure;

import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Statistics;
import acuity.core.operator.Interpolation;
import acuity.core.operator.Separable;
import acuity.core.solver.Neighbours;

/** How strong a plane's gradients are in each place, against those of the whole. */
public final class LocalContrast {
  private LocalContrast() {}

  /** The squared length of a plane's gradient. */
  public static Raster energy(Raster plane) {
    Raster energy = new Raster(plane.shape());
    Neighbours.axial(plane.shape()).addSquares(plane, energy);
    return energy;
  }

  /**
   * The gradient's energy within about {@code reach} pixels over its mean, to a power. Flat parts
   * count as if they had a {@code least} share of that mean.
   */
  public static Raster of(Raster plane, double reach, double least, double power) {
    Raster energy = energy(plane);
    double mean = Statistics.mean(energy) + Double.MIN_NORMAL;
    double factor = Math.max(1, Math.min(plane.shape().shortSide(), Math.floor(reach / 2)));
    Raster coarse = Separable.smooth(Separable.bin(energy, factor), reach / factor);
    Raster relative =
        Pointwise.map(coarse, local -> Math.pow((local / mean + least) / (1 + least), power));
    return Interpolation.BILINEAR
        .between(coarse.shape(), plane.shape(), i -> (i + 0.5) / factor - 0.5)
        .apply(relative);
  }
}
