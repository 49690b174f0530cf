package acuity.model.noise;

import acuity.core.fourier.PatchDct;
import acuity.core.image.IntensityRange;
import acuity.core.image.Missing;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Saturation;
import acuity.core.image.Statistics;
import acuity.core.task.Parallel;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * Fits the {@link NoiseModel} of a channel to the cosine spectra of 8 by 8 blocks: those of one
 * image, of the differences between frames, or of residuals.
 *
 * <p>In one image only the flattest blocks show the noise, and only where the scene is weaker. They
 * are ranked by other coefficients than the ones measured, so the choice does not bias the
 * estimate. Several frames show it at every frequency, so use them where there are any.
 */
public final class NoiseEstimator {
  private static final int MOST_RESIDUAL_BLOCKS = 8192;
  private static final int MOST_PAIRS = 8;

  /** No frequency counts as having less than this share of the mean power. */
  private static final double LEAST_POWER = 1e-3;

  /** Without a scene in the way, a weaker dependence on the signal can be believed. */
  private static final double LEAST_CLEAR_GROWTH = 1.25;

  /** The median of the mean of 28 squared normal values. */
  private static final double MEDIAN_OF_FINE = 0.976;

  /** Noise depends on the signal if its variance grows by this factor from dark to bright. */
  private static final double LEAST_GROWTH = 1.7;

  /** Noise is correlated if its middle frequencies are this much stronger than the finest. */
  private static final double LEAST_COLOUR = 1.8;

  /** Pure noise spreads by about 1.5 in {@link #spread}; textures spread more. */
  private static final double NOISE_SPREAD = 1.7;

  /** White noise on texture seldom looks this coloured, so more texture can be allowed for. */
  private static final double STRONG_COLOUR = 4;

  private static final double WIDE_SPREAD = 2.05;

  private NoiseEstimator() {}

  /** The noise of one image, which may have gaps. */
  public static NoiseModel estimate(Raster channel, NoiseModel.Kind kind) {
    double level = Statistics.mean(Missing.filled(channel));
    double rough = NoiseLevel.of(channel);
    if (NoiseModel.isNegligible(rough, channel)) {
      return NoiseModel.white(level, 0, 0);
    }
    Raster scaled = new IntensityRange(level, rough).normalise(channel);
    NoiseModel unit = estimateCentred(scaled, kind);
    return new NoiseModel(
        level,
        rough * unit.sigma(),
        rough * unit.gain(),
        unit.spectrum(),
        Saturation.level(channel));
  }

  /**
   * The noise of one frame, from frames that are aligned and equally bright, with NaN for gaps.
   * They may differ in blur, since only the flattest parts of each intensity are compared.
   * Interpolation smooths noise, and the model describes the frames as they are given.
   */
  public static NoiseModel ofFrames(List<Raster> frames) {
    if (frames.size() == 1) {
      return estimate(frames.get(0), NoiseModel.Kind.AUTO);
    }
    int pairs = Math.min(MOST_PAIRS, frames.size() - 1);
    List<Raster> differences = new ArrayList<>();
    List<Raster> means = new ArrayList<>();
    double saturation = Double.POSITIVE_INFINITY;
    for (int i = 0; i < pairs; i++) {
      int k = i * (frames.size() - 1) / pairs;
      Raster first = frames.get(k);
      Raster second = frames.get(k + 1);
      float top = Saturation.level(first);
      float otherTop = Saturation.level(second);
      saturation = Math.min(saturation, Math.min(top, otherTop));
      differences.add(
          Pointwise.map(
              first,
              second,
              (a, b) -> a < top && b < otherTop ? (a - b) / Math.sqrt(2) : Double.NaN));
      means.add(Missing.filled(Pointwise.mean(List.of(first, second))));
    }
    List<Raster> scene = Collections.nCopies(pairs, Pointwise.mean(means));
    return fit(differences, scene, band -> Bands.flattest(band, ResidualBlock::texture))
        .clippedAt(saturation);
  }

  /**
   * The noise in what predictions leave of frames, with the predictions' own errors. A minority of
   * outliers, single or in patches, does not count. The sigma is 0 if nothing is left to measure.
   *
   * @param residuals with NaN where a frame is missing or clipped
   * @param predictions the expected intensity of each pixel of each residual
   */
  public static NoiseModel ofResiduals(List<Raster> residuals, List<Raster> predictions) {
    return fit(residuals, predictions, band -> band);
  }

  private static NoiseModel fit(
      List<Raster> residuals, List<Raster> predictions, UnaryOperator<List<ResidualBlock>> choice) {
    List<ResidualBlock> blocks = new ArrayList<>();
    int most = Math.max(1, MOST_RESIDUAL_BLOCKS / residuals.size());
    for (int k = 0; k < residuals.size(); k++) {
      blocks.addAll(ResidualBlock.sample(residuals.get(k), predictions.get(k), most));
    }
    double level = blocks.stream().mapToDouble(ResidualBlock::mean).average().orElse(0);
    List<List<ResidualBlock>> bands =
        Bands.of(blocks, ResidualBlock::mean).stream().map(choice).toList();
    if (bands.isEmpty()) {
      double sigma = Statistics.robustSigma(residuals.get(0));
      return NoiseModel.white(level, Double.isFinite(sigma) ? sigma : 0, 0);
    }
    List<ResidualBlock> chosen = bands.stream().flatMap(List::stream).toList();
    NoiseModel white =
        Bands.line(
                Parallel.map(bands.size(), i -> levelOfResiduals(bands.get(i))),
                level,
                LEAST_CLEAR_GROWTH)
            .orElseGet(() -> NoiseModel.white(level, Math.sqrt(ResidualBlock.variance(chosen)), 0));
    double[] variances = ResidualBlock.spectrum(chosen, white);
    // The blocks' means hold errors of brightness too.
    variances[0] = Math.min(variances[0], 2 * Math.max(variances[1], variances[PatchDct.SIDE]));
    return white.withSpectrum(new NoiseSpectrum(i -> Math.max(variances[i], LEAST_POWER)));
  }

  private static Bands.Level levelOfResiduals(List<ResidualBlock> band) {
    double mean = band.stream().mapToDouble(ResidualBlock::mean).average().orElseThrow();
    return new Bands.Level(mean, ResidualBlock.variance(band), band.size());
  }

  private static NoiseModel estimateCentred(Raster image, NoiseModel.Kind kind) {
    List<BlockSpectrum> blocks = BlockSpectrum.sample(image);
    if (blocks.size() < Bands.FEWEST_BLOCKS) {
      return NoiseModel.white(0, 1, 0);
    }
    boolean auto = kind == NoiseModel.Kind.AUTO;
    NoiseModel model = NoiseModel.white(0, Math.sqrt(measure(blocks).variance()), 0);
    if (auto || kind == NoiseModel.Kind.POISSON_GAUSSIAN) {
      List<Bands.Level> levels =
          Bands.of(blocks, BlockSpectrum::mean).stream().map(NoiseEstimator::measure).toList();
      model = Bands.line(levels, 0, auto ? LEAST_GROWTH : 1.05).orElse(model);
    }
    if (model.sigma() == 0 || !(auto || kind == NoiseModel.Kind.CORRELATED)) {
      return model;
    }
    List<BlockSpectrum> stabilised = BlockSpectrum.sample(model.stabilise(image));
    if (stabilised.size() < (auto ? 8 : 1) * Bands.FEWEST_BLOCKS) {
      return model;
    }
    NoiseSpectrum measured = spectrum(stabilised);
    Optional<NoiseSpectrum> smeared = ScanLines.smear(measured);
    if (auto && smeared.isEmpty() && !looksCorrelated(stabilised, measured.variances())) {
      return model;
    }
    NoiseSpectrum spectrum = smeared.orElse(measured);
    return model.withSigma(model.sigma() * Math.sqrt(spectrum.variance())).withSpectrum(spectrum);
  }

  private static Bands.Level measure(List<BlockSpectrum> blocks) {
    List<BlockSpectrum> flat = Bands.flattest(blocks, BlockSpectrum::coarse);
    double[] fine = flat.stream().mapToDouble(BlockSpectrum::fine).toArray();
    double mean = flat.stream().mapToDouble(BlockSpectrum::mean).average().orElseThrow();
    return new Bands.Level(mean, Statistics.median(fine) / MEDIAN_OF_FINE, flat.size());
  }

  private static NoiseSpectrum spectrum(List<BlockSpectrum> blocks) {
    double[] variances = new double[PatchDct.AREA];
    Parallel.forEach(
        variances.length,
        i ->
            variances[i] =
                Bands.flattest(blocks, block -> block.coarseWithout(i)).stream()
                    .mapToDouble(block -> block.energy(i))
                    .average()
                    .orElseThrow());
    // A block's mean and slope are mostly scene, so their noise is extrapolated.
    int side = PatchDct.SIDE;
    variances[1] = Math.min(variances[1], 1.3 * variances[2]);
    variances[side] = Math.min(variances[side], 1.3 * variances[2 * side]);
    variances[0] = 1.2 * Math.max(variances[1], variances[side]);
    return new NoiseSpectrum(i -> Math.max(variances[i], LEAST_POWER));
  }

  private static boolean looksCorrelated(List<BlockSpectrum> blocks, float[] variances) {
    double middle = BlockSpectrum.band(3, 6, i -> variances[i]);
    double fine = BlockSpectrum.band(BlockSpectrum.FINE_ORDER, 14, i -> variances[i]);
    return middle > LEAST_COLOUR * fine
        && spread(blocks, variances) < (middle > STRONG_COLOUR * fine ? WIDE_SPREAD : NOISE_SPREAD);
  }

  /** How much the middle frequencies vary among the flatter blocks. Noise is alike everywhere. */
  private static double spread(List<BlockSpectrum> blocks, float[] variances) {
    double[] energies =
        blocks.stream()
            .mapToDouble(block -> BlockSpectrum.band(3, 6, i -> block.energy(i) / variances[i]))
            .toArray();
    return Statistics.quantile(energies, 0.3) / Statistics.quantile(energies, 0.05);
  }
}
