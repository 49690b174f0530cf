package acuity.model.motion;

import acuity.core.image.Raster;
import acuity.core.operator.Homography;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** Finds roughly where a frame lies on a key frame, on one small level. Threads may share it. */
final class Locator {
  /** Motions closer than this on the search level lead to the same fit. */
  static final double SAME_PLACE = 1.5;

  /** A match with this correlation ends the search. */
  private static final double CONVINCING = 0.6;

  /** Below this correlation, the cheap ways to a better match are still tried. */
  private static final double CERTAIN = 0.85;

  private static final long SEARCH_PIXELS = 176 * 176;
  private static final int ANGLE_STEP = 4;
  private static final int LIKELY_ANGLE = 24;
  private static final double[] ZOOMS = {0.8, 0.86, 0.93, 1.08, 1.16, 1.25};
  private static final int PROPOSALS = 3;

  private final Pyramid pyramid;
  private final TiledPyramid tiles;
  private final MotionModel model;
  private final int searchLevel;
  private final CoarseSearch search;

  Locator(Pyramid pyramid, TiledPyramid tiles, MotionModel model) {
    this.pyramid = pyramid;
    this.tiles = tiles;
    this.model = model;
    searchLevel = pyramid.finestWithin(SEARCH_PIXELS);
    search = new CoarseSearch(pyramid.level(searchLevel));
  }

  /** The level in whose pixels all motions here are given. */
  int searchLevel() {
    return searchLevel;
  }

  /** Widens the search until a match convinces: shifts, likely turns, then any turn or a zoom. */
  TileFit locate(Pyramid frame, Homography guess) {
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

  static boolean isCertain(TileAgreement agreement) {
    return agreement.isBeyondChance() && agreement.correlation() > CERTAIN;
  }

  static boolean convinces(TileAgreement agreement) {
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
  double distance(Homography a, Homography b) {
    return a.distance(b, pyramid.level(searchLevel).shape());
  }

  /** The nearest good motion on the search level; failing that, approached from the level above. */
  private TileFit settle(Pyramid frame, Homography start) {
    TileFit direct = tiles.fit(frame, searchLevel, start, atMost(MotionModel.AFFINE), false);
    if (direct.agreement().correlation() > CERTAIN || searchLevel == pyramid.coarsest()) {
      return direct;
    }
    TileFit coarse =
        tiles.fit(frame, searchLevel + 1, start.scaled(0.5), atMost(MotionModel.RIGID), false);
    TileFit fine =
        tiles.fit(frame, searchLevel, coarse.map().scaled(2), atMost(MotionModel.AFFINE), false);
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
                    .or(
                        tiles
                            .fit(frame, searchLevel - 1, f.map().scaled(2), model, false)
                            .agreement())
                    .support()
                : f.agreement().support();
    return support.applyAsDouble(fit) > 1.02 * support.applyAsDouble(other);
  }
}
