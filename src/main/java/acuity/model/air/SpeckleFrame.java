package acuity.model.air;

import acuity.core.fourier.Canvas;
import acuity.core.fourier.Fft;
import acuity.core.fourier.Spectrum;
import acuity.core.image.Binomial;
import acuity.core.image.Flood;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Saturation;
import acuity.core.image.Statistics;
import acuity.core.solver.DataTerm;
import acuity.model.motion.Peak;
import org.jspecify.annotations.Nullable;

/** One frame of a {@link SpeckleFit}, and its PSF, which lies at the origin of the canvas. */
final class SpeckleFrame {
  /** Newton's steps towards the level that gives a PSF its sum. */
  private static final int LEVEL_STEPS = 4;

  /** A crest holds this share of the peak. */
  private static final double CREST = 0.2;

  private final Fft fft;
  private final Raster data;
  private final DataTerm clipping;
  private final Raster psf;
  private final Spectrum transfer;
  private final Spectrum dual;

  /** Where the PSF may be above zero, if not everywhere. */
  private @Nullable Raster path;

  /** The data, weighed, and continued by their prediction wherever they are missing. */
  private final Spectrum completed;

  /**
   * What one round tells all frames.
   *
   * @param stiffness ADMM's penalty
   * @param gain the inverse of the scene's power plus the stiffness
   * @param trust how far each tap follows the data
   * @param rest what the prior adds to each tap
   */
  record Step(Spectrum scene, double stiffness, Raster gain, Raster trust, Raster rest) {}

  /** A frame with NaN where it is missing, and the first guesses of its pixels and its PSF. */
  SpeckleFrame(Fft fft, Raster data, Raster filled, Raster start) {
    this.fft = fft;
    this.data = data;
    clipping = DataTerm.clipped(Saturation.level(data));
    psf = start.copy();
    transfer = fft.forward(psf);
    dual = new Spectrum(fft.shape());
    Raster canvas = new Raster(fft.shape());
    Canvas.extend(filled, canvas);
    completed = fft.forward(canvas);
  }

  Raster residual(Spectrum scene) {
    return Pointwise.difference(data, predicted(scene));
  }

  /** The live PSF. Its sum is the frame's brightness. */
  Raster psf() {
    return psf;
  }

  Raster predicted(Spectrum scene) {
    Spectrum product = new Spectrum(fft.shape());
    product.setProduct(scene, transfer);
    Raster image = new Raster(data.shape());
    fft.inverse(product, image);
    return image;
  }

  /** Renews what stands in for missing and noisy pixels, with a canvas for scratch. */
  void complete(Spectrum scene, DataTerm noise, Raster canvas) {
    completed.setProduct(scene, transfer);
    fft.inverse(completed, canvas);
    noise.and(clipping).pull(data, canvas);
    fft.forward(canvas, completed);
  }

  /** One round of ADMM: the PSF fits the frame, and then its prior and its bounds. */
  void improvePsf(Step step) {
    transfer.addScaled(-1, dual);
    transfer.scale(step.stiffness());
    transfer.addConjugateProduct(completed, step.scene());
    transfer.multiply(step.gain());
    dual.addScaled(1, transfer);
    transfer.copyFrom(dual);
    fft.inverse(transfer, psf);
    Pointwise.multiply(psf, step.trust());
    Pointwise.addScaled(psf, 1, step.rest());
    Raster trust = step.trust();
    if (path != null) {
      Pointwise.multiply(psf, path);
      trust = path;
    }
    bound(trust, completed.real().get(0, 0) / step.scene().real().get(0, 0));
    fft.forward(psf, transfer);
    dual.addScaled(-1, transfer);
  }

  /** Hands a part of the blur over to the scene. */
  void divide(Raster response) {
    transfer.divide(response);
    dual.divide(response);
  }

  /** Adds this frame to the normal equations of the scene. */
  void addTo(Raster precision, Spectrum evidence) {
    Pointwise.addProduct(precision, transfer.real(), transfer.real());
    Pointwise.addProduct(precision, transfer.imaginary(), transfer.imaginary());
    evidence.addConjugateProduct(completed, transfer);
  }

  /** The nearest PSF without negative taps that has a given sum. Freer taps give way more. */
  private void bound(Raster trust, double brightness) {
    double level = 0;
    for (int step = 0; step < LEVEL_STEPS; step++) {
      double sum = 0;
      double slope = 0;
      for (int y = 0; y < psf.height(); y++) {
        float[] taps = psf.row(y);
        float[] freedom = trust.row(y);
        for (int x = 0; x < taps.length; x++) {
          double tap = taps[x] - level * freedom[x];
          if (tap > 0) {
            sum += tap;
            slope += freedom[x];
          }
        }
      }
      level += slope > 0 && brightness > 0 ? (sum - brightness) / slope : 0;
    }
    Pointwise.addScaled(psf, -level, trust);
    Pointwise.clamp(psf, 0, Float.MAX_VALUE);
  }

  /** Keeps the PSF from now on to the crest through its peak, and to the neighbours of that. */
  void confine() {
    Raster smooth = Binomial.smoothed(psf, 1);
    double least = CREST * Statistics.max(smooth);
    Raster crests =
        Statistics.localExtreme(Pointwise.map(smooth, tap -> tap > least ? 1 : 0), 1, Math::max);
    Raster joined = new Raster(psf.shape());
    Peak peak = Peak.of(smooth);
    Flood.fill(
        psf.shape(),
        Math.floorMod(peak.dx(), psf.width()),
        Math.floorMod(peak.dy(), psf.height()),
        (x, y) -> {
          boolean taken = crests.get(x, y) > joined.get(x, y);
          joined.set(x, y, crests.get(x, y));
          return taken;
        });
    path = joined;
    dual.clear();
  }
}
