package acuity.auto.deblur;

import acuity.core.fourier.Fft;
import acuity.core.fourier.Spectrum;
import acuity.core.image.Border;
import acuity.core.image.Cells;
import acuity.core.image.Missing;
import acuity.core.image.Picture;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Region;
import acuity.core.image.Shape;
import acuity.core.image.Statistics;
import acuity.core.operator.Separable;
import acuity.core.task.Parallel;
import acuity.core.task.Progress;
import acuity.model.burst.LitFrames;
import acuity.model.noise.NoiseLevel;
import acuity.published.deblur.burst.FourierBurst;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Holds a result against the plain ones: each frame, and the Fourier burst accumulation.
 *
 * <p>Blur only weakens detail. So where a rival shows the result's own detail more strongly than
 * the result does, the model has failed, as it does when the blur changes across the field. The
 * rival's noise hardly counts, since the result does not share it.
 *
 * @param frame the strongest frame
 * @param frameStrength its detail over the result's, in the typical part of the picture
 * @param accumulation the same for the accumulation
 * @param anywhere the most that any rival reaches in any part
 */
record Rivals(int frame, double frameStrength, double accumulation, double anywhere) {
  /** Errors of brightness and the softness that a result keeps explain this much. */
  private static final double BETTER = 1.1;

  private static final int PARTS_ALONG = 3;
  private static final int PART = 128;

  /** A part with less than this share of the mean detail holds mostly noise. */
  private static final double LEAST_DETAIL = 0.3;

  // The band in which a blur of a few pixels shows, and little noise does.
  private static final double FINE = 0.8;
  private static final double COARSE = 2;

  /**
   * Compares the light of a result with that of frames, whose finest detail hides noise by a
   * factor.
   */
  static Rivals of(LitFrames lit, Picture result, double hiddenNoise) {

    Cells cells = new Cells(lit.shape(), PARTS_ALONG, PARTS_ALONG);
    List<double[]> parts =
        Parallel.map(
            cells.count(),
            i -> products(lit, result, hiddenNoise, cells.window(i, new Shape(PART, PART))));
    int own = lit.count() + 1;
    double least = LEAST_DETAIL * parts.stream().mapToDouble(p -> p[own]).average().orElseThrow();
    List<double[]> detailed = parts.stream().filter(p -> p[own] > least).toList();
    double[] typical = new double[own];
    double anywhere = 0;
    for (int rival = 0; rival < own && !detailed.isEmpty(); rival++) {
      int k = rival;
      double[] strengths = detailed.stream().mapToDouble(p -> p[k] / p[own]).toArray();
      typical[k] = Statistics.median(strengths);
      anywhere = Math.max(anywhere, Statistics.quantile(strengths, 1));
    }
    int frame =
        IntStream.range(0, lit.count())
            .boxed()
            .max(Comparator.comparingDouble(k -> typical[k]))
            .orElseThrow();
    return new Rivals(frame, typical[frame], typical[own - 1], anywhere);
  }

  /**
   * The products of the result's detail with that of each frame, of their accumulation, and itself,
   * each at the shift that suits it best.
   */
  private static double[] products(LitFrames lit, Picture result, double hiddenNoise, Region part) {
    Raster own = result.map(channel -> Border.ZERO.crop(channel, part)).grey();
    List<Raster> frames = IntStream.range(0, lit.count()).mapToObj(k -> lit.grey(k, part)).toList();
    // Lights and borders that any frame lacks count for none.
    Raster seen = Missing.mask(Pointwise.mean(frames));
    List<Picture> rivals =
        new ArrayList<>(frames.stream().map(f -> Picture.of(Missing.filled(f))).toList());
    rivals.add(FourierBurst.of(rivals, Progress.NONE).image());
    rivals.add(Picture.of(own));
    Raster detail = detail(own);
    Pointwise.multiply(
        detail, Pointwise.map(Separable.smooth(seen, COARSE), share -> share > 0.99 ? 1 : 0));
    double noise = hiddenNoise * NoiseLevel.of(frames.get(0));
    Fft fft = Fft.atLeast(own.shape());
    Spectrum wanted = fft.forward(detail);
    return rivals.stream()
        .map(rival -> rival.channel(0))
        .mapToDouble(
            rival -> {
              Raster excess = Pointwise.difference(rival, own);
              Pointwise.multiply(excess, seen);
              // A rival that adds more noise than detail is no better.
              boolean noisy = Statistics.rms(excess) < Math.sqrt(2) * noise;
              Spectrum cross = fft.forward(detail(noisy ? own : rival));
              cross.multiplyConjugate(wanted);
              return Statistics.max(fft.inverse(cross));
            })
        .toArray();
  }

  private static Raster detail(Raster plane) {
    return Pointwise.difference(Separable.smooth(plane, FINE), Separable.smooth(plane, COARSE));
  }

  /** Whether a rival is sharper in most of the picture. */
  boolean win() {
    return Math.max(frameStrength, accumulation) > BETTER;
  }

  /** Whether a rival is sharper in some part of it. */
  boolean winInPart() {
    return anywhere > BETTER * BETTER;
  }
}
