package acuity.model.restore;

import acuity.core.image.Border;
import acuity.core.image.Picture;
import acuity.core.image.Shape;
import acuity.core.operator.AxisMap;
import acuity.core.operator.Separable;
import acuity.core.psf.PsfFitting;
import acuity.core.solver.TvSolver;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * A restoration by total variation on shrunk frames. There, many iterations are cheap, and settle
 * what is slow at full size: the scene beyond the borders, and long ripples.
 */
final class CoarsePilot {
  private static final int ITERATIONS = 45;

  /** The frames are shrunk until their PSFs have about this spread, and at least by half. */
  private static final double SPREAD = 6;

  /** Ripples that the pilot keeps would stay, so it is smoother than a result. */
  private static final double SMOOTHING = 1.2;

  /** Frames that stay larger than this are shrunk up to twice as far. */
  private static final double ENOUGH_PIXELS = 150_000;

  private CoarsePilot() {}

  /** The scene in normalised units, on a periodic canvas that has the frames at its origin. */
  static Picture on(Shape canvas, List<Exposure> frames, SceneModel model, double smoothing) {
    Shape shape = frames.get(0).data().shape();
    double spread = Exposure.spread(frames);
    double forSpeed = Math.min(2 * spread / SPREAD, Math.sqrt(shape.count() / ENOUGH_PIXELS));
    int factor =
        (int) Math.min(shape.shortSide(), Math.max(2, Math.max(spread / SPREAD, forSpeed)));
    List<Exposure> small =
        frames.stream()
            .map(
                frame ->
                    new Exposure(
                        frame.data().map(channel -> Separable.bin(channel, factor)),
                        frame.psfs().stream()
                            .map(psf -> PsfFitting.resampled(psf, factor, factor, 1))
                            .toList(),
                        frame.noise() / factor,
                        null))
            .toList();
    SceneModel coarse = model.binned(factor);
    TvSolver solver = TotalVariation.solver(small, coarse, SMOOTHING * smoothing);

    for (int done = 0; done < ITERATIONS; done++) {
      solver.step();
    }
    Separable zoom =
        new Separable(
            zoom(solver.scene().shape().width(), canvas.width(), shape.width(), factor),
            zoom(solver.scene().shape().height(), canvas.height(), shape.height(), factor));
    return solver.scene().map(zoom::apply);
  }

  /** The far half of the room beyond a frame stands for what lies before its origin. */
  private static AxisMap zoom(int coarse, int fine, int frame, int factor) {
    IntToDoubleFunction position =
        i -> ((2 * i < frame + fine ? i : i - fine) + 0.5) / factor - 0.5;
    return AxisMap.of(
        coarse,
        fine,
        position,
        1,
        (i, j) -> 1 - Math.abs(j - position.applyAsDouble(i)),
        Border.PERIODIC);
  }
}
