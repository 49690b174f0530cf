package acuity.auto.deblur;

import acuity.core.image.Missing;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Region;
import acuity.core.image.Shape;
import acuity.core.operator.Interpolation;
import acuity.core.task.Parallel;
import acuity.model.motion.FrameMotion;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Frames with small blocks hidden, by which models that were fitted to the rest are scored. */
final class Blanks {
  /** Noise that compression has smeared does not reach across a block of this side. */
  private static final int BLOCK = 4;

  private static final int ONE_IN = 8;

  /** Near the borders of a frame, some models have nothing to predict from. */
  private static final int MARGIN = 4;

  /** The variance of errors that are too small to matter. */
  private static final double ROUNDING = 1e-6;

  private final List<Raster> whole;

  /** When each block is hidden. It is random, since a PSF could mimic a lattice. */
  private final Raster turns;

  private final List<Raster> shown;
  private final List<Raster> hidden;

  /** Frames that span about 0 to 1. Each lacks other blocks, so together they show everything. */
  Blanks(List<Raster> whole) {
    this.whole = whole;
    Shape frame = whole.get(0).shape();
    Shape blocks = new Shape(frame.width() / BLOCK + 1, frame.height() / BLOCK + 1);
    turns =
        Raster.of(blocks, new Random(1).ints(blocks.count(), 0, ONE_IN).asDoubleStream().toArray());
    shown = Parallel.map(whole.size(), k -> part(k, false, 0));
    hidden = Parallel.map(whole.size(), k -> part(k, true, MARGIN));
  }

  private Raster part(int k, boolean blocks, int margin) {
    Raster frame = whole.get(k);
    Region inside = Region.of(frame.shape()).grown(-margin);
    return Raster.generate(
        frame.shape(),
        (x, y) -> {
          boolean inBlock = (turns.get(x / BLOCK, y / BLOCK) + k) % ONE_IN == 0;
          return inBlock == blocks && inside.covers(x, y) ? frame.get(x, y) : Double.NaN;
        });
  }

  /** The frames with NaN in their blocks. */
  List<Raster> shown() {
    return shown;
  }

  /** The same on one grid. The blocks are hidden after resampling, which would spread them. */
  List<Raster> aligned(List<FrameMotion> motions) {
    return Parallel.map(
        whole.size(),
        k ->
            Missing.keep(
                motions.get(k).resample(whole.get(k)),
                Missing.mask(motions.get(k).resample(shown.get(k), Interpolation.BILINEAR))));
  }

  /** Minus twice the log-likelihood of a hidden pixel, if each frame has its own variance. */
  double cost(List<Raster> predicted) {

    return IntStream.range(0, hidden.size())
        .mapToDouble(k -> Missing.meanSquare(Pointwise.difference(predicted.get(k), hidden.get(k))))
        .map(variance -> Math.log(variance + ROUNDING))
        .average()
        .orElse(0);
  }
}
