package acuity.model.motion;

import acuity.core.operator.Homography;
import acuity.core.task.Parallel;
import java.util.List;
import java.util.Optional;

/** The tiles of a key frame on each level of its pyramid. Threads may share it. */
final class TiledPyramid {
  private static final double COARSE_TOLERANCE = 0.05;
  private static final double FINE_TOLERANCE = 0.003;

  private final List<Tiling> tilings;

  TiledPyramid(Pyramid pyramid, double noise) {
    tilings =
        Parallel.map(
            pyramid.coarsest() + 1,
            level -> new Tiling(pyramid.level(level), pyramid.noise(noise, level)));
  }

  /** Fits a motion in the pixels of one level, more closely if that is the last one. */
  TileFit fit(Pyramid frame, int level, Homography start, MotionModel kind, boolean last) {
    double tolerance = last ? FINE_TOLERANCE : COARSE_TOLERANCE;
    return TileFit.of(tilings.get(level), frame.level(level), start, kind, tolerance);
  }

  /**
   * The shift that does as well on a level as a motion in full-size pixels, if there is one. So
   * what the data leave open, such as the turn of a round object, stays at rest.
   *
   * @param coarsest the level from which to approach a shift that is far from the motion
   */
  Optional<Homography> asShift(Pyramid frame, Homography map, int coarsest, int level) {
    Homography shift =
        Pyramid.fromLevel(tilings.get(level).shiftOf(Pyramid.toLevel(map, level)), level);
    boolean near = map.distance(shift, frame.level(0).shape()) < 1 << level;
    for (int at = near ? level : Math.max(level, coarsest); at >= level; at--) {
      TileFit fit = fit(frame, at, Pyramid.toLevel(shift, at), MotionModel.TRANSLATION, at == 0);
      shift = Pyramid.fromLevel(fit.map(), at);
    }
    return tilings
            .get(level)
            .insistsOn(
                frame.level(level), Pyramid.toLevel(map, level), Pyramid.toLevel(shift, level))
        ? Optional.empty()
        : Optional.of(shift);
  }

  /** How well the tiles of one level agree with a motion in full-size pixels. */
  TileAgreement rate(Pyramid frame, int level, Homography map) {
    Tiling tiling = tilings.get(level);
    return tiling.agreement(tiling.compare(frame.level(level), Pyramid.toLevel(map, level)));
  }
}
