package acuity.auto.photo;

import acuity.auto.deconvolve.Deconvolver;
import acuity.core.image.Border;
import acuity.core.image.Missing;
import acuity.core.image.Picture;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Region;
import acuity.core.image.Shape;
import acuity.core.psf.Kernels;
import acuity.core.psf.PsfGrid;
import acuity.core.task.Memory;
import acuity.core.task.Progress;
import acuity.model.burst.PsfShapes;
import acuity.model.response.Lights;
import acuity.model.response.Response;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Deblurs a single photograph, as far as it bears out the PSF that was found.
 *
 * <pre>{@code
 * Picture sharp = PhotoDeblur.run(photograph, settings, Progress.NONE).image();
 * }</pre>
 */
public final class PhotoDeblur {
  /** The solver must leave room for so many copies of the photograph. */
  private static final int COPIES = 8;

  /**
   * What to assume.
   *
   * @param largest the side that the PSF may have at most
   * @param grid the number of PSFs along each side
   * @param area where to measure the PSF
   * @param insist whether to undo the best PSF however doubtful it is
   * @param response null to find it
   */
  public record Settings(
      int largest,
      int grid,
      Region area,
      boolean insist,
      Response.@Nullable Curve response,
      Deconvolver.Settings restoration) {}

  /**
   * The outcome.
   *
   * @param light the scene that explains the photograph through the PSFs
   * @param psfs points if the photograph was left as it is
   * @param changes how far each iteration of the last step moved the image
   */
  public record Result(
      Picture image,
      Picture light,
      PsfGrid psfs,
      Response response,
      Verdict verdict,
      List<Double> changes) {}

  private PhotoDeblur() {}

  /** Deblurs a picture with NaN where data are missing. */
  public static Result run(Picture picture, Settings settings, Progress progress) {
    double bytes = 4.0 * picture.shape().count() * picture.channelCount();
    Memory.require(COPIES * bytes);
    boolean whole = settings.area().equals(Region.of(picture.shape()));
    Picture part =
        whole ? picture : picture.map(channel -> Border.ZERO.crop(channel, settings.area()));
    Lights lights = Lights.of(List.of(picture), List.of(picture));
    Lights inPart = whole ? lights : Lights.of(List.of(part), List.of(part));
    double found = settings.grid() > 1 ? 0.3 : 0.6;
    Judged judged =
        judge(
            new PhotoSearch(part, inPart, settings.response(), settings.largest()),
            settings,
            progress.part(0, found));
    Verdict verdict = judged.verdict();
    if (verdict.share() == 0 && (settings.grid() == 1 || verdict.look().sharpness() == 0)) {
      return unchanged(picture, verdict, settings.grid());
    }

    Response response = judged.response();
    Picture light = response.decode(picture);
    PsfGrid psfs = new PsfGrid(1, 1, List.of(judged.psf()));
    if (settings.grid() > 1) {
      Field.Grid grid =
          Field.grid(
              new Shot(lights.masked(0, light)),
              judged.psf(),
              settings.grid(),
              progress.part(found, 0.6));
      psfs = grid.psfs();
      verdict = verdict.withCells(Math.max(grid.strength(), verdict.strength()));
      if (verdict.share() == 0) {
        return unchanged(picture, verdict, settings.grid());
      }
    }
    double memory =
        Math.min(
            settings.restoration().memory(), Math.max(bytes, Memory.limit() - COPIES * bytes) / 2);
    PhotoRestoration restored =
        PhotoRestoration.of(
            light,
            lights.decoded(response),
            psfs,
            settings.restoration().within(memory),
            progress.part(0.6, 1));
    Picture image = response.encode(restored.softened(!verdict.parametric()));
    if (verdict.share() < 1) {
      Picture before = Missing.filledFrom(picture, image);
      for (int c = 0; c < picture.channelCount(); c++) {
        Pointwise.combine(
            image.channel(c),
            verdict.share(),
            image.channel(c),
            1 - verdict.share(),
            before.channel(c));
      }
    }
    return new Result(image, restored.light(), psfs, response, verdict, restored.part().changes());
  }

  /** A PSF without the shots that it was found on, which are large. */
  private record Judged(Raster psf, Response response, Verdict verdict) {}

  private static Judged judge(PhotoSearch search, Settings settings, Progress progress) {
    Verdict.Look look = Verdict.Look.of(search.shot());

    if (look.sharpness() == 0) {
      return new Judged(
          Kernels.delta(new Shape(1, 1)),
          Response.LINEAR,
          new Verdict(0, look, false, false, false));
    }
    Finding first = search.first(progress.part(0, 0.6));
    boolean sharp =
        !look.isSoft() && first.support().strength() < Support.HINT && !settings.insist();
    Finding best = sharp ? first : search.simplified(search.best(first, progress.part(0.6, 1)));
    Verdict verdict =
        new Verdict(best.support().strength(), look, best.parametric(), settings.insist(), false);
    if (verdict.strength() >= Support.HINT && settings.grid() == 1) {
      Corners corners = Corners.of(best.shot(), best.psf());
      verdict = corners.differ() ? verdict.varying(corners.support()) : verdict;
    }
    return new Judged(best.psf(), best.response(), verdict);
  }

  private static Result unchanged(Picture picture, Verdict verdict, int grid) {
    Picture same = picture.map(Missing::filled).copy();
    return new Result(
        same,
        same,
        new PsfGrid(grid, grid, PsfShapes.none(grid * grid)),
        Response.LINEAR,
        verdict,
        List.of());
  }
}
