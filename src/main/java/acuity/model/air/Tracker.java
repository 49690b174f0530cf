package acuity.model.air;

import acuity.core.fourier.Fft;
import acuity.core.fourier.Spectrum;
import acuity.core.image.Border;
import acuity.core.image.IntensityRange;
import acuity.core.image.Missing;
import acuity.core.image.Picture;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Region;
import acuity.core.image.Statistics;
import acuity.core.operator.Homography;
import acuity.core.operator.Separable;
import acuity.core.psf.Kernels;
import acuity.core.task.LazyList;
import acuity.core.task.Parallel;
import acuity.core.task.Progress;
import acuity.model.brightness.Brightness;
import acuity.model.frames.RegisteredFrames;
import acuity.model.motion.FrameMotion;
import acuity.model.motion.Peak;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * Follows the wander of a whole frame by correlating its coarse structure. Unlike registration it
 * needs no detail to agree, which speckles never do, and it takes a fraction of the time.
 */
public final class Tracker {
  private static final int MOST_SIDE = 128;

  /** The band that is matched, in pixels. It is about as coarse as a cloud of speckles. */
  private static final double SIGMA = 3;

  /** A frame with less than this share of the typical likeness shows something else. */
  private static final double UNLIKE = 0.5;

  /** Channels that correlate less show different things. */
  private static final double ALIKE = 0.8;

  private static final int LEADERS = 12;
  private static final int BATCH = 64;

  private final int binning;
  private final Fft fft;
  private final Spectrum reference;

  /** Where the reference's content lies in a frame, and how well the two correlate there. */
  private record Match(double dx, double dy, double likeness) {
    Homography shift() {
      return Homography.translation(Math.rint(dx), Math.rint(dy));
    }
  }

  private Tracker(Raster image) {
    binning = Math.max(1, Math.min(4, image.shape().shortSide() / MOST_SIDE));
    Raster band = band(image);
    fft = Fft.atLeast(band.shape().scaled(1.5));
    reference = fft.forward(band);
  }

  /**
   * The frames that show the reference's scene, with their whole shifts from its mean position.
   * None is held in memory.
   */
  public static RegisteredFrames follow(List<Picture> pictures, int reference, Progress progress) {
    List<Raster> greys = LazyList.map(pictures, Picture::grey);
    Tracker first = new Tracker(greys.get(reference));
    List<Raster> leaders = LazyList.spread(greys, LEADERS);
    Tracker mean =
        new Tracker(
            WeightedMean.of(Parallel.map(leaders.size(), k -> first.aligned(leaders.get(k)))));
    List<Match> matches =
        Parallel.map(greys.size(), BATCH, k -> mean.match(greys.get(k)), progress);
    double least =
        UNLIKE * Statistics.median(matches.stream().mapToDouble(Match::likeness).toArray());
    Homography back =
        Homography.translation(
            -middle(matches, least, Homography::x0), -middle(matches, least, Homography::y0));
    return RegisteredFrames.of(
        pictures,
        LazyList.map(
            matches,
            match ->
                new FrameMotion(
                    back.then(match.shift()),
                    Brightness.SAME,
                    match.likeness(),
                    match.likeness() > least)),
        reference);
  }

  /**
   * How far each channel lies from the middle one. It also finds stars, which registration may not.
   */
  public static List<Kernels.Offset> colourOffsets(Picture image) {
    Tracker tracker = new Tracker(image.channel(image.channelCount() / 2));
    return image.channels().stream()
        .map(tracker::match)
        .map(
            m ->
                m.likeness() > ALIKE
                    ? new Kernels.Offset(m.dx(), m.dy())
                    : new Kernels.Offset(0, 0))
        .toList();
  }

  private static double middle(
      List<Match> matches, double least, ToDoubleFunction<Homography> axis) {
    return Math.rint(
        matches.stream()
            .filter(match -> match.likeness() > least)
            .map(Match::shift)
            .mapToDouble(axis)
            .average()
            .orElse(0));
  }

  private Raster aligned(Raster frame) {
    return FrameMotion.of(match(frame).shift()).resample(frame);
  }

  private Match match(Raster frame) {
    Spectrum cross = fft.forward(band(frame));
    cross.multiplyConjugate(reference);
    Raster surface = fft.inverse(cross);
    Peak peak = Peak.of(surface);
    Raster around = Border.PERIODIC.crop(surface, new Region(peak.dx() - 1, peak.dy() - 1, 3, 3));
    double dx = peak.dx() + top(around.get(0, 1), around.get(1, 1), around.get(2, 1));
    double dy = peak.dy() + top(around.get(1, 0), around.get(1, 1), around.get(1, 2));
    return new Match(binning * dx, binning * dy, peak.height());
  }

  /** Where the parabola through three samples peaks. */
  private static double top(double before, double middle, double after) {
    double curvature = before - 2 * middle + after;
    return curvature < 0 ? (before - after) / (2 * curvature) : 0;
  }

  /** The band, with a norm of 1 unless it is empty. */
  private Raster band(Raster image) {
    Raster small = Separable.bin(Missing.filled(image), binning);
    double sigma = Math.min(SIGMA / binning, small.shape().shortSide() / 32.0);
    Raster fine = Separable.smooth(IntensityRange.of(small).normalise(small), sigma);
    Raster band = Pointwise.difference(fine, Separable.smooth(fine, 2 * sigma));
    Pointwise.scale(band, 1 / (Statistics.norm(band) + 1e-6));
    return band;
  }
}
