package acuity.auto.superres;

import acuity.core.task.Parallel;
import acuity.core.task.Progress;
import acuity.model.frames.RegisteredFrame;
import acuity.model.motion.LocalMotion;
import acuity.model.noise.NoiseLevel;
import acuity.model.noise.NoiseModel;
import java.util.List;

/** Improves the views and their template in turn, and adds local motion if the frames need it. */
final class Aligner {
  /** Bilinear interpolation is no more exact than this share of the range. */
  private static final double LEAST_NOISE = 0.001;

  /** Shifts of blocks remove about a fiftieth of mere noise, and far more of local motion. */
  private static final double LOCAL_SHARE = 0.1;

  /** With fewer frames the template follows each one's noise, so residuals do not show it. */
  private static final int FRAMES_FOR_RESIDUALS = 5;

  /** The degrees of freedom of a template for each pixel of a frame. */
  private static final double TEMPLATE_FREEDOM = 2.6;

  private static final double LEAST_SMOOTHING = 0.03;

  /** A template that could follow the errors of local motion would hide them. */
  private static final double LEAST_LOCAL_SMOOTHING = 0.1;

  private static final double SETTLED_SHIFT = 0.05;
  private static final int MOST_ROUNDS = 3;

  private final Burst burst;
  private final Settings settings;
  private final double referenceNoise;
  private final Tolerance.Texture texture;

  Aligner(Burst burst, Settings settings) {
    this.burst = burst;
    this.settings = settings;
    referenceNoise = Math.max(LEAST_NOISE, NoiseLevel.of(burst.reference()));
    texture = Tolerance.Texture.of(burst.reference());
  }

  Alignment align(List<View> views, Progress progress) {
    if (settings.localMotion() == Settings.Local.ON) {
      return locally(views, progress);
    }
    Alignment state = fused(fromReference(views, false), progress.part(0, 0.4));
    FrameFit.Result fit = fit(state);
    if (settings.localMotion() == Settings.Local.AUTO && fit.localShare() > LOCAL_SHARE) {
      return locally(views, progress.part(0.4, 1));
    }
    for (int round = 1; round < MOST_ROUNDS && fit.shift() > SETTLED_SHIFT; round++) {
      state = fused(adopt(state, fit), progress.part(0.4, 1).step(round - 1, MOST_ROUNDS - 1));
      fit = fit(state);
    }
    return adopt(state, fit);
  }

  private Alignment locally(List<View> views, Progress progress) {
    LocalMotion local = new LocalMotion(burst.reference().grey(), referenceNoise, views.size());
    List<View> moved =
        Parallel.map(
            views.size(),
            4 * Parallel.threads(),
            k -> withFlow(views.get(k), local),
            progress.part(0, 0.8));
    Alignment state = fused(fromReference(moved, true), progress.part(0.8, 1));
    return adopt(state, fit(state));
  }

  private View withFlow(View view, LocalMotion local) {
    RegisteredFrame frame = view.frame();
    return view.index() == burst.referenceIndex()
        ? view
        : new View(frame.withMotion(local.fit(burst.grey(view), frame.map())), view.softness());
  }

  private Alignment fromReference(List<View> views, boolean local) {
    NoiseModel noise = NoiseModel.white(0, referenceNoise, 0);
    Tolerance tolerance = texture.againstReference(noise, local);
    return new Alignment(views, Template.of(burst.reference()), tolerance, noise, 1, local);
  }

  private Alignment fused(Alignment state, Progress progress) {
    Fusion fusion = Fusion.of(burst, state, state.template().grid(), progress);
    double smoothing =
        Math.max(
            state.local() ? LEAST_LOCAL_SMOOTHING : LEAST_SMOOTHING,
            Math.min(1, Math.pow(state.noise().sigma() / burst.contrast(), 2)));
    Template template = state.template().fitted(fusion, smoothing);
    return new Alignment(
        state.views(), template, state.tolerance(), state.noise(), fusion.frames(), state.local());
  }

  private FrameFit.Result fit(Alignment state) {
    return FrameFit.of(burst, state.views(), state.template(), settings.refineMotion());
  }

  private Alignment adopt(Alignment state, FrameFit.Result fit) {
    double absorbed = Math.min(0.6, TEMPLATE_FREEDOM / state.frames());
    // The reference's own figure counts aliased texture too, so residuals may undercut it.
    double least = (state.frames() >= FRAMES_FOR_RESIDUALS ? 0.5 : 1) * referenceNoise;
    double sigma = fit.misfit().sigma() / Math.sqrt(1 - absorbed);
    NoiseModel noise = fit.misfit().withSigma(Math.max(Math.max(LEAST_NOISE, least), sigma));
    Tolerance tolerance = texture.againstFusion(noise, state.local());
    return new Alignment(
        fit.views(), state.template(), tolerance, noise, state.frames(), state.local());
  }
}
