package acuity.auto.register;

import acuity.auto.job.Values;
import acuity.core.image.Border;
import acuity.core.image.Missing;
import acuity.core.image.Raster;
import acuity.core.image.Region;
import acuity.core.image.Shape;
import acuity.core.image.Statistics;
import acuity.core.operator.Mapping;
import acuity.core.operator.Warp;
import acuity.core.task.BadInputException;
import acuity.core.task.LazyList;
import acuity.model.motion.CommonArea;
import acuity.model.motion.Deformation;
import acuity.model.motion.FrameMotion;
import java.util.List;
import java.util.stream.IntStream;

/** Moves the planes or volumes of one series back, and treats their edges as the options say. */
final class Resampler {
  private final Values options;
  private final List<FrameMotion> motions;
  private final List<Deformation> fields;
  private final Region kept;

  /** The fields, if there are any, take the place of the motions' maps. */
  Resampler(Values options, List<FrameMotion> motions, List<Deformation> fields, Shape shape) {
    this.options = options;
    this.motions = motions;
    this.fields = fields;
    boolean crop = options.get(StackAlignment.EDGES) == StackAlignment.Edges.CROP;
    kept = crop ? common(shape) : Region.of(shape);
  }

  /** The part of the reference that the results show. */
  Region kept() {
    return kept;
  }

  private Region common(Shape shape) {
    List<? extends Mapping> maps =
        fields.isEmpty() ? LazyList.map(motions, FrameMotion::map) : fields;
    int[] slices =
        IntStream.range(0, shape.depth())
            .filter(z -> motions.stream().allMatch(motion -> covers(motion, z, shape)))
            .toArray();
    Region area =
        CommonArea.of(maps, shape)
            .filter(any -> slices.length > 0)
            .orElseThrow(
                () ->
                    new BadInputException(
                        "No area is in all frames, so nothing is left to crop to. Choose other edges."));
    return new Region(
        area.x(), area.y(), slices[0], new Shape(area.width(), area.height(), slices.length));
  }

  private static boolean covers(FrameMotion motion, int z, Shape shape) {
    long source = Math.round(z + motion.dz());
    return source >= 0 && source < shape.depth();
  }

  /** One channel of the frame with an index from 0. */
  Raster align(Raster image, int index) {
    FrameMotion move = motions.get(index);
    Raster source =
        options.get(StackAlignment.MATCH_BRIGHTNESS) ? move.matchBrightness(image) : image;
    Raster moved =
        fields.isEmpty()
            ? move.resample(source, options.get(StackAlignment.INTERPOLATION))
            : Warp.resample(source, fields.get(index), options.get(StackAlignment.INTERPOLATION));
    return switch (options.get(StackAlignment.EDGES)) {
      case NAN -> moved;
      case ZERO -> Missing.zeroed(moved);
      case CROP -> Missing.filled(Border.ZERO.crop(moved, kept));
      case FILL -> filled(moved, source);
    };
  }

  /**
   * Empty slices at the ends repeat the nearest one, and a frame that has left the view altogether
   * keeps its mean level.
   */
  private static Raster filled(Raster moved, Raster source) {
    int[] seen =
        IntStream.range(0, moved.depth())
            .filter(z -> Double.isFinite(Statistics.max(moved.plane(z))))
            .toArray();
    if (seen.length == 0) {
      moved.fill(Statistics.mean(Missing.filled(source)));
      return moved;
    }
    Raster whole = Missing.filled(moved);
    return Raster.stack(
        LazyList.of(
            moved.depth(),
            z -> whole.plane(Math.max(seen[0], Math.min(seen[seen.length - 1], z)))));
  }
}
