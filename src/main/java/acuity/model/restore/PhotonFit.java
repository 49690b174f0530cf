package acuity.model.restore;

import acuity.core.fourier.Canvas;
import acuity.core.fourier.Fft;
import acuity.core.image.Border;
import acuity.core.image.Missing;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Region;
import acuity.core.image.Shape;
import acuity.core.image.Statistics;
import acuity.core.operator.Convolution;
import acuity.core.operator.Operator;
import acuity.core.psf.Kernels;
import acuity.core.psf.PsfFitting;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Explains one channel as sources on an even {@link Ground}, one iteration at a time.
 *
 * <p>The step is Richardson and Lucy's. It starts from a flat scene, which holds no noise.
 * Nesterov's momentum acts on the scene's logarithm, which keeps the scene positive and empties a
 * microscope's haze sooner than a linear extrapolation does.
 */
public final class PhotonFit {
  /** A stronger total variation would make the step overshoot. */
  private static final double MOST_WEIGHT = 0.04;

  /** A PSF's core ends where it falls below this share of its peak. */
  private static final double CORE = 0.1;

  private final List<Operator> blurs;
  private final Region visible;
  private final double zero;
  private final double ground;
  private final double noise;
  private final double usualWeight;
  private final Raster scene;
  private final Raster previous;
  private final LucyStep step;
  private Convergence convergence = new Convergence();
  private @Nullable Curvature curvature;
  private int done;

  /** The fit for frames of one scene, each with NaN for missing pixels, and with its PSF. */
  public PhotonFit(List<Raster> frames, List<Raster> psfs, Ground sky) {
    visible = Region.of(frames.get(0).shape());
    Shape canvas = visible.shape().grownBy(margin(visible.shape(), psfs));
    blurs =
        psfs.stream()
            .map(
                psf ->
                    psf.depth() < Fft.fastSize(canvas.depth()) ? PsfFitting.fadedAlongZ(psf) : psf)
            .<Operator>map(psf -> Convolution.wrapped(psf, visible.shape(), canvas))
            .toList();
    scene = new Raster(blurs.get(0).inputShape());
    previous = new Raster(scene.shape());
    zero = sky.zero();
    noise = Math.sqrt(sky.noise().variance(sky.level()));
    Raster light = Missing.filled(frames.get(0)).copy();
    Pointwise.rescale(light, 1, -sky.level());
    Canvas.extend(light, scene);
    ground = sky.underHaze(frames.get(0), blurs.get(0).apply(scene)) - zero;
    usualWeight = relativeNoise(light, sky) * Statistics.norm(psfs.get(0)) / Math.sqrt(psfs.size());
    step = new LucyStep(blurs, frames, null, -zero);
    restart(0);
  }

  /**
   * How much larger than the frame the scene is, plus one. A microscope's haze reaches as far as
   * the stack is large, but is so smooth there that a narrow margin stands in for all outside.
   */
  public static Shape margin(Shape frame, List<Raster> psfs) {
    Shape support = Shape.around(psfs.stream().map(Raster::shape).toList());
    if (support.depth() == 1) {
      return support;
    }
    Shape core = Shape.around(psfs.stream().map(psf -> Kernels.extent(psf, CORE)).toList());
    return support.within(
        new Shape(
            1 + Math.max(frame.width() / 4, 2 * core.width()),
            1 + Math.max(frame.height() / 4, 2 * core.height()),
            1 + Math.max(frame.depth() / 2, 2 * core.depth())));
  }

  /** The noise over the counts, at the intensity at which most of the light is found. */
  private static double relativeNoise(Raster light, Ground sky) {
    Pointwise.clamp(light, 0, Float.MAX_VALUE);
    double bright = sky.level() + Statistics.dot(light, light) / Statistics.sum(light);
    return bright > sky.zero()
        ? Math.sqrt(sky.noise().variance(bright)) / (bright - sky.zero())
        : 0;
  }

  /**
   * Goes back to the flat scene.
   *
   * @param smoothing the weight of Dey's total-variation factor; at 1 it pulls as hard as the noise
   */
  public void restart(double smoothing) {
    double weight = Math.min(MOST_WEIGHT, smoothing * usualWeight);
    curvature = weight > 0 ? new Curvature(scene.shape(), weight, noise) : null;
    scene.fill(Math.max(step.mean() - ground, 1e3 * step.floor()));
    previous.copyFrom(scene);
    convergence = new Convergence();
    convergence.record(scene, visible);
    done = 0;
  }

  /** Runs one iteration. */
  public void iterate() {
    iterate(counts -> {});
  }

  /** Runs one iteration, and shows what it predicted of the first frame, counted from the zero. */
  void iterate(Consumer<Raster> watcher) {
    float share = Math.max(0, (done - 1f) / (done + 2));
    Pointwise.forRows(scene, r -> extrapolate(scene.row(r), previous.row(r), share));
    step.improve(scene, ground, curvature, watcher);
    convergence.record(scene, visible);
    done++;
  }

  /** Multiplies by {@code (now / before) ^ share}, in a rational form that stays near 1. */
  private static void extrapolate(float[] scene, float[] previous, float share) {
    float more = 1 + share;
    float less = 1 - share;
    for (int x = 0; x < scene.length; x++) {
      float now = scene[x];
      float before = previous[x];
      previous[x] = now;
      scene[x] =
          now
              * Math.min(
                  2, Math.max(0.5f, (more * now + less * before) / (less * now + more * before)));
    }
  }

  /** The sources on their ground, in the units of the data. */
  public Raster image() {
    Raster image = Border.ZERO.crop(scene, visible);
    Pointwise.rescale(image, 1, ground());
    return image;
  }

  /** What the first frame would show without noise, light from outside included. */
  public Raster prediction() {
    Raster prediction = blurs.get(0).apply(scene);
    Pointwise.rescale(prediction, 1, ground());
    return prediction;
  }

  /** The value of a pixel that no source lights. */
  public double ground() {
    return zero + ground;
  }

  /** How far each iteration moved the image. */
  public List<Double> changes() {
    return convergence.changes();
  }
}
