package acuity.model.restore;

import acuity.core.image.Border;
import acuity.core.image.Missing;
import acuity.core.image.Picture;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Region;
import acuity.core.image.Shape;
import acuity.core.image.Statistics;
import acuity.core.operator.Convolution;
import acuity.core.operator.Operator;
import acuity.core.psf.Kernels;
import acuity.core.solver.DataTerm;
import acuity.core.task.Progress;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The maximum-likelihood iteration for photon counts of Richardson (1972) and Lucy (1974).
 *
 * <p>The options are the vector extrapolation of Biggs and Andrews (1997) and the total-variation
 * factor of Dey and others (2006). For the borders, see {@link LucyStep}.
 */
public final class RichardsonLucy {
  private static final double MOST_EXTRAPOLATION = 0.95;

  private final Settings settings;
  private final LucyStep step;
  private final Raster scene;

  /**
   * The variant.
   *
   * @param tvWeight the weight of total variation, about 0.002; 0 for none
   * @param lift added to the data first and taken off afterwards; what stays negative counts as 0
   */
  public record Settings(int iterations, boolean accelerated, double tvWeight, double lift) {}

  private RichardsonLucy(
      List<Exposure> frames, int channel, @Nullable List<DataTerm> terms, Settings settings) {
    double lift = settings.lift();
    this.settings = settings;
    Shape support = Exposure.support(frames);
    Raster first = frames.get(0).data().channel(channel);
    Shape shape = first.shape().grownBy(support);
    List<Operator> blurs =
        frames.stream()
            .map(frame -> Kernels.resized(frame.psfs().get(channel), support))
            .map(psf -> Convolution.fastest(psf, shape))
            .toList();
    List<Raster> data = frames.stream().map(frame -> frame.data().channel(channel)).toList();
    step = new LucyStep(blurs, data, terms, lift);
    scene = Convolution.toScene(Missing.filled(first), support, Border.MIRROR);
    // Zeros would stay zero for ever, so a little of the mean is mixed in.
    Pointwise.rescale(scene, 0.99, 0.99 * lift + 0.01 * step.mean());
    Pointwise.clamp(scene, step.floor(), Float.MAX_VALUE);
  }

  /** Restores one image from all the frames, channel by channel. */
  public static Restoration restore(
      List<Exposure> frames, SceneModel model, Settings settings, Progress progress) {
    int count = frames.get(0).data().channelCount();
    List<Raster> channels = new ArrayList<>();
    List<Double> changes = List.of();
    for (int c = 0; c < count; c++) {
      RichardsonLucy solver = new RichardsonLucy(frames, c, null, settings);
      Region visible =
          Convolution.frameInScene(frames.get(0).data().shape(), Exposure.support(frames));
      changes =
          solver.iterate(visible, model.noise() * model.range().span(), progress.step(c, count));
      Raster image = Border.ZERO.crop(solver.scene, visible);
      Pointwise.rescale(image, 1, -settings.lift());
      channels.add(image);
    }
    return new Restoration(new Picture(channels), changes);
  }

  /**
   * Restores one channel from a first guess, with a data term for each frame. The terms see the
   * lifted data, and weights that already hold Poisson's law: one over the prediction.
   */
  static Raster from(Raster start, List<Exposure> frames, List<DataTerm> terms, Settings settings) {
    RichardsonLucy solver = new RichardsonLucy(frames, 0, terms, settings);
    Shape support = Exposure.support(frames);
    solver.scene.copyFrom(Convolution.toScene(start, support, Border.REPLICATE));
    Pointwise.rescale(solver.scene, 1, settings.lift());
    solver.iterate(Convolution.frameInScene(start.shape(), support), 0, Progress.NONE);
    Raster image = Convolution.toFrame(solver.scene, support);
    Pointwise.rescale(image, 1, -settings.lift());
    return image;
  }

  private List<Double> iterate(Region visible, double noise, Progress progress) {
    Convergence convergence = new Convergence();
    convergence.record(scene, visible);
    Extrapolation extrapolation = settings.accelerated() ? new Extrapolation() : null;
    Curvature curvature =
        settings.tvWeight() > 0 ? new Curvature(scene.shape(), settings.tvWeight(), noise) : null;
    for (int done = 0; done < settings.iterations(); done++) {
      if (extrapolation != null) {
        extrapolation.predict();
      }
      step.improve(scene, curvature);
      if (extrapolation != null) {
        extrapolation.learn();
      }
      convergence.record(scene, visible);
      progress.report((done + 1.0) / settings.iterations());
    }
    return convergence.changes();
  }

  /** Steps on along the last change, as far as the last two updates agree in direction. */
  private final class Extrapolation {
    private final Raster previous = scene.copy();
    private Raster update = new Raster(scene.shape());
    private Raster earlierUpdate = new Raster(scene.shape());
    private double share;

    void predict() {
      Pointwise.combine(update, 1 + share, scene, -share, previous);
      previous.copyFrom(scene);
      // A pixel may at most halve, since one that reaches zero never recovers.
      Pointwise.forRows(scene, r -> atLeastHalf(scene.row(r), update.row(r)));
      update.copyFrom(scene);
    }

    void learn() {
      Pointwise.combine(update, 1, scene, -1, update);
      double earlier = Statistics.dot(earlierUpdate, earlierUpdate);
      double agreement = earlier > 0 ? Statistics.dot(update, earlierUpdate) / earlier : 0;
      share = Math.max(0, Math.min(MOST_EXTRAPOLATION, agreement));
      Raster spare = earlierUpdate;
      earlierUpdate = update;
      update = spare;
    }

    private static void atLeastHalf(float[] scene, float[] predicted) {
      for (int x = 0; x < scene.length; x++) {
        scene[x] = Math.max(predicted[x], 0.5f * scene[x]);
      }
    }
  }
}
