package acuity.method.register;

import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.core.operator.Homography;
import acuity.core.task.Parallel;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** A frame that others are matched against. Threads may share it. */
final class KeyFrame {
  private static final long SEARCH_PIXELS = 144 * 144;
  private static final double COARSE_TOLERANCE = 0.05;
  private static final double FINE_TOLERANCE = 0.003;

  /** A match with this correlation ends the search. */
  private static final double CONVINCING = 0.6;

  private static final int ANGLE_STEP = 4;
  private static final int LIKELY_ANGLE = 24;
  private static final double[] ZOOMS = {0.8, 0.86, 0.93, 1.08, 1.16, 1.25};
  private static final int PROPOSALS = 3;

  /** Errors are themselves uncertain, so a finer level is dropped only if it is clearly worse. */
  private static final double CLEARLY_WORSE = 1.5;

  private final Pyramid pyramid;
  private final MotionModel model;
  private final List<Tiling> tilings;
  private final int searchLevel;
  private final CoarseSearch search;

  /** A frame's motion from the key frame, and the share of the key frame that it shows. */
  record Match(FrameMotion motion, double overlap) {}

  KeyFrame(Raster frame, MotionModel model) {
    this.model = model;
    pyramid = new Pyramid(frame);
    tilings = Parallel.map(pyramid.coarsest() + 1, level -> new Tiling(pyramid.level(level)));
    searchLevel = pyramid.finestWithin(SEARCH_PIXELS);
    search = new CoarseSearch(pyramid.level(searchLevel));
  }

  /** Finds the motion of a frame. The guess is tried first, but may be far off. */
  Match match(Raster image, Homography guess) {
    Pyramid frame = new Pyramid(image);
    TileFit fit = locate(frame, Pyramid.toLevel(guess, searchLevel));
    Agreement agreement = fit.agreement();
    Homography map = Pyramid.fromLevel(fit.map(), searchLevel);
    double error = Double.POSITIVE_INFINITY;
    for (int level = searchLevel; level >= 0; level--) {
      fit = fit(frame, level, Pyramid.toLevel(map, level), model, level == 0);
      if (!(fit.error() * (1 << level) < CLEARLY_WORSE * error)) {
        break;
      }
      error = fit.error() * (1 << level);
      map = Pyramid.fromLevel(fit.map(), level);
      agreement = agreement.or(fit.agreement());
    }
    if (!agreement.isBeyondChance()) {
      return new Match(FrameMotion.of(guess).asStandIn(agreement.correlation()), 0);
    }
    Brightness line = Brightness.between(pyramid, frame, map);
    return new Match(
        new FrameMotion(map, line.gain(), line.offset(), agreement.correlation(), true),
        agreement.overlap());
  }

  /** A motion that was found in another way, with its confidence. */
  FrameMotion rated(Raster image, FrameMotion motion) {
    Pyramid frame = new Pyramid(image);
    Homography map = motion.map();
    Agreement agreement = Agreement.NONE;
    for (int level = Math.min(searchLevel + 1, pyramid.coarsest()); level >= 0; level--) {
      Tiling tiling = tilings.get(level);
      List<Tile.Vote> votes = tiling.compare(frame.level(level), Pyramid.toLevel(map, level));
      agreement = agreement.or(tiling.agreement(votes));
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
    for (int stage = 0; stage < 2 && !convinces(best.agreement()); stage++) {
      List<Homography> trials = trials(stage == 0);
      List<CoarseSearch.Proposal> proposals =
          Parallel.map(trials.size(), i -> search.shifts(detail, trials.get(i), 2)).stream()
              .flatMap(List::stream)
              .sorted(Comparator.comparingDouble(proposal -> -proposal.height()))
              .limit(PROPOSALS)
              .toList();
      best = improve(best, frame, proposals);
    }
    return best;
  }

  private static boolean convinces(Agreement agreement) {
    return agreement.isBeyondChance() && agreement.correlation() > CONVINCING;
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
          convinces(best.agreement()) && proposal.height() < 0.7 * proposals.get(0).height();
      if (!weak && distance(proposal.map(), best.map()) > 1.5) {
        TileFit fit = settle(frame, proposal.map());
        if (fit.agreement().evidence() > 1.02 * best.agreement().evidence()) {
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

  /** The nearest good motion on the search level, approached from the level above it. */
  private TileFit settle(Pyramid frame, Homography start) {
    MotionModel simple = model == MotionModel.HOMOGRAPHY ? MotionModel.AFFINE : model;
    if (searchLevel == pyramid.coarsest()) {
      return fit(frame, searchLevel, start, simple, false);
    }
    TileFit coarse = fit(frame, searchLevel + 1, start.scaled(0.5), simple, false);
    TileFit fine = fit(frame, searchLevel, coarse.map().scaled(2), simple, false);
    return new TileFit(fine.map(), fine.agreement().or(coarse.agreement()), fine.error());
  }

  private TileFit fit(Pyramid frame, int level, Homography start, MotionModel kind, boolean last) {
    double tolerance = last ? FINE_TOLERANCE : COARSE_TOLERANCE;
    return TileFit.of(tilings.get(level), frame.level(level), start, kind, tolerance);
  }
}
