package acuity.auto.deblur;

import acuity.core.fourier.Spectrum;
import acuity.core.image.Border;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Region;
import acuity.core.image.Shape;
import acuity.core.image.TexturedWindow;
import acuity.core.operator.Separable;
import acuity.core.psf.Kernels;
import acuity.core.solver.BlurredFrames;
import acuity.core.solver.EdgeSolver;
import acuity.core.task.Parallel;
import acuity.core.task.Progress;
import acuity.model.burst.BlurEvidence;
import acuity.model.burst.PsfShapes;
import java.util.List;

/**
 * Estimates PSFs from coarse to fine, in steps of the root of 2. Each round takes the scene with
 * the fewest edges, and fits the PSFs to it. A sparse prior also finds blur that all frames share.
 *
 * <p>The support follows the PSFs: at each level it is what they filled before, plus a margin. A
 * start that is too coarse mistakes parallel structures for blur, and one that is too fine misses
 * long blurs. So several starts are tried, and the spectrum decides between them.
 */
final class PsfPyramid {
  private static final double STEP = Math.sqrt(2);
  private static final int COARSEST_SIZE = 5;
  private static final int MARGIN = 4;
  private static final int ROUNDS = 5;
  private static final int STARTS = 3;
  private static final int LEVELS_BETWEEN_STARTS = 2;
  private static final int FINEST_WINDOW = 320;
  private static final int COARSE_WINDOW = 200;

  /** The price of an edge falls from level to level, so that ever fainter edges count. */
  private static final double FIRST_EDGE_PRICE = 8e-3;

  private static final double LAST_EDGE_PRICE = 2e-4;
  private static final double PRICE_RATIO = 1.76;
  private static final double PRICE_PER_VARIANCE = 2;

  private final List<Raster> frames;
  private final double noise;
  private final int largest;

  /**
   * A search in aligned frames of equal brightness that span about 0 to 1. The centroid of the
   * first frame's PSF comes to lie close to a pixel's centre.
   *
   * @param largest the side that the PSFs may have at most
   */
  PsfPyramid(List<Raster> frames, double noise, int largest) {
    this.frames = frames;
    this.noise = noise;
    this.largest = largest;
  }

  List<Raster> estimate(Progress progress) {
    int top =
        (int) Math.max(1, Math.round(Math.log((double) largest / COARSEST_SIZE) / Math.log(STEP)));
    List<List<Raster>> windows = Parallel.map(top + 1, this::windows);
    List<List<Raster>> candidates =
        Parallel.map(
            Math.min(STARTS, (top - 1) / LEVELS_BETWEEN_STARTS + 1),
            start -> {
              List<Raster> psfs = PsfShapes.none(frames.size());
              for (int level = top - LEVELS_BETWEEN_STARTS * start; level > 0; level--) {
                psfs = improve(windows.get(level), psfs, level);
              }
              return psfs;
            });
    progress.report(0.7);
    List<Raster> best = new BlurEvidence(windows.get(1), noise / STEP).best(candidates);
    return improve(windows.get(0), best, 0);
  }

  /** The best textured window of the frames, shrunk to a level. */
  private List<Raster> windows(int level) {
    double scale = Math.pow(STEP, level);
    Region region =
        TexturedWindow.of(
            frames.get(0),
            Math.max(3 * largest, level == 0 ? FINEST_WINDOW : (int) (COARSE_WINDOW * scale)));
    return frames.stream()
        .map(frame -> Separable.bin(Border.ZERO.crop(frame, region), scale))
        .toList();
  }

  private List<Raster> improve(List<Raster> parts, List<Raster> coarser, int level) {
    double scale = Math.pow(STEP, level);
    List<Raster> psfs = PsfShapes.magnified(coarser, STEP, MARGIN, (largest - 1) / 2.0 / scale);
    BlurredFrames data = EdgePsfFit.dataTerm(parts, psfs);
    EdgeSolver edges = new EdgeSolver(data);
    EdgePsfFit fit = new EdgePsfFit(data, psfs.get(0).shape(), noise / scale);
    Spectrum scene = new Spectrum(data.fft().shape());
    for (int round = ROUNDS - 1; round >= 0; round--) {
      double price = LAST_EDGE_PRICE * Math.pow(PRICE_RATIO, level + (double) round / ROUNDS);
      double forNoise = PRICE_PER_VARIANCE * Math.pow(noise / scale, 2) / parts.size();
      edges.solve(Math.min(FIRST_EDGE_PRICE, price) + forNoise, scene);
      psfs = fit.improve(psfs, scene);
    }
    return psfs;
  }

  /** The PSFs of further frames, fitted to the scene that some frames show through known PSFs. */
  static List<Raster> extend(
      List<Raster> known, List<Raster> psfs, List<Raster> others, double noise, int largest) {
    int side =
        Math.max(
            psfs.get(0).width(), Math.min(largest | 1, 2 * psfs.get(0).width() + 2 * MARGIN + 1));
    Shape support = new Shape(side, side);
    List<Raster> padded = psfs.stream().map(psf -> Kernels.resized(psf, support)).toList();
    BlurredFrames data = EdgePsfFit.dataTerm(known, padded);
    Spectrum scene = new Spectrum(data.fft().shape());
    new EdgeSolver(data)
        .solve(LAST_EDGE_PRICE + PRICE_PER_VARIANCE * noise * noise / known.size(), scene);
    return Parallel.map(
        others.size(),
        k -> {
          List<Raster> psf = List.of(Pointwise.mean(padded));
          EdgePsfFit fit =
              new EdgePsfFit(EdgePsfFit.dataTerm(List.of(others.get(k)), psf), support, noise);
          return fit.improve(fit.improve(psf, scene), scene).get(0);
        });
  }
}
