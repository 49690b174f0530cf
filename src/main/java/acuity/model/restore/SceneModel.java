package acuity.model.restore;

import acuity.core.fourier.Spectrum;
import acuity.core.image.Border;
import acuity.core.image.IntensityRange;
import acuity.core.image.Missing;
import acuity.core.image.Picture;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Region;
import acuity.core.image.Saturation;
import acuity.core.image.Shape;
import acuity.core.image.Statistics;
import acuity.core.image.TexturedWindow;
import acuity.core.psf.Kernels;
import acuity.core.solver.BlurredFrames;
import acuity.core.solver.DataTerm;
import acuity.core.task.Parallel;
import acuity.model.blur.SpectralFit;
import acuity.model.noise.NoiseLevel;
import acuity.model.noise.NoiseModel;
import acuity.model.noise.NoiseSpectrum;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * What the weights of a restoration follow from. It is measured once, so that all tiles of an image
 * share it.
 *
 * @param brightness the intensity at which most of the light is found, in normalised units
 * @param gradient the root mean square of the sharp scene's gradient, in normalised units
 * @param noise the least noise of any frame, in normalised units; frames are weighted against it
 * @param psfError the energy of the difference between the given and the true PSF
 * @param contradicted whether the data hold detail that the PSF would have removed
 * @param outlier a residual of this many times the disturbance counts half; infinite for least
 *     squares
 */
public record SceneModel(
    IntensityRange range,
    double brightness,
    double gradient,
    double noise,
    double psfError,
    boolean contradicted,
    double outlier) {
  /** Even noise-free data have rounding errors. */
  private static final double LEAST_NOISE = 2e-4;

  private static final double LEAST_GRADIENT = 1e-3;
  private static final int WINDOW = 320;
  private static final int VOLUME_WINDOW = 80;
  private static final int MOST_FRAMES = 4;

  /** Part of a PSF's error only bends the result a little, and needs no smoothing. */
  private static final double MISFIT_SHARE = 0.35;

  /** Below this gradient power, frequencies are trusted alike. */
  private static final double KNEE = 0.15;

  /** Measured PSFs of real camera shake stay below this ratio of error to their own energy. */
  private static final double TOLERABLE_ERROR = 0.5;

  /** A microscope's PSF spreads most of its light thinly, so its own energy is small. */
  private static final double TOLERABLE_VOLUME_ERROR = 5;

  private static final double TOLERABLE_EXCESS = 4;

  private static final double HIDDEN_ERROR_RATIO = 3;
  private static final double LEAST_ESTIMATE_ERROR = 1e-3;
  private static final double MOST_ESTIMATE_ERROR = 8e-3;

  /** Smoothing for a larger error would wipe out more than the wrong PSF spoils. */
  private static final double MOST_ERROR = 0.03;

  /** Dark pixels count up to this many times; a wider range of weights would slow the solver. */
  private static final double MOST_WEIGHT = 2;

  /** A residual of this many times the disturbance, as of something that moved, counts half. */
  private static final double OUTLIER = 5;

  /** The misfit of more channels is not counted, since their differences need no more smoothing. */
  private static final int MOST_CHANNELS = 2;

  private static final double HIDDEN_OWN_ERROR_RATIO = 1.6;
  private static final double GIVEN_ERROR_SHARE = 0.005;
  private static final double OWN_ERROR_SHARE = 0.08;

  public static SceneModel of(List<Exposure> frames) {
    List<Exposure> best =
        frames.stream()
            .sorted(Comparator.comparingDouble(Exposure::noise))
            .limit(MOST_FRAMES)
            .toList();
    Picture first = best.get(0).data();
    IntensityRange range = IntensityRange.of(first.channels());
    Region window =
        TexturedWindow.of(first.channel(0), first.shape().depth() > 1 ? VOLUME_WINDOW : WINDOW);
    List<SpectralFit> fits =
        Parallel.map(
            best.size() * first.channelCount(),
            i -> fit(best.get(i % best.size()), i / best.size(), window, range));
    double variance =
        fits.stream().mapToDouble(SpectralFit::gradientVariance).average().orElseThrow();
    double error = fits.stream().mapToDouble(SpectralFit::psfError).average().orElseThrow();
    Raster psf = best.get(0).psfs().get(0);
    return new SceneModel(
        range,
        brightness(range.normalise(Missing.filled(Border.MIRROR.crop(first.channel(0), window)))),
        Math.max(LEAST_GRADIENT, Math.sqrt(variance)),
        Math.max(LEAST_NOISE, best.get(0).noise() / range.span()),
        Math.min(MOST_ERROR, error),
        error
                > (psf.depth() > 1 ? TOLERABLE_VOLUME_ERROR : TOLERABLE_ERROR)
                    * Statistics.dot(psf, psf)
            || (best.get(0).measured() == null && fits.get(0).fineExcess(error) > TOLERABLE_EXCESS),
        best.get(0).measured() != null ? OUTLIER : Double.POSITIVE_INFINITY);
  }

  private static double brightness(Raster part) {
    Pointwise.clamp(part, 0, 1);
    return Statistics.dot(part, part) / Math.max(Statistics.sum(part), Double.MIN_NORMAL);
  }

  private static SpectralFit fit(Exposure frame, int channel, Region window, IntensityRange range) {
    Raster part = Missing.filled(Border.MIRROR.crop(frame.data().channel(channel), window));
    // The stronger photon noise of bright parts would otherwise pass for an error of the PSF.
    double sigma =
        frame.colour().isWhite() && NoiseLevel.growsWithIntensity(part)
            ? SpectralFit.noiseUnderTaper(range.normalise(part)) * range.span()
            : frame.noise();
    double noise = Math.max(LEAST_NOISE, sigma / range.span());
    return new SpectralFit(range.normalise(part), frame.psfs().get(channel), noise, frame.colour());
  }

  /**
   * The model for PSFs that were fitted to the frames. The fit hides most of their error from the
   * spectrum, and since all frames share that error, more frames do not average it away.
   */
  public SceneModel forEstimatedPsfs(int frameCount) {
    double error =
        frameCount
            * (Math.min(MOST_ESTIMATE_ERROR, HIDDEN_ERROR_RATIO * psfError) + LEAST_ESTIMATE_ERROR);
    return new SceneModel(range, brightness, gradient, noise, error, contradicted, outlier);
  }

  /**
   * The same for a single frame. Its PSF errs in step with its own energy, and most beside lights,
   * where a robust fit keeps the misfit from ringing through the picture.
   */
  public SceneModel forOwnPsf(Raster psf, int channels) {
    // Unlike noise, the misfit is alike in all channels, so it adds up in their brightness.
    double error =
        Math.min(channels, MOST_CHANNELS)
            * Math.min(
                MOST_ESTIMATE_ERROR,
                HIDDEN_OWN_ERROR_RATIO * psfError + OWN_ERROR_SHARE * Statistics.dot(psf, psf));
    return new SceneModel(range, brightness, gradient, noise, error, contradicted, OUTLIER);
  }

  /** The model for a prior that keeps weak detail, and with it more of what a PSF gets wrong. */
  public SceneModel wary(Raster psf) {
    double error =
        Math.min(
            MOST_ERROR,
            HIDDEN_ERROR_RATIO * psfError + GIVEN_ERROR_SHARE * Statistics.dot(psf, psf));
    return new SceneModel(range, brightness, gradient, noise, error, contradicted, outlier);
  }

  /** The model for frames that are binned by a factor. */
  SceneModel binned(int factor) {
    return new SceneModel(
        range, brightness, gradient, noise / factor, psfError, contradicted, outlier);
  }

  /** The noise together with what the PSF's error leaves unexplained, in normalised units. */
  public double disturbance() {
    return Math.sqrt(noise * noise + MISFIT_SHARE * psfError * gradient * gradient);
  }

  /** The weight of a frame with this noise, in its own units: 1 for the least noisy. */
  public double weightOf(double frameNoise) {
    double excess = Math.max(0, Math.pow(frameNoise / range.span(), 2) - noise * noise);
    return 1 / (1 + excess / Math.pow(disturbance(), 2));
  }

  /** The data term of each channel, in normalised units. */
  List<BlurredFrames> dataTerms(List<Exposure> frames) {
    Shape support = Exposure.support(frames);
    List<BlurredFrames> terms = new ArrayList<>();
    for (int c = 0; c < frames.get(0).data().channelCount(); c++) {
      int channel = c;
      BlurredFrames term =
          new BlurredFrames(frames.stream().map(frame -> term(frame, channel, support)).toList());
      NoiseSpectrum colour = frames.get(0).colour();
      if (psfError > 0 || !colour.isWhite()) {
        term.weighFrequencies(trust(term.fft().shape(), colour));
      }
      terms.add(term);
    }
    return terms;
  }

  /** An error of the PSF disturbs each frequency in step with the scene's power there. */
  private Raster trust(Shape canvas, NoiseSpectrum colour) {
    double total = Math.pow(disturbance(), 2);
    double misfit = total - noise * noise;

    return Pointwise.map(
        Spectrum.gradientPower(canvas),
        colour.power(canvas),
        (d, power) -> total / (noise * noise * power + misfit * (1 + KNEE) / (d + KNEE)));
  }

  private BlurredFrames.Frame term(Exposure frame, int channel, Shape support) {
    Raster data = range.normalise(frame.data().channel(channel));
    DataTerm term = DataTerm.clipped(Saturation.level(data));
    double weight = weightOf(frame.noise());
    NoiseModel measured = frame.measured();
    if (measured != null && measured.gain() > 0) {
      // What the PSFs get wrong does not depend on the intensity, so it lowers the zero.
      double level = (measured.level() - range.low()) / range.span();
      double zero = level - Math.pow(disturbance(), 2) * range.span() / measured.gain();
      term = term.and(DataTerm.poisson(zero, zero + (level - zero) / MOST_WEIGHT));
      weight *= MOST_WEIGHT;
    }
    if (Double.isFinite(outlier)) {
      term = term.and(DataTerm.robust(outlier * disturbance()));
    }
    return new BlurredFrames.Frame(
        data, Kernels.resized(frame.psfs().get(channel), support), weight, term);
  }
}
