package acuity.core.solver;

import acuity.core.fourier.Fft;
import acuity.core.fourier.Spectrum;
import acuity.core.image.Picture;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Rows;
import acuity.core.task.Parallel;
import acuity.core.task.Progress;
import java.util.ArrayList;
import java.util.List;

/**
 * Restores a scene from scattered samples of its blurred image, by ADMM on a periodic canvas. Where
 * no sample falls the scene is unknown, so borders and gaps need no special care.
 *
 * <p>One auxiliary image stands for the blurred scene and meets the samples; its update is
 * linearised, with their density as the bound. The prior is total variation with all channels under
 * one root, or any denoiser. The solver keeps its state, so one prior can follow the other.
 */
public final class ScatteredDeblur {
  private static final float RELAXATION = 1.5f;

  private final Normals samples;
  private final Picture sums;
  private final double[] scales;
  private final Raster transfer;
  private final double penalty;
  private final Fft fft;
  private final Picture steps;
  private final Picture scene;
  private final Picture blurred;
  private final Picture dual;
  private final Raster work;
  private final Raster product;
  private final Spectrum spectrum;
  private final Spectrum other;
  private final List<Double> changes = new ArrayList<>();

  /** The matrix of the samples' normal equations, which may couple the channels. */
  public interface Normals {
    /** A new raster that, as a diagonal matrix, bounds the coupling of a channel with itself. */
    Raster density(int channel);

    /** Overwrites the product with one channel of the matrix times an image. */
    void multiply(Picture image, int channel, Raster product);
  }

  /**
   * The data of the problem.
   *
   * @param sums the right-hand side of the samples' normal equations
   * @param transfer the blur, as a real filter
   * @param scales the contrast of each channel: the solver's scene is the true one divided by it
   */
  public record Problem(Normals samples, Picture sums, Raster transfer, List<Double> scales) {}

  /**
   * Sets up the solver.
   *
   * @param start a guess of the blurred scene, which the solver overwrites
   * @param penalty ties the blurred scene to its copy; a fraction of the mean density does well
   */
  public ScatteredDeblur(Problem problem, Picture start, double penalty) {
    samples = problem.samples();
    sums = problem.sums();
    transfer = problem.transfer();
    scales = problem.scales().stream().mapToDouble(Double::doubleValue).toArray();
    this.penalty = penalty;
    fft = Fft.of(sums.shape());
    steps = Picture.generate(scales.length, samples::density);
    for (Raster step : steps.channels()) {
      Pointwise.rescale(step, 1, penalty);
      Pointwise.invert(step);
    }
    blurred = start;
    scene = Picture.blank(fft.shape(), scales.length);
    dual = Picture.blank(fft.shape(), scales.length);
    work = new Raster(fft.shape());
    product = new Raster(fft.shape());
    spectrum = new Spectrum(fft.shape());
    other = new Spectrum(fft.shape());
  }

  /** Iterates with total variation. The arguments are those of {@link TvSolver#iterate}. */
  public void totalVariation(
      double weight, double threshold, double corner, int iterations, Progress progress) {
    double stiffness = weight / threshold;
    List<Raster> gains = gains(Spectrum.gradientPower(fft.shape()), stiffness);
    GradientSplit split = new GradientSplit(fft.shape(), scales.length);
    for (int i = 0; i < iterations; i++) {
      double change = 0;
      for (int c = 0; c < scales.length; c++) {
        split.pull(c, scene.channel(c));
        change += advance(c, stiffness, gains.get(c));
      }
      split.shrink(scene, threshold, corner / (corner + threshold), i > 0);
      record(change);
      progress.report((i + 1.0) / iterations);
    }
  }

  /** Replaces the scene by the one that best fits both the samples and a guess of it. */
  public void approach(Picture guess, double stiffness, int iterations) {
    Raster flat = new Raster(transfer.shape());
    flat.fill(1);
    List<Raster> gains = gains(flat, stiffness);
    for (int i = 0; i < iterations; i++) {
      double change = 0;
      for (int c = 0; c < scales.length; c++) {
        scene.channel(c).copyFrom(guess.channel(c));
        change += advance(c, stiffness, gains.get(c));
      }
      record(change);
    }
  }

  private List<Raster> gains(Raster prior, double stiffness) {
    List<Raster> gains = new ArrayList<>();
    for (double scale : scales) {
      Raster gain = transfer.copy();
      Pointwise.multiply(gain, transfer);
      Pointwise.combine(gain, penalty * scale * scale, gain, stiffness, prior);
      Pointwise.invert(gain);
      gains.add(gain);
    }
    return gains;
  }

  /** One step of a channel whose scene holds the prior's pull. Returns its squared change. */
  private double advance(int c, double stiffness, Raster gain) {
    double pull = penalty * scales[c];
    Pointwise.combine(work, pull, blurred.channel(c), -pull, dual.channel(c));
    fft.forward(work, other);
    other.multiply(transfer);
    fft.forward(scene.channel(c), spectrum);
    spectrum.combine(stiffness, other, gain);
    other.copyFrom(spectrum);
    other.multiply(transfer);
    fft.inverse(spectrum, scene.channel(c));
    fft.inverse(other, work);
    samples.multiply(blurred, c, product);
    return Parallel.sum(work.height(), 10L * work.width(), y -> meetSamples(c, y));
  }

  private double meetSamples(int c, int y) {
    float[] copy = blurred.channel(c).row(y);
    float[] gap = dual.channel(c).row(y);
    float[] move = product.row(y);
    Rows.addScaled(gap, (float) (RELAXATION * scales[c]), work.row(y));
    Rows.addScaled(gap, -RELAXATION, copy);
    Rows.subtract(move, sums.channel(c).row(y), move);
    Rows.addScaled(move, (float) penalty, gap);
    Rows.multiply(move, move, steps.channel(c).row(y));
    Rows.addScaled(copy, 1, move);
    Rows.addScaled(gap, -1, move);
    return Rows.dot(move, move);
  }

  private void record(double squaredChange) {
    changes.add(Math.sqrt(squaredChange / scales.length / fft.shape().count()));
  }

  /** The live scene, each channel divided by its scale. */
  public Picture scene() {
    return scene;
  }

  /** The root-mean-square change of the blurred scene in each iteration so far. */
  public List<Double> changes() {
    return List.copyOf(changes);
  }
}
