package acuity.auto.photo;

import acuity.core.image.Border;
import acuity.core.image.Picture;
import acuity.core.image.Raster;
import acuity.core.image.Region;
import acuity.core.image.TexturedWindow;
import acuity.core.task.Progress;
import acuity.model.burst.BlurEvidence;
import acuity.model.burst.ParametricPsfs;
import acuity.model.response.Lights;
import acuity.model.response.Response;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Searches a photograph for its PSF under several readings, until one convinces: as linear values
 * or with a gamma, and with its lights hidden or not. The reading with the most {@link Support}
 * wins.
 */
final class PhotoSearch {

  /** What a gamma must gain over linear values. */
  private static final double GAMMA_GAIN = 0.015;

  private static final int PARAMETRIC_WINDOW = 320;

  private final Picture picture;
  private final Lights lights;
  private final Response.@Nullable Curve curve;
  private final int largest;
  private final Response plain;
  private final Shot lit;
  private final Shot unlit;

  /** With no {@code curve}, the photograph decides. */
  PhotoSearch(Picture picture, Lights lights, Response.@Nullable Curve curve, int largest) {
    this.picture = picture;
    this.lights = lights;
    this.curve = curve;
    this.largest = largest;
    plain = Response.of(Objects.requireNonNullElse(curve, Response.Curve.LINEAR), List.of(picture));
    Picture light = plain.decode(picture);
    lit = Shot.naive(light);
    // A clipped light rings through the whole of a deconvolved patch, whatever the PSF.
    unlit = new Shot(lights.masked(0, light));
  }

  /** The photograph without its lights. */
  Shot shot() {
    return unlit;
  }

  /** The finding under the likeliest reading. */
  Finding first(Progress progress) {
    return attempt(unlit, plain, 0, progress);
  }

  /** The first finding, or a better one under another reading. */
  Finding best(Finding first, Progress progress) {
    // Hiding lights also hides edges, which can cost a part of the PSF.
    boolean settled = first.support().strength() > (lights.any() ? 2 : 1.25) * Support.CONVINCING;
    Finding best =
        settled
            ? withAllEdges(first)
            : better(first, attempt(lit, plain, 1, progress.part(0, 0.5)));
    if (curve != null) {
      return best;
    }
    Response gamma = Response.of(Response.Curve.GAMMA, List.of(picture));
    if (best.support().strength() < Support.CONVINCING) {
      Finding inLight =
          attempt(
              new Shot(gamma.decode(lights.masked(0, picture))), gamma, 2, progress.part(0.5, 1));
      best = inLight.support().strength() > 2 * Support.HINT ? better(best, inLight) : best;
    }
    return best.support().strength() > Support.ENOUGH ? underBestResponse(best, gamma) : best;
  }

  /** A sure PSF, polished on the photograph as it is if its clipped parts mislead no fit. */
  private Finding withAllEdges(Finding sure) {
    Support support = lights.any() ? Support.of(lit, sure.psf()) : sure.support();
    return support.strength() > sure.support().strength()
        ? new Finding(Polish.of(lit, sure.psf()), lit, plain, support, false)
        : sure;
  }

  private static Finding better(Finding one, Finding other) {
    return other.support().strength() > one.support().strength() ? other : one;
  }

  private Finding attempt(Shot shot, Response response, int turn, Progress progress) {
    Raster rough = new PsfContest(shot, lit, largest, turn).run(progress.part(0, 0.8));
    Raster psf = Polish.of(shot, rough);
    return new Finding(psf, shot, response, Support.of(shot, psf), false);
  }

  /** The finding under the response with which its PSF explains more. */
  private Finding underBestResponse(Finding found, Response gamma) {
    Region window = TexturedWindow.of(unlit.plane(0), 2 * Polish.window(found.psf()));
    Picture part = lights.masked(0, picture).map(channel -> Border.ZERO.crop(channel, window));
    Shot values = new Shot(part);
    Shot light = new Shot(gamma.decode(part));
    double gain =
        Support.of(light, found.psf()).overSharp() - Support.of(values, found.psf()).overSharp();
    Response best = gain > GAMMA_GAIN ? gamma : Response.LINEAR;
    return best.equals(found.response())
        ? found
        : new Finding(
            Polish.of(best.isLinear() ? values : light, found.psf()),
            found.shot(),
            best,
            found.support(),
            false);
  }

  /**
   * A line, disc or Gaussian in place of a free PSF, if it is much alike and suits the spectrum
   * better.
   */
  Finding simplified(Finding free) {
    Patch patch = free.shot().textured(0, Math.max(PARAMETRIC_WINDOW, 3 * free.psf().width()));
    BlurEvidence spectrum = new BlurEvidence(List.of(patch.plane()), patch.noise());
    return ParametricPsfs.like(List.of(free.psf()), patch.plane(), largest)
        .filter(model -> spectrum.misfit(model) <= spectrum.cost(List.of(free.psf())))
        .map(
            model ->
                new Finding(
                    Polish.centred(model.get(0)),
                    free.shot(),
                    free.response(),
                    free.support(),
                    true))
        .orElse(free);
  }
}
