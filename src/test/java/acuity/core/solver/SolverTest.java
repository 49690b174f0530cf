package acuity.core.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import acuity.core.image.Picture;
import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.core.operator.Convolution;
import acuity.core.operator.Operator;
import acuity.core.psf.Kernels;
import acuity.core.task.Progress;
import java.util.List;
import org.junit.jupiter.api.Test;

class SolverTest {
  /** A step of height 1 between two flats of 16 pixels. */
  private static final Raster STEP = Raster.generate(new Shape(32, 8), (x, y) -> x < 16 ? 0 : 1);

  private static final Raster DELTA = Kernels.delta(new Shape(1, 1));

  @Test
  void totalVariationLowersAStepByItsWeightOverTheWidth() {
    Picture image = Picture.of(STEP.copy());
    Operator identity = new Convolution(DELTA, STEP.shape());
    new LeastSquares(List.of(new LeastSquares.Term(identity, Picture.of(STEP))))
        .solve(
            image,
            EdgePrior.isotropic(Potential.totalVariation(1e-4)),
            0.8,
            20,
            Stop.after(60),
            Progress.NONE);
    assertThat((double) image.channel(0).get(3, 4)).isCloseTo(0.8 / 16, within(2e-3));
  }

  @Test
  void missingPixelsAreFilledByThePrior() {
    Raster ramp = Raster.generate(new Shape(9, 9), (x, y) -> x == 4 && y == 4 ? Double.NaN : x);
    Picture image = Picture.blank(ramp.shape(), 1);
    Operator identity = new Convolution(DELTA, ramp.shape());
    new LeastSquares(List.of(new LeastSquares.Term(identity, Picture.of(ramp))))
        .solve(image, Prior.laplacian(), 1e-2, 1, Stop.after(100), Progress.NONE);
    assertThat((double) image.channel(0).get(4, 4)).isCloseTo(4, within(1e-2));
  }

  @Test
  void admmReachesTheAnalyticHeightOfABar() {
    // A bar of 8 pixels has two edges, so it sinks by twice the weight over its width.
    Raster bar = Raster.generate(new Shape(40, 100), (x, y) -> x >= 16 && x < 24 ? 1 : 0);
    TvSolver solver =
        new TvSolver(List.of(new BlurredFrames(List.of(new BlurredFrames.Frame(bar, DELTA, 1)))));
    solver.iterate(0.2, 0.1, 0, 200, Progress.NONE);
    assertThat((double) solver.image().channel(0).get(20, 50)).isCloseTo(0.95, within(5e-3));
  }
}
