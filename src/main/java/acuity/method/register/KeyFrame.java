package acuity.method.register;

import acuity.core.image.NoiseLevel;
import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.core.operator.Homography;
import acuity.core.task.Parallel;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** A frame that others are matched against. Threads may share it. */
final class KeyFrame {
  private static final long SEARCH_PIXELS = 176 * 176;
  private static final double COARSE_TOLERANCE = 0.05;
  private static final double FINE_TOLERANCE = 0.003;

  /** A match with this correlation ends the search. */
  private static final double CONVINCING = 0.6;

  /** Below this correlation, the cheap ways to a better match are still tried. */
  private static final double CERTAIN = 0.85;

  private static final int ANGLE_STEP = 4;
  private static final int LIKELY_ANGLE = 24;
  private static final double[] ZOOMS = {0.8, 0.86, 0.93, 1.08, 1.16, 1.25};
  private static final int PROPOSALS = 3;

  /** Motions closer than this on the search level lead to the same fit. */
  private static final double SAME_PLACE = 1.5;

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
  private final List<Tiling> tilings;
  private final int searchLevel;
  private final boolean clean;
  private final CoarseSearch search;
  private final @Nullable Inside inside;

  /** The same key frame without the dark surround of its view. */
  private record Inside(FieldStop stop, KeyFrame key) {}

  /** A frame's motion from the key frame, and the share of the key frame that it shows. */
  record Match(FrameMotion motion, double overlap) {}

  KeyFrame(Raster frame, MotionModel model) {
    this(frame, model, NoiseLevel.of(frame), true);
  }

  private KeyFrame(Raster frame, MotionModel model, double noise, boolean seekStop) {
    this.model = model;
    pyramid = new Pyramid(frame);
    tilings =
        Parallel.map(
            pyramid.coarsest() + 1,
            level -> new Tiling(pyramid.level(level), pyramid.noise(noise, level)));
    clean = noise < LOW_NOISE * pyramid.range().span();
    searchLevel = pyramid.finestWithin(SEARCH_PIXELS);
    search = new CoarseSearch(pyramid.level(searchLevel));
    Optional<FieldStop> stop = seekStop ? FieldStop.of(pyramid, searchLevel) : Optional.empty();
    inside =
        stop.map(s -> new Inside(s, new KeyFrame(s.hide(frame), model, noise, false))).orElse(null);
  }

  /** Finds the motion of a frame. The guess is tried first, but may be far off. */
  Match match(Raster image, Homography guess) {
    Pyramid frame = new Pyramid(image);
    Homography start = Pyramid.toLevel(guess, searchLevel);
    TileFit rough = locate(frame, start);
    if (inside != null && distance(rough.map(), Homography.IDENTITY) < 2 * SAME_PLACE) {
      // Either the scene is at rest, or only the rim of the view was matched.
      Pyramid hidden = new Pyramid(inside.stop().hide(image));
      TileFit other = inside.key().locate(hidden, start);
      if (convinces(other.agreement()) && distance(other.map(), rough.map()) > SAME_PLACE) {
        return inside.key().refine(hidden, other, guess);
      }
    }
    return refine(frame, rough, guess);
  }

  /** Descends from the search level for as long as finer levels lower the error. */
  private Match refine(Pyramid frame, TileFit rough, Homography guess) {
    Agreement agreement = rough.agreement();
    Homography map = Pyramid.fromLevel(rough.map(), searchLevel);
    double least = Double.POSITIVE_INFINITY;
    int finest = searchLevel;
    int first =
        isCertain(rough.agreement()) ? searchLevel : Math.min(searchLevel + 1, pyramid.coarsest());
    for (int level = first; level >= 0; level--) {
      TileFit fit = fit(frame, level, Pyramid.toLevel(map, level), model, level == 0);
      // Noise and unequal blur err by more than the scatter shows, and both lower the correlation.
      double error = fit.error() * (1 << level) / Math.pow(fit.agreement().correlation(), 3);
      Homography found = Pyramid.fromLevel(fit.map(), level);
      if (level > searchLevel
          && distance(Pyramid.toLevel(found, searchLevel), rough.map()) > 2 * SAME_PLACE) {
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
      return new Match(FrameMotion.of(guess).asStandIn(agreement.correlation()), 0);
    }
    if (least > SCATTERED) {
      map = leastSquares(frame, map, finest, TRUSTED_ERRORS * least);
    }
    Brightness line = Brightness.between(pyramid, frame, map);
    return new Match(
        new FrameMotion(map, line.gain(), line.offset(), agreement.correlation(), true),
        agreement.overlap());
  }

  /**
   * Where tiles disagree, as on a cell that changes shape, no motion is the true one. Then the one
   * of least residual is taken, if it is within reach and suits the tiles about as well.
   */
  private Homography leastSquares(Pyramid frame, Homography map, int finest, double reach) {
    int dense = pyramid.finestWithin(DENSE_PIXELS);
    int level = clean ? dense : Math.max(finest - 1, dense);
    Function<Pyramid, Raster> image = p -> clean && level == 0 ? p.sharp() : p.level(level);
    Homography found =
        Pyramid.fromLevel(
            GradientRegistration.polish(
                image.apply(pyramid), image.apply(frame), model, Pyramid.toLevel(map, level)),
            level);
    double x = pyramid.level(0).width() / 2.0;
    double y = pyramid.level(0).height() / 2.0;
    double moved = Math.hypot(found.x(x, y) - map.x(x, y), found.y(x, y) - map.y(x, y));
    double kept = rate(frame, finest, found).support() / rate(frame, finest, map).support();
    return moved < reach && kept > 0.8 ? found : map;
  }

  private Agreement rate(Pyramid frame, int level, Homography map) {
    Tiling tiling = tilings.get(level);
    return tiling.agreement(tiling.compare(frame.level(level), Pyramid.toLevel(map, level)));
  }

  /** A motion that was found in another way, with its confidence. */
  FrameMotion rated(Raster image, FrameMotion motion) {
    Pyramid frame = new Pyramid(image);
    Homography map = motion.map();
    Agreement agreement = Agreement.NONE;
    for (int level = Math.min(searchLevel + 1, pyramid.coarsest()); level >= 0; level--) {
      agreement = agreement.or(rate(frame, level, map));
    }
    return new FrameMotion(
        map, motion.gain(), motion.offset(), agreement.correlation(), agreement.isBeyondChance());
  }

  /** Widens the search until a match convinces: shifts, likely turns, then any turn or a zoom. */
  private TileFit locate(Pyramid frame, Homography guess) {
    Raster detail = CoarseSearch.detail(frame.level(searchLevel));
    TileFit best = settle(frame, guess);
    Homography unturned = model == MotionModel.TRANSLATION ? Homography.IDENTITY : guess;
    best = improve(best, frame, search.shifts(detail, unturned, PROPOSALS));
    if (!isCertain(best.agreement())) {
      best = improve(best, frame, search.best(detail, trials(true), PROPOSALS));
    }
    return convinces(best.agreement())
        ? best
        : improve(best, frame, search.best(detail, trials(false), PROPOSALS));
  }

  private static boolean isCertain(Agreement agreement) {
    return agreement.isBeyondChance() && agreement.correlation() > CERTAIN;
  }

  private static boolean convinces(Agreement agreement) {
    return agreement.isFarBeyondChance()
        || (agreement.isBeyondChance() && agreement.correlation() > CONVINCING);
  }

  private List<Homography> trials(boolean likely) {
    List<Homography> trials = new ArrayList<>();
    for (int angle = -180; angle < 180 && model != MotionModel.TRANSLATION; angle += ANGLE_STEP) {
      if ((Math.abs(angle) <= LIKELY_ANGLE) == likely) {
        trials.add(search.trial(angle, 1));
      }
      if (!likely && model != MotionModel.RIGID && Math.abs(angle) < LIKELY_ANGLE - ANGLE_STEP) {
        for (double zoom : ZOOMS) {
          trials.add(search.trial(angle, zoom));
        }
      }
    }
    return trials;
  }

  /** Tries the proposals that are strong and new. The earlier fit wins a near tie. */
  private TileFit improve(TileFit known, Pyramid frame, List<CoarseSearch.Proposal> proposals) {
    TileFit best = known;
    for (CoarseSearch.Proposal proposal : proposals) {
      boolean weak =
          convinces(best.agreement()) && proposal.height() < 0.5 * proposals.get(0).height();
      if (!weak && distance(proposal.map(), best.map()) > SAME_PLACE) {
        TileFit fit = settle(frame, proposal.map());
        if (distance(fit.map(), best.map()) > SAME_PLACE
            ? beats(fit, best, frame)
            : fit.agreement().support() > best.agreement().support()) {
          best = fit;
        }
      }
    }
    return best;
  }

  /** How far apart two motions put the corners of the search level. */
  private double distance(Homography a, Homography b) {
    Shape shape = pyramid.level(searchLevel).shape();
    double largest = 0;
    for (int corner = 0; corner < 4; corner++) {
      double x = corner % 2 * (shape.width() - 1.0);
      double y = corner < 2 ? 0 : shape.height() - 1.0;
      largest = Math.max(largest, Math.hypot(a.x(x, y) - b.x(x, y), a.y(x, y) - b.y(x, y)));
    }
    return largest;
  }

  /** The nearest good motion on the search level; failing that, approached from the level above. */
  private TileFit settle(Pyramid frame, Homography start) {
    TileFit direct = fit(frame, searchLevel, start, atMost(MotionModel.AFFINE), false);
    if (direct.agreement().correlation() > CERTAIN || searchLevel == pyramid.coarsest()) {
      return direct;
    }
    TileFit coarse =
        fit(frame, searchLevel + 1, start.scaled(0.5), atMost(MotionModel.RIGID), false);
    TileFit fine =
        fit(frame, searchLevel, coarse.map().scaled(2), atMost(MotionModel.AFFINE), false);
    return distance(fine.map(), direct.map()) < SAME_PLACE || beats(fine, direct, frame)
        ? fine.withCoarser(coarse)
        : direct;
  }

  private MotionModel atMost(MotionModel limit) {
    return model.compareTo(limit) < 0 ? model : limit;
  }

  /** Whether a fit is clearly better. A finer level tells an object from its background better. */
  private boolean beats(TileFit fit, TileFit other, Pyramid frame) {
    boolean close =
        searchLevel > 0 && fit.agreement().isBeyondChance() && other.agreement().isBeyondChance();
    ToDoubleFunction<TileFit> support =
        f ->
            close
                ? f.agreement()
                    .or(fit(frame, searchLevel - 1, f.map().scaled(2), model, false).agreement())
                    .support()
                : f.agreement().support();
    return support.applyAsDouble(fit) > 1.02 * support.applyAsDouble(other);
  }

  private TileFit fit(Pyramid frame, int level, Homography start, MotionModel kind, boolean last) {
    double tolerance = last ? FINE_TOLERANCE : COARSE_TOLERANCE;
    return TileFit.of(tilings.get(level), frame.level(level), start, kind, tolerance);
  }
}
