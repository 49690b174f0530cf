package acuity.model.response;

import acuity.core.image.Border;
import acuity.core.image.IntensityRange;
import acuity.core.image.Missing;
import acuity.core.image.Picture;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Saturation;
import acuity.core.image.Statistics;
import acuity.core.operator.Separable;
import acuity.core.task.LazyList;
import acuity.core.task.Parallel;
import java.util.ArrayList;
import java.util.List;

/**
 * Lamps, stars and glints: clipped pixels in darker surroundings. Unlike a clipped sky or page they
 * may be a hundred times as bright as they look, and no linear model survives that.
 *
 * @param ceilings for each channel, the recorded value from which it counts as clipped, or infinity
 * @param masks for each frame, 1 at its lights with their streaks and glow; empty if there are none
 */
public record Lights(List<Double> ceilings, List<Raster> masks) {
  public static final Lights NONE = new Lights(List.of(), List.of());

  // Shares of the range up to the clipping level. Compression scatters clipped values.
  private static final double NEARLY_CLIPPED = 0.96;
  private static final double DARK_SURROUNDINGS = 0.7;
  private static final double STREAK_CONTRAST = 0.25;

  /** The side of the blocks whose mean is a pixel's surroundings. */
  private static final int BLOCK = 16;

  // Gaussians that spread a mask to about twice their sigma.
  private static final double STREAK_REACH = 4;
  private static final double GLOW_REACH = 2;
  private static final double TOUCHED = 0.01;

  /**
   * Finds the lights of a burst.
   *
   * @param recorded the frames before any resampling, which would hide where they clipped
   * @param aligned the frames to mask
   */
  public static Lights of(List<Picture> recorded, List<Picture> aligned) {
    List<IntensityRange> ranges = new ArrayList<>();
    List<Double> ceilings = new ArrayList<>();
    List<List<Float>> levels =
        Parallel.map(
            recorded.size(),
            k -> recorded.get(k).channels().stream().map(Saturation::level).toList());
    for (int c = 0; c < aligned.get(0).channelCount(); c++) {
      int channel = c;
      double top = levels.stream().mapToDouble(one -> one.get(channel)).min().orElseThrow();
      double black = Statistics.min(aligned.get(0).channel(c));
      ranges.add(new IntensityRange(black, top > black ? top - black : Double.POSITIVE_INFINITY));
      ceilings.add(black + NEARLY_CLIPPED * ranges.get(c).span());
    }
    if (ceilings.stream().noneMatch(Double::isFinite)) {
      return NONE;
    }
    Raster cores =
        Pointwise.mean(
            LazyList.map(
                aligned,
                frame ->
                    where(
                        frame,
                        ranges,
                        (value, around) -> value >= NEARLY_CLIPPED && around < DARK_SURROUNDINGS)));
    if (!(Statistics.max(cores) > 0)) {
      return NONE;
    }
    // Where the camera moved fast, a streak goes on without being clipped.
    Raster near = spread(cores, STREAK_REACH);
    return new Lights(
        ceilings,
        Parallel.map(
            aligned.size(),
            k -> {
              Raster streaks =
                  where(
                      aligned.get(k), ranges, (value, around) -> value > around + STREAK_CONTRAST);
              Pointwise.multiply(streaks, near);
              return spread(streaks, GLOW_REACH);
            }));
  }

  @FunctionalInterface
  private interface Test {
    boolean holds(double value, double surroundings);
  }

  /** 1 where a test holds for any channel that clips. */
  private static Raster where(Picture frame, List<IntensityRange> ranges, Test test) {
    Raster found = new Raster(frame.shape());
    for (int c = 0; c < ranges.size(); c++) {
      if (Double.isFinite(ranges.get(c).span())) {
        Raster values = ranges.get(c).normalise(frame.channel(c));
        Raster around = Separable.smooth(Missing.filled(Separable.bin(values, BLOCK)), 1);
        Pointwise.forRows(
            found,
            y -> {
              for (int x = 0; x < found.width(); x++) {
                if (test.holds(
                    values.get(x, y), Border.REPLICATE.get(around, x / BLOCK, y / BLOCK))) {
                  found.set(x, y, 1);
                }
              }
            });
      }
    }
    return found;
  }

  private static Raster spread(Raster mask, double sigma) {
    Raster marked = Pointwise.map(mask, share -> share > 0 ? 1 : 0);
    return Pointwise.map(Separable.smooth(marked, sigma), share -> share > TOUCHED ? 1 : 0);
  }

  /** Only the lights where a region, given for each pixel, is not zero. */
  public Lights within(Raster region) {
    List<Raster> kept =
        masks.stream()
            .map(mask -> Pointwise.map(mask, region, (lit, inside) -> inside > 0 ? lit : 0))
            .toList();
    return kept.stream().anyMatch(mask -> Statistics.max(mask) > 0)
        ? new Lights(ceilings, kept)
        : NONE;
  }

  /** The same lights in frames that were decoded. */
  public Lights decoded(Response response) {
    return new Lights(ceilings.stream().map(ceiling -> response.decode(ceiling)).toList(), masks);
  }

  public boolean any() {
    return !masks.isEmpty();
  }

  /** A frame with NaN at its lights. Without lights, it is returned itself. */
  public Picture masked(int frame, Picture picture) {
    return any()
        ? picture.map(c -> Pointwise.map(c, masks.get(frame), (v, lit) -> lit > 0 ? Double.NaN : v))
        : picture;
  }
}
