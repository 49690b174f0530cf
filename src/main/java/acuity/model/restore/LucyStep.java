package acuity.model.restore;

import acuity.core.image.Missing;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Rows;
import acuity.core.image.Saturation;
import acuity.core.image.Statistics;
import acuity.core.operator.Operator;
import acuity.core.solver.DataTerm;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One step of Richardson and Lucy's iteration. The scene reaches beyond the frames, and each pixel
 * is divided by how well it is seen (Bertero and Boccacci 2005), so borders do not ring.
 */
final class LucyStep {
  /** Scene pixels that are seen less than this hardly change, rather than fit noise. */
  private static final double BARELY_SEEN = 1e-3;

  /** Keeps the ratio finite where the transforms' rounding errors are all that is left. */
  private static final double LEAST_PREDICTION = 1e-6;

  private final List<View> views = new ArrayList<>();
  private final Raster correction;
  private final Raster ratio;
  private final Raster blindness;
  private final Raster gain;
  private final @Nullable Raster term;
  private final double mean;
  private final float floor;

  /** One frame, with zeros for its missing pixels. Under a plain term they need no mask. */
  private record View(Operator blur, Raster counts, DataTerm term, @Nullable Raster seen) {}

  /**
   * The step for frames with NaN for missing pixels.
   *
   * @param terms one for each frame; null to look for clipping only
   * @param lift added to the frames; what stays negative counts as 0
   */
  LucyStep(List<Operator> blurs, List<Raster> frames, @Nullable List<DataTerm> terms, double lift) {
    correction = new Raster(blurs.get(0).inputShape());
    ratio = new Raster(frames.get(0).shape());
    gain = new Raster(correction.shape());
    term = frames.size() > 1 ? new Raster(correction.shape()) : null;
    for (int k = 0; k < frames.size(); k++) {
      Raster counts = counts(frames.get(k), lift, ratio);
      DataTerm own = terms != null ? terms.get(k) : DataTerm.clipped(Saturation.level(counts));
      views.add(
          new View(blurs.get(k), counts, own, own == DataTerm.GAUSSIAN ? null : ratio.copy()));
      blurs.get(k).adjoint(ratio, correction);
      Pointwise.addScaled(gain, 1, correction);
    }
    blindness = gain.copy();
    Pointwise.clamp(gain, BARELY_SEEN, Float.MAX_VALUE);
    Pointwise.combine(blindness, 1, gain, -1, blindness);
    Pointwise.invert(gain);
    mean = Math.max(Statistics.mean(views.get(0).counts()), Float.MIN_NORMAL / LEAST_PREDICTION);
    floor = (float) (LEAST_PREDICTION * mean);
  }

  /** The lifted data, with 0 for missing pixels. The mask is overwritten with 1 for the others. */
  private static Raster counts(Raster data, double lift, Raster mask) {
    Raster counts;
    if (Missing.any(data)) {
      mask.copyFrom(Missing.mask(data));
      counts = Pointwise.map(data, value -> Double.isFinite(value) ? value + lift : 0);
    } else {
      mask.fill(1);
      counts = data.copy();
      Pointwise.rescale(counts, 1, lift);
    }
    Pointwise.clamp(counts, 0, Float.MAX_VALUE);
    return counts;
  }

  /** The mean of the first frame's counts, which is above zero. */
  double mean() {
    return mean;
  }

  /** The least value of a scene. */
  float floor() {
    return floor;
  }

  /** Improves a scene that gives all the light. */
  void improve(Raster scene, @Nullable Curvature curvature) {
    improve(scene, 0, curvature, prediction -> {});
  }

  /**
   * Improves a scene whose light falls on an even ground.
   *
   * @param watcher sees what the old scene and ground predict for the first frame
   */
  void improve(
      Raster scene, double ground, @Nullable Curvature curvature, Consumer<Raster> watcher) {
    for (int k = 0; k < views.size(); k++) {
      View view = views.get(k);
      view.blur().apply(scene, ratio);
      if (ground > 0) {
        Pointwise.rescale(ratio, 1, ground);
      }
      if (k == 0) {
        watcher.accept(ratio);
      }
      Pointwise.forRows(ratio, r -> toRatios(view, r));
      if (k == 0 || term == null) {
        view.blur().adjoint(ratio, correction);
      } else {
        view.blur().adjoint(ratio, term);
        Pointwise.addScaled(correction, 1, term);
      }
    }
    if (curvature != null) {
      curvature.damp(scene, correction);
    }
    Pointwise.forRows(
        scene, r -> update(scene.row(r), correction.row(r), blindness.row(r), gain.row(r), floor));
  }

  private void toRatios(View view, int r) {
    Raster seen = view.seen();
    if (seen == null) {
      divideInto(ratio.row(r), view.counts().row(r), floor);
    } else {
      weighedRatios(view, r, seen.row(r));
    }
  }

  private static void divideInto(float[] prediction, float[] counts, float floor) {
    for (int x = 0; x < prediction.length; x++) {
      prediction[x] = counts[x] / Math.max(prediction[x], floor);
    }
  }

  /** The less weight a pixel has, the nearer its ratio stays to 1. */
  private void weighedRatios(View view, int r, float[] seen) {
    float[] counts = view.counts().row(r);
    float[] prediction = ratio.row(r);
    Rows.clamp(prediction, floor, Float.MAX_VALUE);
    float[] weights = prediction.clone();
    Rows.invert(weights);
    view.term().weigh(r, counts, prediction, weights);
    for (int x = 0; x < counts.length; x++) {
      prediction[x] = seen[x] * (1 + weights[x] * (counts[x] - prediction[x]));
    }
  }

  private static void update(
      float[] scene, float[] correction, float[] blindness, float[] gain, float floor) {
    for (int x = 0; x < scene.length; x++) {
      scene[x] = Math.max(scene[x] * (correction[x] + blindness[x]) * gain[x], floor);
    }
  }
}
