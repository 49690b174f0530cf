package acuity.auto.superres;

import acuity.core.image.Binomial;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Statistics;

/** Lowers the weight of the pixels in which a frame disagrees with a template. */
final class Agreement {
  /** Noise and aliasing average out nearby, while another object does not: its mean counts more. */
  private static final float MEAN_EMPHASIS = 8f;

  private final Template template;
  private final Raster residual;
  private final Raster squares;
  private final Raster mismatch;
  private final Raster scratch;

  /** The share of a frame that agrees, and the sum of its weights. */
  record Totals(double share, double kept) {}

  Agreement(Template template) {
    this.template = template;
    residual = new Raster(template.grid().frame());
    squares = new Raster(template.grid().frame());
    mismatch = new Raster(template.grid().frame());
    scratch = new Raster(template.grid().frame());
  }

  /** Gives the samples of a frame the blur of the mean frame, and weighs them. */
  Totals weigh(Samples samples, double softness, Tolerance tolerance, boolean isReference) {
    Raster weights = samples.weights();
    compare(samples, softness);
    double offered = Statistics.sum(weights);
    samples.readNearest(tolerance.plausible(), scratch);
    if (isReference) {
      // It defines what the result shows, so it is never an outlier.
      Pointwise.forRows(
          scratch, y -> cap(mismatch.row(y), scratch.row(y), (float) tolerance.referenceShare()));
    }
    Pointwise.forRows(weights, y -> lower(weights.row(y), scratch.row(y), mismatch.row(y)));
    double agreeing = Statistics.sum(weights);
    samples.readNearest(tolerance.full(), scratch);
    Pointwise.forRows(weights, y -> lower(weights.row(y), scratch.row(y), mismatch.row(y)));
    return new Totals(offered > 0 ? agreeing / offered : 0, Statistics.sum(weights));
  }

  /** The live local mean square of a frame's difference from the template. */
  Raster compare(Samples samples, double softness) {
    Raster weights = samples.weights();
    int channels = samples.values().channelCount();
    squares.fill(0);
    mismatch.fill(0);
    for (int c = 0; c < channels; c++) {
      Raster values = samples.values().channel(c);
      if (softness != 0) {
        samples.predict(template.curvature(), c, scratch);
        Pointwise.addScaled(values, -softness, scratch);
      }
      samples.predict(template.image(), c, residual);
      Pointwise.combine(residual, 1, values, -1, residual);
      Pointwise.multiply(residual, weights);
      Pointwise.addProduct(squares, residual, residual);
      Binomial.smooth(residual, 1, scratch);
      Pointwise.addProduct(mismatch, residual, residual);
    }
    Pointwise.combine(mismatch, MEAN_EMPHASIS / channels, mismatch, 1.0 / channels, squares);
    Binomial.smooth(mismatch, 2, scratch);
    return mismatch;
  }

  private static void cap(float[] row, float[] limit, float share) {
    for (int x = 0; x < row.length; x++) {
      row[x] = Math.min(row[x], share * limit[x]);
    }
  }

  private static void lower(float[] weights, float[] allowed, float[] found) {
    for (int x = 0; x < weights.length; x++) {
      weights[x] *= allowed[x] / Math.max(allowed[x], found[x]);
    }
  }
}
