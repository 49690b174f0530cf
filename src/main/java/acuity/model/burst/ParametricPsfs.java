package acuity.model.burst;

import acuity.core.image.Border;
import acuity.core.image.Picture;
import acuity.core.image.Raster;
import acuity.core.image.Statistics;
import acuity.core.operator.Interpolation;
import acuity.core.operator.Separable;
import acuity.core.psf.Kernels;
import acuity.model.blur.BlurIdentifier;
import acuity.model.blur.BlurKind;
import acuity.model.blur.Identification;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Offers a line, disc or Gaussian in place of free PSFs that are all alike. */
public final class ParametricPsfs {
  /** PSFs that correlate this well are one blur. */
  private static final double SHARED = 0.85;

  private static final double MOST_WIDENING = 1.25;

  private ParametricPsfs() {}

  /** The blur that the spectrum of the first frame shows, if it is much like the free PSFs. */
  public static Optional<List<Raster>> like(List<Raster> psfs, Raster frame, int largest) {
    if (Math.min(frame.width(), frame.height()) < BlurIdentifier.SMALLEST_SIDE || !areAlike(psfs)) {
      return Optional.empty();
    }
    Identification found = BlurIdentifier.identify(Picture.of(frame));
    if (!found.fits()
        || found.best().kind() == BlurKind.NONE
        || PsfShapes.size(found.best().psf()) > 2 * largest) {
      return Optional.empty();
    }
    // The free PSFs also hold what is left of each frame's shift.
    Kernels.Offset origin = Kernels.centroid(psfs.get(0));
    Raster model = Border.ZERO.pad(found.best().psf(), 3);
    List<Raster> models = new ArrayList<>();
    for (Raster psf : psfs) {
      Kernels.Offset centroid = Kernels.centroid(psf);
      models.add(
          Kernels.cleaned(
              Interpolation.BICUBIC.shift(
                  model, centroid.x() - origin.x(), centroid.y() - origin.y())));
    }
    // In strong noise the spectrum allows many shapes, so the edges must agree too.
    Raster free = PsfShapes.centred(psfs).get(0);
    boolean agrees =
        areAlike(List.of(free, Kernels.resized(model, free.shape())))
            && Kernels.spread(model) < MOST_WIDENING * Kernels.spread(free);
    return agrees ? Optional.of(models) : Optional.empty();
  }

  private static boolean areAlike(List<Raster> psfs) {
    List<Raster> soft = psfs.stream().map(psf -> Separable.smooth(psf, 1)).toList();
    Raster first = soft.get(0);
    return soft.stream()
        .allMatch(
            psf ->
                Statistics.dot(psf, first)
                    > SHARED * Statistics.norm(psf) * Statistics.norm(first));
  }
}
