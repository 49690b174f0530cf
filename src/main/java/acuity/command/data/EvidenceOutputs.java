package acuity.command.data;

import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Statistics;
import ij.ImagePlus;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Collects the residual map and the convergence plot of a restoration, if they are wanted. */
public final class EvidenceOutputs {
  /** More curves than this cannot be told apart. */
  private static final int MOST_CURVES = 6;

  private final boolean wanted;
  private final ResultStack residuals;
  private final List<Plots.Curve> curves = new ArrayList<>();
  private boolean hasResidual;

  public EvidenceOutputs(Hyperstack input, boolean wanted) {
    this.wanted = wanted;
    residuals = new ResultStack(input, 1);
  }

  /**
   * Adds the evidence for one result.
   *
   * @param storeResidual computes the residual and stores it where the result is stored
   * @param changes how far each iteration moved the image
   */
  public void add(Consumer<ResultStack> storeResidual, List<Double> changes) {
    if (!wanted) {
      return;
    }
    storeResidual.accept(residuals);
    hasResidual = true;
    if (!changes.isEmpty() && curves.size() < MOST_CURVES) {
      double[] logarithms = changes.stream().mapToDouble(Math::log10).toArray();
      curves.add(new Plots.Curve("Result " + (curves.size() + 1), logarithms));
    }
  }

  /** A residual with zero for its missing pixels. */
  public static Raster withoutGaps(Raster residual) {
    return Pointwise.map(residual, value -> Double.isFinite(value) ? value : 0);
  }

  /** The residuals, shown with zero as the middle grey. Call it once. */
  public @Nullable ImagePlus residual() {
    if (!hasResidual) {
      return null;
    }
    ImagePlus image = residuals.build(false);
    Hyperstack planes = Hyperstack.of(image);
    for (int c = image.getNChannels(); c >= 1; c--) {
      double reach = 4 * Statistics.rms(planes.plane(c - 1, image.getNSlices() / 2, 0));
      image.setPositionWithoutUpdate(c, 1, 1);
      image.setDisplayRange(-reach, reach);
    }
    return image;
  }

  public @Nullable ImagePlus plot() {
    return curves.isEmpty() ? null : Plots.of("Iteration", "log10 of the image's change", curves);
  }
}
