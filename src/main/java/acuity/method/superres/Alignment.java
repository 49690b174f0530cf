package acuity.method.superres;

import acuity.core.image.NoiseLevel;
import acuity.core.task.Parallel;
import acuity.core.task.Progress;
import java.util.ArrayList;
import java.util.List;

/**
 * The frames brought into agreement with each other: views and template improve in turn.
 *
 * @param noise of one frame, in normalised units, with all that the model leaves unexplained
 * @param frames how many whole frames the template holds
 */
record Alignment(
    List<View> views, Template template, Tolerance tolerance, double noise, double frames) {
  /** Bilinear interpolation is no more exact than this share of the range. */
  private static final double LEAST_NOISE = 0.001;

  /** Shifts of blocks remove about a fiftieth of mere noise. */
  private static final double LOCAL_SHARE = 0.12;

  /** With fewer frames the template follows each one's noise, so residuals do not show it. */
  private static final int FRAMES_FOR_RESIDUALS = 5;

  private static final double SETTLED_SHIFT = 0.03;
  private static final int MOST_ROUNDS = 3;

  /** Above so many pixels in all frames, the flows are kept coarser. */
  private static final double MANY_PIXELS = 6e7;

  static Alignment of(Burst burst, List<View> views, Settings settings, Progress progress) {
    double noise = Math.max(LEAST_NOISE, NoiseLevel.of(burst.reference()));
    Aligner aligner = new Aligner(burst, noise, settings.refineMotion());
    Alignment first = aligner.fromReference(views);
    Alignment current = aligner.fused(first, progress.part(0, 0.4));
    FrameFit.Result fit = aligner.fit(current);
    boolean local =
        settings.localMotion() == Settings.Local.ON
            || (settings.localMotion() == Settings.Local.AUTO && fit.localShare() > LOCAL_SHARE);
    if (local) {
      current = aligner.fused(aligner.flowed(first, progress.part(0.4, 0.6)), Progress.NONE);
      for (int i = 0; i < 1; i++) {
        current =
            aligner.flowed(aligner.adopt(current, aligner.fit(current)), progress.part(0.6, 0.8));
        current = aligner.fused(current, progress.part(0.8, 1));
      }
      return aligner.adopt(current, aligner.fit(current));
    }
    for (int round = 1; round < MOST_ROUNDS && fit.shift() > SETTLED_SHIFT; round++) {
      current = aligner.fused(aligner.adopt(current, fit), progress.step(round, MOST_ROUNDS));
      fit = aligner.fit(current);
    }
    return aligner.adopt(current, fit);
  }

  /** The steps, each from one state to the next. */
  private static final class Aligner {
    private final Burst burst;
    private final double referenceNoise;
    private final boolean move;
    private final Tolerance.Texture tolerance;

    Aligner(Burst burst, double referenceNoise, boolean move) {
      this.burst = burst;
      this.referenceNoise = referenceNoise;
      this.move = move;
      tolerance = Tolerance.Texture.of(burst.reference());
    }

    Alignment fromReference(List<View> views) {
      return new Alignment(
          views,
          Template.of(burst.reference()),
          tolerance.againstReference(referenceNoise),
          referenceNoise,
          1);
    }

    Alignment fused(Alignment state, Progress progress) {
      Fusion fusion = state.fuse(burst, state.template.grid(), progress);
      double smoothing = Math.pow(1 * state.noise / burst.contrast(), 2);
      Template template =
          state.template.fitted(
              fusion.samples(), Math.max(state.hasFlow() ? 0.1 : 0.03, Math.min(1, smoothing)));
      return new Alignment(state.views, template, state.tolerance, state.noise, fusion.frames());
    }

    FrameFit.Result fit(Alignment state) {
      return FrameFit.of(burst, state.views, state.template, move);
    }

    Alignment adopt(Alignment state, FrameFit.Result fit) {
      // The template has absorbed part of each frame's noise.
      double absorbed = Math.min(0.6, 2.6 / state.frames);
      boolean telling = state.frames >= FRAMES_FOR_RESIDUALS;
      double noise =
          Math.max(
              Math.max(LEAST_NOISE, (telling ? 0.5 : 1) * referenceNoise),
              fit.misfit() / Math.sqrt(1 - absorbed));
      return new Alignment(
          fit.views(), state.template, tolerance.againstFusion(noise), noise, state.frames);
    }

    Alignment flowed(Alignment state, Progress progress) {
      int count = state.views.size();
      int spacing = count * (double) burst.shape().count() > MANY_PIXELS ? 6 : 2;
      LocalMotion motion = new LocalMotion(burst, state.template, state.noise, spacing);
      List<View> views = new ArrayList<>();
      while (views.size() < count) {
        int done = views.size();
        views.addAll(
            Parallel.map(
                Math.min(count - done, 2 * Parallel.threads()),
                k -> motion.fit(state.views.get(done + k))));
        progress.report((double) views.size() / count);
      }
      return new Alignment(views, state.template, state.tolerance, state.noise, state.frames);
    }
  }

  boolean hasFlow() {
    return views.stream().anyMatch(view -> view.flow() != null);
  }

  /** Gathers the frames on a grid. */
  Fusion fuse(Burst burst, Grid grid, Progress progress) {
    return Fusion.of(burst, views, template, tolerance, grid, progress);
  }
}
