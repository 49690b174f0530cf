package acuity.auto.superres;

import acuity.core.image.Binomial;
import acuity.core.image.Picture;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.operator.Mask;
import acuity.core.solver.ConjugateGradient;
import acuity.core.solver.ScatteredSamples;
import acuity.core.solver.Stop;

/**
 * What the frames should show: the blurred scene on a grid twice as fine as theirs. Motion,
 * outliers, noise and blur are all judged against it, whatever the factor of the result.
 */
final class Template {
  static final int FACTOR = 2;

  private static final int ITERATIONS = 6;

  private final Grid grid;
  private final Picture image;
  private final double smoothing;
  private final Picture curvature;

  private Template(Grid grid, Picture image, double smoothing) {
    this.grid = grid;
    this.image = image;
    this.smoothing = smoothing;
    curvature = image.map(Template::halfLaplacian);
  }

  /** The first guess: one frame, interpolated. */
  static Template of(Picture frame) {
    Grid grid = new Grid(frame.shape(), FACTOR);
    return new Template(grid, frame.map(grid::enlarge), 0);
  }

  /** What a blur of unit variance, in square frame pixels, adds to an image. */
  private static Raster halfLaplacian(Raster channel) {
    Raster once = Binomial.smoothed(channel, 1);
    Raster twice = Binomial.smoothed(once, 1);
    // One smoothing has a variance of half a square pixel of the grid.
    double scale = 2.0 * FACTOR * FACTOR;
    Pointwise.combine(twice, scale, twice, -scale, once);
    return twice;
  }

  /** The smooth image that fits the samples, with a penalty on its squared gradient. */
  Template fitted(Fusion fusion, double penalty) {
    if (fusion.isRaw()) {
      MosaicNormals normals = new MosaicNormals(fusion.samples(), new ColourBasis(image));
      return new Template(
          grid, normals.smoothFit(fusion.sums(), image, penalty, Stop.after(ITERATIONS)), penalty);
    }
    ScatteredSamples samples = fusion.samples().get(0);
    Raster scaling = samples.mainDiagonal().copy();
    Pointwise.rescale(scaling, 1, 4 * penalty);
    Pointwise.invert(scaling);
    ConjugateGradient solver = new ConjugateGradient(samples.shape());
    Picture next = image.copy();
    for (int c = 0; c < next.channelCount(); c++) {
      solver.solve(
          (input, product) -> samples.multiply(input, penalty, product),
          new Mask(scaling)::apply,
          samples.sums().channel(c),
          next.channel(c),
          Stop.after(ITERATIONS));
    }
    return new Template(grid, next, penalty);
  }

  Grid grid() {
    return grid;
  }

  Picture image() {
    return image;
  }

  /** The change of the image for each unit of a frame's softness. */
  Picture curvature() {
    return curvature;
  }

  /** The penalty that it was fitted with. */
  double smoothing() {
    return smoothing;
  }

  /** The mean of the channels, which may be live. */
  static Raster grey(Picture picture) {
    return picture.channelCount() == 1 ? picture.channel(0) : picture.grey();
  }
}
