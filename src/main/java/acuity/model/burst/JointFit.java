package acuity.model.burst;

import acuity.core.fourier.Canvas;
import acuity.core.fourier.Fft;
import acuity.core.fourier.Spectrum;
import acuity.core.image.Missing;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.core.image.Statistics;
import acuity.core.solver.DataTerm;
import acuity.core.task.Parallel;
import acuity.model.noise.NoiseEstimator;
import acuity.model.noise.NoiseModel;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;

/**
 * How well a set of PSFs lets each frame be predicted from the others, and better PSFs.
 *
 * <p>The scene and what the frames leave unexplained are Gaussian, with a free power in each cell
 * of frequencies, and each frame has its own share of the latter. The scene can then be integrated
 * out, frequency by frequency. Expectation-maximisation raises that likelihood. Unlike a fit to the
 * likeliest scene it does not drift towards no blur, but it hardly sees a blur that all frames
 * share.
 */
public final class JointFit {
  /** Keeps the mean, which has no gradient, in the equations. */
  private static final double LEAST_GRADIENT_POWER = 1e-4;

  /** Where a frame alone decides the scene, its residual says nothing. */
  private static final double LEAST_FREEDOM = 1e-3;

  /** The share of the frames' power that is taken to be unexplained at first. */
  private static final double FIRST_MISFIT = 0.02;

  /** No frame is trusted more than this many times the typical one. */
  private static final double MOST_WEIGHT = 10;

  private final Window window;
  private final Fft fft;
  private final List<Spectrum> frames;
  private final double[] weights;

  // The power of the gradients in each cell.
  private final double[] scenePower;
  private final double[] misfitPower;

  /** Scratch space of each frame. Allocating it anew would take a third of the time. */
  private final List<Spectrum> work;

  private final List<Raster> canvases;
  private final Spectrum scene;
  private final Raster trust;
  private final Raster uncertainty;
  private List<Raster> psfs;
  private List<Spectrum> transfers;
  private List<Raster> passed;

  /** The frames' negative log-likelihood per frequency, but for the scene's uncertainty. */
  private double cost;

  /** What the last round measured. The next one adopts it, so that all results agree until then. */
  private Runnable update = () -> {};

  /** What all fits to the same frames share. */
  static final class Window {
    private final List<Raster> frames;
    private final Fft fft;
    private final FrequencyCells cells;
    private final Raster gradientPower;
    private final double[] sizes;
    private final double[] noisePower;
    private final List<Spectrum> spectra;

    /** For each frame, the canvas over the part that it measured. */
    private final List<Double> sparseness;

    /**
     * Puts aligned frames of equal brightness on a canvas.
     *
     * @param frames span about 0 to 1, with NaN where they are missing
     * @param noise the least that a frame leaves unexplained
     * @param reach the side of the largest PSF
     */
    Window(List<Raster> frames, double noise, int reach) {
      this.frames = frames;
      fft = Fft.atLeast(frames.get(0).shape().grownBy(new Shape(reach + 8, reach + 8)));
      cells = new FrequencyCells(fft.shape());
      gradientPower = Spectrum.gradientPower(fft.shape());
      Pointwise.rescale(gradientPower, 1, LEAST_GRADIENT_POWER);
      sizes = cells.sums(cells.filter(cell -> 1));
      noisePower = cells.sums(gradientPower);
      double count = (double) fft.shape().count();
      Arrays.setAll(noisePower, b -> count * noise * noise * (noisePower[b] + 1) / (sizes[b] + 1));
      spectra = Parallel.map(frames.size(), k -> spectrum(Missing.filled(frames.get(k))));
      sparseness = frames.stream().map(f -> count / (1 + Statistics.sum(Missing.mask(f)))).toList();
    }

    private Spectrum spectrum(Raster image) {
      Raster canvas = new Raster(fft.shape());
      Canvas.extend(image, canvas);
      return fft.forward(canvas);
    }

    /** The power of the gradients, summed over each cell. It destroys the spectrum. */
    private double[] power(Spectrum spectrum) {
      Raster power = spectrum.real();
      Pointwise.multiply(power, power);
      Pointwise.addProduct(power, spectrum.imaginary(), spectrum.imaginary());
      Pointwise.multiply(power, gradientPower);
      return cells.sums(power);
    }

    /** The PSFs that take the gradients of a given scene to those of each frame. */
    List<Raster> psfsFrom(Raster image, Raster start) {
      Spectrum sharp = spectrum(image);
      Raster power = sharp.power();
      Pointwise.multiply(power, gradientPower);
      PsfDescent descent = new PsfDescent(fft, power, start.shape());
      return Parallel.map(
          frames.size(),
          k -> {
            Spectrum cross = spectra.get(k).copy();
            cross.multiplyConjugate(sharp);
            cross.multiply(gradientPower);
            Raster target = descent.target(cross);
            return descent.improve(descent.descend(start, target), target);
          });
    }
  }

  /** Starts from one PSF for each frame, all of one shape. */
  JointFit(Window window, List<Raster> start) {
    this.window = window;
    fft = window.fft;
    frames = window.spectra.stream().map(Spectrum::copy).toList();
    weights = new double[frames.size()];
    scenePower = new double[window.cells.count()];
    misfitPower = new double[scenePower.length];
    Arrays.fill(weights, 1);
    scene = new Spectrum(fft.shape());
    trust = new Raster(Spectrum.layout(fft.shape()));
    uncertainty = new Raster(trust.shape());
    work = Parallel.map(frames.size(), k -> new Spectrum(fft.shape()));
    canvases = Parallel.map(frames.size(), k -> new Raster(fft.shape()));
    psfs = start;
    transfers = Parallel.map(psfs.size(), k -> fft.transfer(start.get(k)));
    passed = transfers.stream().map(Spectrum::power).toList();
    List<double[]> powers =
        Parallel.map(frames.size(), k -> window.power(copyOf(frames.get(k), k)));
    double[] share = window.cells.sums(Pointwise.mean(passed));
    for (int b = 0; b < share.length; b++) {
      int cell = b;
      double power = powers.stream().mapToDouble(one -> one[cell]).average().orElseThrow();
      scenePower[b] =
          window.noisePower[b] + power / (share[b] + FIRST_MISFIT * (window.sizes[b] + 1));
      misfitPower[b] = window.noisePower[b] + FIRST_MISFIT * scenePower[b];
    }
  }

  /** Fits the powers to the PSFs as they are. */
  public JointFit settle(int rounds) {
    for (int round = 0; round < rounds; round++) {
      update.run();
      solve();
      complete();
      solve();
      measure();
    }
    return this;
  }

  /**
   * Better PSFs, whose support follows them up to a side of {@code largest}. The fit keeps them
   * too.
   *
   * @param thinning see {@link PsfShapes#thinned}
   */
  public List<Raster> refine(int rounds, int largest, double thinning) {
    for (int round = 0; round < rounds; round++) {
      settle(1);
      List<Raster> start = PsfShapes.withMargin(psfs, largest);
      Raster power = scene.power();
      Pointwise.addScaled(power, 1, uncertainty);
      Pointwise.multiply(power, trust);
      PsfDescent descent = new PsfDescent(fft, power, start.get(0).shape());
      psfs =
          Parallel.map(
              start.size(),
              k -> {
                Spectrum cross = copyOf(frames.get(k), k);
                cross.multiplyConjugate(scene);
                cross.multiply(trust);
                return PsfShapes.thinned(
                    descent.improve(start.get(k), descent.target(cross)), thinning);
              });
      transfers = Parallel.map(psfs.size(), k -> fft.transfer(psfs.get(k)));
      passed = Parallel.map(psfs.size(), k -> transfers.get(k).power());
    }
    return psfs;
  }

  /** The mean and the variance of the scene, given the frames. */
  private void solve() {
    window.cells.fill(trust, cell -> 1 / misfitPower[cell]);
    Raster precision = uncertainty;
    window.cells.fill(precision, cell -> misfitPower[cell] / scenePower[cell]);
    scene.clear();
    for (int k = 0; k < frames.size(); k++) {
      Pointwise.addScaled(precision, weights[k], passed.get(k));
      Spectrum weighted = copyOf(frames.get(k), k);
      weighted.scale(weights[k]);
      scene.addConjugateProduct(weighted, transfers.get(k));
    }
    scene.divide(precision);
    Pointwise.multiply(trust, window.gradientPower);

    Pointwise.multiply(uncertainty, trust);
    Pointwise.invert(uncertainty);
  }

  /** Predicts the pixels that a frame did not measure. */
  private void complete() {
    Parallel.forEach(
        frames.size(),
        k -> {
          Raster canvas = canvases.get(k);
          fft.inverse(predicted(k), canvas);
          DataTerm.GAUSSIAN.pull(window.frames.get(k), canvas);
          fft.forward(canvas, frames.get(k));
        });
  }

  // These four return frame k's scratch space.
  private Spectrum copyOf(Spectrum spectrum, int k) {
    work.get(k).copyFrom(spectrum);
    return work.get(k);
  }

  private Spectrum predicted(int k) {
    Spectrum predicted = work.get(k);
    predicted.setProduct(scene, transfers.get(k));
    return predicted;
  }

  private Spectrum residual(int k) {
    Spectrum residual = predicted(k);
    residual.scale(-1);
    residual.addScaled(1, frames.get(k));
    return residual;
  }

  /** The share of a frame's error that shows in its residual, and is not taken into the scene. */
  private Raster freedom(int k) {
    Raster freedom = work.get(k).real();
    freedom.copyFrom(passed.get(k));
    Pointwise.multiply(freedom, trust);
    Pointwise.multiply(freedom, uncertainty);
    Pointwise.rescale(freedom, -weights[k], 1 + LEAST_FREEDOM);
    return freedom;
  }

  /** Takes the cost, and then the powers and weights that lower it (MacKay's updates). */
  private void measure() {
    int count = frames.size();
    List<double[]> errors = Parallel.map(count, k -> window.power(residual(k)));
    List<double[]> freedoms = Parallel.map(count, k -> window.cells.sums(freedom(k)));
    double[] signal = window.power(copyOf(scene, 0));
    Raster left = work.get(0).real();
    left.copyFrom(uncertainty);
    Pointwise.multiply(left, window.gradientPower);
    double[] doubt = window.cells.sums(left);
    double[] frameError = new double[count];
    double[] frameFreedom = new double[count];
    double sparseness = Collections.min(window.sparseness);
    double total = 0;
    double[] nextMisfit = new double[signal.length];
    double[] nextScene = new double[signal.length];
    for (int b = 0; b < signal.length; b++) {
      double size = window.sizes[b];
      total += size * Math.log(scenePower[b]) + sparseness * signal[b] / scenePower[b];
      double error = 0;
      double freedom = LEAST_FREEDOM;
      for (int k = 0; k < count; k++) {
        double own = window.sparseness.get(k) * errors.get(k)[b];
        total += size * Math.log(misfitPower[b] / weights[k]) + weights[k] * own / misfitPower[b];
        error += weights[k] * own;
        freedom += freedoms.get(k)[b];
        // The cells count alike, so that the finest detail does not decide alone.
        frameError[k] += own / misfitPower[b] / (size + 1);
        frameFreedom[k] += freedoms.get(k)[b] / (size + 1);
      }
      double known = size * (1 + LEAST_FREEDOM) - doubt[b] / scenePower[b];
      nextMisfit[b] = Math.max(window.noisePower[b], error / freedom);
      nextScene[b] =
          Math.max(LEAST_FREEDOM * nextMisfit[b], sparseness * signal[b] / Math.max(1, known));
    }
    cost = total / trust.shape().count();
    Arrays.setAll(frameError, k -> frameError[k] / frameFreedom[k] + Float.MIN_NORMAL);
    double typical = Statistics.median(frameError);
    update =
        () -> {
          Arrays.setAll(misfitPower, b -> nextMisfit[b]);
          Arrays.setAll(scenePower, b -> nextScene[b]);
          // Two frames that disagree do not say which of them is wrong.
          Arrays.setAll(
              weights, k -> count < 3 ? 1 : Math.min(MOST_WEIGHT, typical / frameError[k]));
        };
  }

  /** The negative log-likelihood per frequency of the other frames, once one is known. */
  public double costGiven(int k) {
    Raster variance = window.cells.filter(cell -> scenePower[cell]);
    Pointwise.multiply(variance, passed.get(k));
    Pointwise.addScaled(variance, 1 / weights[k], window.cells.filter(cell -> misfitPower[cell]));
    Raster power = frames.get(k).power();
    Pointwise.multiply(power, window.gradientPower);
    double scale = window.sparseness.get(k);
    Pointwise.divide(power, variance);
    Pointwise.multiply(variance, uncertainty);
    Pointwise.multiply(variance, window.gradientPower);
    return cost
        - Statistics.mean(Pointwise.map(variance, Math::log))
        - scale * Statistics.mean(power);
  }

  /** The inverse of a frame's unexplained variance, against that of the typical frame. */
  public double weight(int k) {
    return weights[k];
  }

  /** The noise where the scene is flattest, and errors of the PSFs hardly show. */
  public NoiseModel sensorNoise() {
    Raster first = prediction(0);
    return NoiseEstimator.ofFrames(
        Parallel.map(
            frames.size(),
            k -> {
              Raster alike = unexplained(k);
              Pointwise.addScaled(alike, 1, first);
              return alike;
            }));
  }

  /** The noise of the typical frame, with all that the PSFs get wrong. */
  public NoiseModel noise() {
    IntFunction<Raster> residual =
        k -> {
          Raster own = unexplained(k);
          Pointwise.scale(own, Math.sqrt(weights[k]));
          return own;
        };
    return NoiseEstimator.ofResiduals(
        Parallel.map(frames.size(), residual), Parallel.map(frames.size(), this::prediction));
  }

  /** What the scene and its PSF make of a frame, also where that is missing. */
  public Raster prediction(int k) {
    return onWindow(predicted(k));
  }

  /** A frame's residual, raised by what the scene took up of it; NaN where it is missing. */
  Raster unexplained(int k) {
    Raster share = Pointwise.map(freedom(k), Math::sqrt);
    Spectrum residual = residual(k);
    residual.divide(share);
    return Pointwise.map(
        onWindow(residual), window.frames.get(k), (r, v) -> Double.isFinite(v) ? r : v);
  }

  private Raster onWindow(Spectrum spectrum) {
    Raster image = new Raster(window.frames.get(0).shape());
    fft.inverse(spectrum, image);
    return image;
  }
}
