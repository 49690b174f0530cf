package acuity.model.air;

import acuity.core.image.Missing;
import acuity.core.image.Picture;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.core.operator.Interpolation;
import acuity.core.operator.Warp;
import java.util.List;
import java.util.stream.Stream;

/** The weighted mean of frames on one grid, with a sample of its noise and their mean geometry. */
final class Stack {
  private final List<WeightedMean> all;

  /** Of every other pair of frames, since compression treats single frames by turns. */
  private final List<WeightedMean> half;

  private final Ripple displacement;
  private int count;

  Stack(Shape shape, int channels) {
    all = Stream.generate(() -> new WeightedMean(shape)).limit(channels).toList();
    half = Stream.generate(() -> new WeightedMean(shape)).limit(channels).toList();
    displacement = new Ripple(new Raster(shape), new Raster(shape));
  }

  /** Adds a frame that was read through a ripple. */
  void add(Picture frame, Raster weights, Ripple ripple) {
    for (int c = 0; c < all.size(); c++) {
      all.get(c).add(frame.channel(c), weights);
      if (count / 2 % 2 == 0) {
        half.get(c).add(frame.channel(c), weights);
      }
    }
    double share = 1.0 / ++count;
    Pointwise.combine(displacement.dx(), 1 - share, displacement.dx(), share, ripple.dx());
    Pointwise.combine(displacement.dy(), 1 - share, displacement.dy(), share, ripple.dy());
  }

  Picture mean() {
    return Picture.generate(all.size(), c -> Missing.filled(all.get(c).mean()));
  }

  /** Half of the frames stray from the mean by as much as the mean does from the truth. */
  Picture noise() {
    return Picture.generate(
        all.size(),
        c -> Missing.filled(Pointwise.difference(half.get(c).mean(), all.get(c).mean())));
  }

  /** An image on the stack's grid, moved to where the frames show it on average. */
  Raster straightened(Raster image) {
    return Warp.of(image.shape(), image.shape(), displacement.inverse(), Interpolation.B_SPLINE)
        .apply(image);
  }
}
