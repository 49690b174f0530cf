package acuity.auto.deblur;

import acuity.auto.deconvolve.GridDeconvolver;
import acuity.core.image.Picture;
import acuity.core.psf.PsfGrid;
import acuity.core.task.Parallel;
import acuity.model.burst.LitFrames;
import acuity.model.burst.PsfShapes;
import acuity.model.noise.NoiseLevel;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * What became of one frame. Intensities are in the recorded values.
 *
 * @param used false if it shows another scene
 * @param residual the root mean square of what the result leaves unexplained
 * @param weight its share in the result
 */
public record FrameReport(
    boolean used, PsfGrid psfs, double noise, double residual, double weight) {
  /**
   * The reports on all frames of the input.
   *
   * @param lit those that were used, with one grid and one weight each
   * @param hiddenNoise their noise over that in their finest detail
   */
  static List<FrameReport> of(
      int count,
      LitFrames lit,
      List<PsfGrid> grids,
      Picture light,
      List<Double> weights,
      double hiddenNoise) {
    return among(
        count,
        lit.recorded().indices(),
        Parallel.map(
            lit.count(),
            k -> {
              GridDeconvolver.View view = view(lit, k, grids.get(k));
              double noise =
                  lit.response().isLinear()
                      ? view.noise()
                      : NoiseLevel.of(lit.recorded().get(k).matched());
              double residual = lit.response().encodeError(view.data(), view.residualRms(light));
              return new FrameReport(
                  true, grids.get(k), hiddenNoise * noise, residual, weights.get(k));
            }));
  }

  /** The reports on all frames of the input, given those on the used ones and their positions. */
  static List<FrameReport> among(int count, List<Integer> positions, List<FrameReport> used) {
    FrameReport unused =
        new FrameReport(false, points(used.get(0).psfs().columns()), Double.NaN, Double.NaN, 0);
    List<FrameReport> all = new ArrayList<>(Collections.nCopies(count, unused));
    for (int k = 0; k < positions.size(); k++) {
      all.set(positions.get(k), used.get(k));
    }
    return all;
  }

  /** The grid of a frame without blur. */
  static PsfGrid points(int side) {
    return new PsfGrid(side, side, PsfShapes.none(side * side));
  }

  /** A frame in light with its PSFs. */
  static GridDeconvolver.View view(LitFrames lit, int k, PsfGrid psfs) {
    Picture frame = lit.plain().get(k).matched();
    return new GridDeconvolver.View(
        frame, Collections.nCopies(frame.channelCount(), psfs), NoiseLevel.of(frame));
  }
}
