package acuity.model.motion;

import acuity.core.fourier.Fft;
import acuity.core.fourier.Spectrum;
import acuity.core.image.Border;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.core.image.Statistics;
import acuity.core.task.Parallel;
import acuity.core.task.Progress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds the shift of each frame's {@link Landmarks} against the sum of all others. A frame is
 * expected near its neighbours in time, as near as is usual in the recording.
 */
final class Tracker {
  private static final double CANVAS = 1.5;
  private static final int MOST_ROUNDS = 4;
  private static final double LEAST_STEP = 1;

  /** Until the frames are seen, one in so many is expected to be blank or unrelated. */
  private static final int FIRST_TRUST = 8;

  /** With this mean chance of being right, no other start is tried. */
  private static final double SURE = 0.995;

  private final List<Raster> marks;
  private final int reference;
  private final double limit;
  private final Fft fft;
  private final Raster sum;
  private final Raster placed;
  private final Sighting[] sightings;
  private double usualStep = LEAST_STEP;
  private double relatedShare;

  private Tracker(List<Raster> marks, int reference, double limit) {
    this.marks = marks;
    this.reference = reference;
    this.limit = limit;
    Shape flat = marks.get(0).shape().scaled(CANVAS);
    fft = Fft.atLeast(new Shape(flat.width(), flat.height(), (int) (CANVAS * flat.depth())));
    sum = new Raster(fft.shape());
    placed = new Raster(fft.shape());
    relatedShare = 1 - 1.0 / Math.min(marks.size(), FIRST_TRUST);
    sightings = new Sighting[marks.size()];
    Arrays.fill(sightings, new Sighting(Pose.REST, 0, 0));
  }

  /**
   * The shifts from the reference. A sum that grows frame by frame follows drifts and jumps; one
   * that starts at rest knows cells that light up later. The surer result is taken.
   *
   * @param limit the longest shift within the plane
   */
  static List<Sighting> track(List<Raster> marks, int reference, double limit, Progress progress) {
    Tracker best = new Tracker(marks, reference, limit).fromWalk();
    progress.report(0.6);
    if (best.sureness() < SURE) {
      Tracker other = new Tracker(marks, reference, limit).fromRest();
      best = other.sureness() > best.sureness() ? other : best;
    }
    Sighting own = best.sightings[reference];
    return Arrays.stream(best.sightings)
        .map(
            one ->
                new Sighting(
                    own.pose().inverse().then(one.pose()),
                    one.related(),
                    Math.min(one.chance(), own.chance())))
        .toList();
  }

  private double sureness() {
    return Arrays.stream(sightings).mapToDouble(Sighting::chance).average().orElse(0);
  }

  private Tracker fromWalk() {
    add(reference, 1);
    for (int k : Registration.outwards(marks.size(), reference)) {
      sightings[k] = sight(k, List.of(sightings[k + Integer.signum(reference - k)].pose()));
      add(k, 1);
    }
    return settled();
  }

  private Tracker fromRest() {
    IntStream.range(0, marks.size()).forEach(k -> add(k, 1));
    return settled();
  }

  /** Places each frame anew, until none moves. */
  private Tracker settled() {
    double moved = Double.POSITIVE_INFINITY;
    for (int round = 0;
        round < MOST_ROUNDS && (moved > 1 || (round < 2 && sureness() < SURE));
        round++) {
      double[] steps = new double[marks.size() - 1];
      Arrays.setAll(steps, k -> sightings[k].pose().distance(sightings[k + 1].pose()));
      // One step alone cannot vouch for itself.
      usualStep = steps.length > 2 ? Math.max(LEAST_STEP, Statistics.median(steps)) : LEAST_STEP;
      moved = 0;
      for (int k = 0; k < marks.size(); k++) {
        List<Pose> neighbours = new ArrayList<>();
        for (int other : k > reference ? new int[] {k - 1, k + 1} : new int[] {k + 1, k - 1}) {
          if (other >= 0 && other < marks.size()) {
            neighbours.add(sightings[other].pose());
          }
        }
        Pose before = sightings[k].pose();
        add(k, -1);
        sightings[k] = sight(k, neighbours);
        add(k, 1);
        moved = Math.max(moved, before.distance(sightings[k].pose()));
      }
      // Two frames that match each other by chance must not raise their own odds.
      double related = Arrays.stream(sightings).mapToDouble(Sighting::related).sum();
      relatedShare = Math.max(1, related - 1) / marks.size();
    }
    return this;
  }

  private void add(int k, int sign) {
    Pose pose = sightings[k].pose();
    Border.PERIODIC.copy(
        padded(k),
        (int) Math.round(pose.map().x0()),
        (int) Math.round(pose.map().y0()),
        (int) Math.round(pose.dz()),
        placed);
    Pointwise.addScaled(sum, sign, placed);
  }

  private Raster padded(int k) {
    Raster canvas = new Raster(fft.shape());
    Border.paste(marks.get(k), canvas, 0, 0, 0);
    return canvas;
  }

  private Sighting sight(int k, List<Pose> neighbours) {
    Parallel.checkCancelled();
    Spectrum cross = fft.forward(marks.get(k));
    cross.multiplyConjugate(fft.forward(sum));
    return Sighting.of(
        fft.inverse(cross),
        marks.get(k).shape(),
        pose -> prior(pose, neighbours),
        neighbours.get(0),
        relatedShare);
  }

  /** Cauchy's distribution around each neighbour: small steps are the rule, but jumps happen. */
  private double prior(Pose pose, List<Pose> neighbours) {
    Pose origin = sightings[reference].pose();
    if (new Pose(pose.map(), origin.dz()).distance(origin) > limit) {
      return 0;
    }
    boolean deep = sum.depth() > 1;
    double density = 0;
    for (Pose neighbour : neighbours) {
      double spread = Math.hypot(usualStep, pose.distance(neighbour));
      density += usualStep / Math.pow(spread, deep ? 4 : 3) / (Math.PI * (deep ? Math.PI : 2));
    }
    return density / neighbours.size();
  }
}
