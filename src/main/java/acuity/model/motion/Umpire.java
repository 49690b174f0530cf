package acuity.model.motion;

import acuity.core.image.Raster;
import acuity.core.operator.Homography;
import java.util.ArrayList;
import java.util.List;

/**
 * Decides between a frame's tracked shift and the motion that a pair of frames gave, by how well
 * each aligns the {@link Landmarks}. The pair's motion was the best of very many, so it must fit in
 * many places, or else only turn the object that was tracked.
 */
final class Umpire {
  /** At this evidence, a pair's motion is as likely true as not. Unrelated pictures reach 2. */
  private static final double EVEN_EVIDENCE = 3.5;

  /** The log-odds that each further unit of evidence adds. */
  private static final double STEEPNESS = 3;

  /** Landmarks that are only noise stay well below this contrast. */
  private static final double NOISE = 0.6;

  /** Motions closer than this, in the landmarks' pixels, are the same. */
  private static final double SAME_PLACE = 1.5;

  /** Tiles place the middle of an object only to within half their side. */
  private static final double SAME_OBJECT = 6;

  private static final double CLOSE_FIT = 0.8;
  private static final double CLEARLY_BETTER = 1.05;
  private static final double KEPT = 0.9;

  private final List<Raster> marks;
  private final List<Sighting> tracked;
  private final int reference;
  private final double scale;
  private final Tiling everywhere;
  private final Tiling objects;

  /** The scale is the side of a landmark's pixel in those of a frame. */
  Umpire(List<Raster> marks, List<Sighting> tracked, int reference, double scale) {
    this.marks = marks;
    this.tracked = tracked;
    this.reference = reference;
    this.scale = scale;
    everywhere = new Tiling(marks.get(reference), 0);
    objects = new Tiling(marks.get(reference), NOISE);
  }

  /** Whether a frame's motion from the reference has anything to add. */
  boolean believes(int k, FrameMotion pair) {
    Homography map = pair.map().scaled(1 / scale);
    return pair.registered() && (chance(rate(everywhere, k, map)) > 0.5 || turnsObject(k, map));
  }

  /**
   * The better start of each frame, in its own pixels.
   *
   * @param pairs the motion of each frame, or none
   */
  List<Sighting> choose(List<FrameMotion> pairs) {
    List<Sighting> chosen = new ArrayList<>(tracked);
    int[] last = {reference, reference};
    for (int k : pairs.isEmpty() ? new int[0] : Registration.outwards(marks.size(), reference)) {
      int side = k < reference ? 0 : 1;
      if (pairs.get(k).registered()) {
        Pose pair = new Pose(pairs.get(k).map(), 0).scaled(1 / scale);
        chosen.set(k, better(k, pair, last[side], chosen.get(last[side]).pose()));
      }
      last[side] = chosen.get(k).isRelated() ? k : last[side];
    }
    return chosen.stream()
        .map(one -> new Sighting(one.pose().scaled(scale), one.related(), one.chance()))
        .toList();
  }

  /** Whether refining has led a frame away from a pose that plainly fitted, both in its pixels. */
  boolean strayed(int k, Pose start, Pose refined) {
    if (marks.get(k).depth() > 1) {
      return false;
    }
    TileAgreement before = rate(everywhere, k, start.scaled(1 / scale).map());
    return chance(before) > 0.5
        && rate(everywhere, k, refined.scaled(1 / scale).map()).support() < KEPT * before.support();
  }

  /** A scene that has drifted or changed is compared with the last good frame as well. */
  private Sighting better(int k, Pose pair, int last, Pose lastPose) {
    Sighting own = tracked.get(k);
    TileAgreement theirs = rate(everywhere, k, pair.map());
    TileAgreement ours = rate(everywhere, k, own.pose().map());
    if (chance(theirs) < 0.999 && last != reference) {
      Tiling near = new Tiling(marks.get(last), 0);
      theirs = theirs.or(rate(near, k, lastPose.inverse().then(pair).map()));
      ours = ours.or(rate(near, k, lastPose.inverse().then(own.pose()).map()));
    }
    double chance = chance(theirs);
    boolean same = own.pose().map().distance(pair.map(), marks.get(k).shape()) < SAME_PLACE;
    boolean fitsBetter = theirs.support() > (same ? 1 : CLEARLY_BETTER) * ours.support();
    if (chance > 0.5 && (fitsBetter || !own.isRelated())) {
      return new Sighting(pair, chance, same ? Math.max(chance, own.chance()) : chance);
    }
    return turnsObject(k, pair.map()) ? new Sighting(pair, own.related(), own.chance()) : own;
  }

  /** A tiny frame has too few tiles for evidence, but can match as a whole. */
  private static double chance(TileAgreement agreement) {
    double odds = STEEPNESS * (agreement.evidence() - EVEN_EVIDENCE);
    boolean whole = agreement.correlation() > CLOSE_FIT && agreement.overlap() > 0.5;
    return Math.max(1 / (1 + Math.exp(-odds)), whole ? agreement.correlation() : 0);
  }

  private boolean turnsObject(int k, Homography map) {
    Sighting own = tracked.get(k);
    return own.isRelated()
        && !map.isTranslation()
        && new Pose(objects.shiftOf(map), 0).distance(own.pose()) < SAME_OBJECT
        && rate(objects, k, map).correlation()
            > Math.max(CLOSE_FIT, rate(objects, k, own.pose().map()).correlation());
  }

  private TileAgreement rate(Tiling tiling, int k, Homography map) {
    return tiling.agreement(tiling.compare(marks.get(k), map));
  }
}
