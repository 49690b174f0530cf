package acuity.model.motion;

import acuity.core.image.Raster;
import acuity.core.operator.Homography;
import acuity.model.noise.NoiseLevel;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A frame that others are matched against. Threads may share it. */
final class KeyFrame {

  /** Errors are themselves uncertain, so a finer level is dropped only if it is clearly worse. */
  private static final double CLEARLY_WORSE = 1.5;

  /** Above this error, in pixels, the tiles do not agree on one motion. */
  private static final double SCATTERED = 0.04;

  /** Below this share of the range, noise does not call for smoothing. */
  private static final double LOW_NOISE = 0.02;

  private static final double TRUSTED_ERRORS = 5;
  private static final long DENSE_PIXELS = 300 * 300;

  private final Pyramid pyramid;
  private final MotionModel model;
  private final TiledPyramid tiles;
  private final int searchLevel;
  private final boolean clean;
  private final Locator locator;
  private final @Nullable Inside inside;

  /** The same key frame without the dark surround of its view. */
  private record Inside(FieldStop stop, KeyFrame key) {}

  /**
   * A frame's motion from the key frame.
   *
   * @param overlap the share of the key frame that it shows
   * @param error the standard error along each axis, in pixels
   * @param hidden the surround of the view, if the motion showed only without it
   */
  record Match(FrameMotion motion, double overlap, double error, @Nullable FieldStop hidden) {
    static final Match NONE = new Match(FrameMotion.NONE, 1, 0, null);

    Match with(FrameMotion other) {
      return new Match(other, overlap, error, hidden);
    }
  }

  KeyFrame(Raster frame, MotionModel model) {
    this(frame, model, NoiseLevel.of(frame), true);
  }

  private KeyFrame(Raster frame, MotionModel model, double noise, boolean seekStop) {
    this.model = model;
    pyramid = new Pyramid(frame);
    tiles = new TiledPyramid(pyramid, noise);
    locator = new Locator(pyramid, tiles, model);
    clean = noise < LOW_NOISE * pyramid.range().span();
    searchLevel = locator.searchLevel();
    Optional<FieldStop> stop = seekStop ? FieldStop.of(pyramid, searchLevel) : Optional.empty();
    inside =
        stop.map(s -> new Inside(s, new KeyFrame(s.hide(frame), model, noise, false))).orElse(null);
  }

  boolean hasSurround() {
    return inside != null;
  }

  /** Finds the motion of a frame. The guess is tried first, but may be far off. */
  Match match(Raster image, Homography guess) {
    Pyramid frame = new Pyramid(image);
    Homography start = Pyramid.toLevel(guess, searchLevel);
    TileFit rough = locator.locate(frame, start);
    if (inside != null
        && locator.distance(rough.map(), Homography.IDENTITY) < 2 * Locator.SAME_PLACE) {
      // Either the scene is at rest, or only the rim of the view was matched.
      Pyramid hidden = new Pyramid(inside.stop().hide(image));
      TileFit other = inside.key().locator.locate(hidden, start);
      if (Locator.convinces(other.agreement())
          && locator.distance(other.map(), rough.map()) > Locator.SAME_PLACE) {
        Match match = inside.key().refine(hidden, other, guess);
        return new Match(match.motion, match.overlap, match.error, inside.stop());
      }
    }
    return refine(frame, rough, guess);
  }

  /** Descends from the search level for as long as finer levels lower the error. */
  private Match refine(Pyramid frame, TileFit rough, Homography guess) {
    TileAgreement agreement = rough.agreement();
    Homography map = Pyramid.fromLevel(rough.map(), searchLevel);
    double least = Double.POSITIVE_INFINITY;
    int finest = searchLevel;
    int first =
        Locator.isCertain(rough.agreement())
            ? searchLevel
            : Math.min(searchLevel + 1, pyramid.coarsest());
    for (int level = first; level >= 0; level--) {
      TileFit fit = tiles.fit(frame, level, Pyramid.toLevel(map, level), model, level == 0);
      // Noise and unequal blur err by more than the scatter shows, and both lower the correlation.
      double error = fit.error() * (1 << level) / Math.pow(fit.agreement().correlation(), 3);
      Homography found = Pyramid.fromLevel(fit.map(), level);
      if (level > searchLevel
          && locator.distance(Pyramid.toLevel(found, searchLevel), rough.map())
              > 2 * Locator.SAME_PLACE) {
        continue;
      }
      if (!(error < CLEARLY_WORSE * least)) {
        break;
      }
      least = error;
      finest = level;
      map = found;
      agreement = agreement.or(fit.agreement());
    }
    if (!agreement.isBeyondChance()) {
      return new Match(FrameMotion.of(guess).asStandIn(agreement.correlation()), 0, least, null);
    }
    Optional<Homography> shift =
        model == MotionModel.TRANSLATION
            ? Optional.of(map)
            : tiles.asShift(frame, map, Math.min(searchLevel + 1, pyramid.coarsest()), finest);
    map = shift.orElse(map);
    if (least > SCATTERED) {
      MotionModel needed = shift.isPresent() ? MotionModel.TRANSLATION : model;
      map = leastSquares(frame, map, needed, finest, TRUSTED_ERRORS * least);
    }

    return new Match(
        new FrameMotion(map, pyramid.brightnessOf(frame, map), agreement.correlation(), true),
        agreement.overlap(),
        least,
        null);
  }

  /**
   * Where tiles disagree, as on a cell that changes shape, no motion is the true one. Then the one
   * of least residual is taken, if it is within reach and suits the tiles about as well.
   */
  private Homography leastSquares(
      Pyramid frame, Homography map, MotionModel kind, int finest, double reach) {
    int dense = pyramid.finestWithin(DENSE_PIXELS);
    int level = clean ? dense : Math.max(finest - 1, dense);
    Function<Pyramid, Raster> image = p -> clean && level == 0 ? p.sharp() : p.level(level);
    Homography found =
        Pyramid.fromLevel(
            GradientStep.polish(
                image.apply(pyramid), image.apply(frame), kind, Pyramid.toLevel(map, level)),
            level);
    double x = pyramid.level(0).width() / 2.0;
    double y = pyramid.level(0).height() / 2.0;
    double moved = Math.hypot(found.x(x, y) - map.x(x, y), found.y(x, y) - map.y(x, y));
    double kept =
        tiles.rate(frame, finest, found).support() / tiles.rate(frame, finest, map).support();
    return moved < reach && kept > 0.8 ? found : map;
  }

  /** A motion that was found in another way, with its confidence. */
  FrameMotion rated(Raster image, FrameMotion motion) {
    Pyramid frame = new Pyramid(image);
    Homography map = motion.map();
    TileAgreement agreement = TileAgreement.NONE;
    for (int level = Math.min(searchLevel + 1, pyramid.coarsest()); level >= 0; level--) {
      agreement = agreement.or(tiles.rate(frame, level, map));
    }
    return new FrameMotion(
        map, motion.brightness(), agreement.correlation(), agreement.isBeyondChance());
  }
}
