package acuity.auto.deconvolve;

import acuity.core.image.BrightWindow;
import acuity.core.image.Missing;
import acuity.core.image.Picture;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Region;
import acuity.core.image.Shape;
import acuity.core.image.Statistics;
import acuity.core.task.Progress;
import acuity.model.noise.NoiseLevel;
import acuity.model.restore.Exposure;
import acuity.model.restore.Ground;
import acuity.model.restore.PhotonFit;
import acuity.model.restore.PhotonSearch;
import acuity.model.restore.Restoration;
import acuity.model.restore.SceneModel;
import java.util.ArrayList;
import java.util.List;

/** The method {@code photons}. All tiles of a channel share its ground and its plan. */
public final class PhotonDeconvolver {
  /** The parts of a volume and of a plane on which the plan is found. */
  private static final Shape BLOCK = new Shape(72, 72, 32);

  private static final Shape WINDOW = new Shape(320, 320);

  /** A misfit of up to so many times the noise is usual with a sound PSF. */
  private static final double EXPLAINED = 1.3;

  /** The share of a volume's variance that a model of real optics may miss. */
  private static final double MOST_UNEXPLAINED = 0.05;

  private final List<Exposure> whole;
  private final Deconvolver.Settings settings;
  private final PhotonSearch.Wishes wishes;
  private final Shape tile;
  private final List<Ground> grounds;
  private final List<Double> misfits = new ArrayList<>();
  private final List<Double> fineMisfits = new ArrayList<>();
  private final List<PhotonSearch.Plan> plans = new ArrayList<>();

  PhotonDeconvolver(
      List<Exposure> whole, Deconvolver.Settings settings, SceneModel model, Shape tile) {
    // Held-out pixels cannot show what a wrong PSF spoils. In a scene of edges, smoothing mends it.
    Raster first = whole.get(0).data().channel(0);
    boolean edges = first.depth() == 1 && !Ground.fillsMostOf(first, whole.get(0).noise());
    double least = edges ? 1 - model.noise() / model.disturbance() : 0;
    wishes = new PhotonSearch.Wishes(settings.iterations(), least, settings.smoothing());
    this.whole = whole;
    this.settings = settings;
    this.tile = tile;
    grounds = whole.get(0).data().channels().stream().map(Ground::of).toList();
  }

  /** The plan for one channel, for other time points to follow. */
  public static PhotonSearch.Plan plan(
      Exposure frame, Deconvolver.Settings settings, Progress progress) {
    List<Exposure> frames = List.of(frame);
    return new PhotonDeconvolver(frames, settings, SceneModel.of(frames), frame.data().shape())
        .plan(0, progress);
  }

  /** Restores the frames, or one tile of them. */
  Restoration restore(List<Exposure> frames, Progress progress) {
    List<Raster> channels = new ArrayList<>();
    List<Double> changes = List.of();
    for (int c = 0; c < grounds.size(); c++) {
      Progress share = progress.step(c, grounds.size());
      PhotonSearch.Plan plan = plan(c, share.part(0, 0.2));
      PhotonFit fit = new PhotonFit(data(frames, c), psfs(frames, c), grounds.get(c));
      plan.run(fit, share.part(0.2, 1));
      if (c == 0) {
        Raster misfit = Pointwise.difference(frames.get(0).data().channel(c), fit.prediction());
        misfits.add(Missing.meanSquare(misfit));
        fineMisfits.add(Missing.meanSquare(Pointwise.difference(misfit, Ground.smoothed(misfit))));
      }
      channels.add(fit.image());
      changes = fit.changes();
    }
    return new Restoration(new Picture(channels), changes);
  }

  private PhotonSearch.Plan plan(int channel, Progress progress) {
    PhotonSearch.Plan given = settings.plan();
    if (given != null) {
      return given;
    }
    if (plans.size() == channel) {
      Shape size = tile.depth() > 1 ? BLOCK : WINDOW;
      Region block = BrightWindow.of(whole.get(0).data().channel(channel), size.within(tile));
      List<Exposure> parts = whole.stream().map(frame -> frame.crop(block)).toList();
      plans.add(
          PhotonSearch.plan(
              data(parts, channel), psfs(parts, channel), grounds.get(channel), wishes, progress));
    }
    return plans.get(channel);
  }

  /**
   * The root mean square of what the tiles leave unexplained of the first frame's first channel.
   */
  double residual() {
    return rootMean(misfits);
  }

  /**
   * Whether the result leaves so much of a volume unexplained that the PSF must be wrong.
   *
   * @param suspected whether its spectrum says so, which often mistakes photon noise for detail
   */
  boolean contradictsPsf(boolean suspected) {
    Raster data = whole.get(0).data().channel(0);
    double noise = NoiseLevel.average(data);
    double excess = Math.pow(residual(), 2) - Math.pow(EXPLAINED * noise, 2);
    return (suspected && rootMean(fineMisfits) > EXPLAINED * noise)
        || excess > MOST_UNEXPLAINED * Statistics.variance(Missing.filled(data));
  }

  private static double rootMean(List<Double> squares) {
    return Math.sqrt(squares.stream().mapToDouble(Double::doubleValue).average().orElse(0));
  }

  private static List<Raster> data(List<Exposure> frames, int channel) {
    return frames.stream().map(frame -> frame.data().channel(channel)).toList();
  }

  private static List<Raster> psfs(List<Exposure> frames, int channel) {
    return frames.stream().map(frame -> frame.psfs().get(channel)).toList();
  }
}
