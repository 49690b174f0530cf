package acuity.auto.photo;

import acuity.core.image.Border;
import acuity.core.image.Raster;
import acuity.model.burst.PsfShapes;
import java.util.List;

/** Fits the fine structure of a roughly right PSF, at the photograph's own scale. */
final class Polish {
  private static final int WINDOW = 512;
  private static final int MARGIN = 3;
  private static final EdgeFit STRONG_EDGES = new EdgeFit(0.4, 0.7, 4, 2);
  private static final EdgeFit FAINT_EDGES = new EdgeFit(0.1, 0.7, 4, 2);
  private static final int ROUNDS = 4;

  private Polish() {}

  /** The side of the window that a PSF is polished on. */
  static int window(Raster psf) {
    return Math.max(WINDOW, 4 * (psf.width() + 2 * MARGIN));
  }

  /** The PSF for the best textured part, centred. */
  static Raster of(Shot shot, Raster psf) {
    Patch patch = shot.textured(0, window(psf));
    Raster fitted =
        FAINT_EDGES.improve(patch, STRONG_EDGES.improve(patch, Border.ZERO.pad(psf, MARGIN)));
    return centred(
        new Prediction(new Forecast(patch, fitted.width(), Forecast.Use.REFINING), fitted)
            .refined(ROUNDS));
  }

  static Raster centred(Raster psf) {
    return PsfShapes.centred(List.of(psf)).get(0);
  }
}
