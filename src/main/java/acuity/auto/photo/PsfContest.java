package acuity.auto.photo;

import acuity.core.fourier.Fft;
import acuity.core.fourier.Spectrum;
import acuity.core.image.Border;
import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.core.image.Statistics;
import acuity.core.psf.Kernels;
import acuity.core.task.Parallel;
import acuity.core.task.Progress;
import acuity.model.burst.PsfShapes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Finds a photograph's PSF from coarse to fine. At each scale, the best PSFs so far are improved,
 * and new ones start from a point or a light's streak. Their {@link Forecast}s decide which go on.
 */
final class PsfContest {
  private static final List<EdgeFit> FITS =
      List.of(
          new EdgeFit(0.5, 0.7, 0, 5),
          new EdgeFit(1, 0.7, 7, 5),
          new EdgeFit(0.5, 0.7, 2, 5),
          new EdgeFit(1, 0, 0, 5));

  /** For a second try, on the picture as it is: these keep more of a long PSF's faint parts. */
  private static final List<EdgeFit> BOLDER_FITS =
      List.of(
          new EdgeFit(0.5, 0.7, 0, 5),
          new EdgeFit(2, 0, 0, 5, 0.1),
          new EdgeFit(0.7, 0.7, 0, 5, 0.12),
          new EdgeFit(1.5, 0, 0, 5));

  private static final Raster POINT = Kernels.delta(new Shape(1, 1));

  /** The largest PSF has this side at the first scale. */
  private static final int COARSEST_SIZE = 7;

  private static final int WINDOW = 320;

  /** Taps may appear this far from those of the scale before. */
  private static final int MARGIN = 10;

  // How many PSFs are improved on a whole window, and on a small picture.
  private static final int RUNS = 3;
  private static final int MOST_RUNS = 8;

  /** PSFs that correlate this well go on as one. */
  private static final double ALIKE = 0.93;

  /**
   * The share of its lead over the newcomers that a PSF takes to the next scale. Finer scales see
   * less of the picture, and less of a long blur.
   */
  private static final double MEMORY = 0.65;

  /** A lead that no newcomer would make up. */
  private static final double SAFE_LEAD = 0.2;

  /** Newcomers seldom find a PSF of more spread, in pixels. */
  private static final double NEWCOMERS_SPREAD = 5;

  /** A PSF of more spread has its shape, and many rounds would only wear its faint parts down. */
  private static final double FORMED_SPREAD = 8;

  private static final double BLOB_SPREAD = 3;
  private static final int FEW_ROUNDS = 3;
  private static final int STREAK_LEVEL = 2;
  private static final int STREAKS = 5;

  /** A PSF, the index of the fit that improves it, and its lead in log-likelihood per frequency. */
  private record Entry(Raster psf, int fit, double lead) {}

  private final Shot shot;
  private final int largest;

  private final Shot lit;
  private final int turn;

  /**
   * A search for a PSF of a side up to {@code largest}.
   *
   * @param lit the shot with its lights
   * @param turn 0, 1 or 2: each pairs the fits with other scales; 1 has bolder fits and wider
   *     margins, and 2 a finer start
   */
  PsfContest(Shot shot, Shot lit, int largest, int turn) {
    this.lit = lit;
    this.turn = turn;
    this.shot = shot;
    this.largest = largest;
  }

  /** The winner, enlarged to the photograph's own scale. */
  Raster run(Progress progress) {
    int top =
        (int)
            Math.max(
                1,
                Math.round(Math.log(largest / (double) COARSEST_SIZE) / Math.log(Shot.STEP))
                    - turn / 2);
    List<Entry> field = List.of();
    for (int level = top; level > 0; level--) {
      field = heat(starts(field, level), level);
      progress.report((top - level + 1.0) / top);
    }

    List<Raster> finalists =
        field.stream().map(entry -> Polish.centred(magnified(entry.psf(), 0))).toList();
    // The finest scale favours small PSFs, so each is held to account at the scale that suits it.
    List<Double> strengths =
        Parallel.map(
            finalists.size(),
            i -> finalists.size() == 1 ? 0 : Support.of(shot, finalists.get(i)).strength());
    return finalists.get(strengths.indexOf(Collections.max(strengths)));
  }

  /**
   * The leaders with their own fits, a newcomer, and then in turn more of those and the first with
   * other fits.
   */
  private List<Entry> starts(List<Entry> field, int level) {
    if (!field.isEmpty()
        && field.get(0).lead() > SAFE_LEAD
        && Kernels.spread(field.get(0).psf()) > NEWCOMERS_SPREAD) {
      Entry first = field.get(0);
      return List.of(
          continued(first, 0, level), continued(first, 1 + level % (FITS.size() - 1), level));
    }
    Shape shape = shot.shape(level);
    double area =
        Math.min(1, (double) shape.width() / WINDOW)
            * Math.min(1, (double) shape.height() / WINDOW);
    int runs = (int) Math.min(MOST_RUNS, RUNS / area);
    List<Entry> starts = new ArrayList<>();
    // A newcomer finds a blob again, but a long PSF that blobs outran would be lost for good.
    Stream<Entry> longOne =
        field.stream()
            .filter(entry -> entry.lead() > 0 && Kernels.spread(entry.psf()) > BLOB_SPREAD)
            .limit(1);
    Stream.concat(field.stream().limit(1), Stream.concat(longOne, field.stream()))
        .distinct()
        .limit(Math.max(2, runs / 2))
        .forEach(entry -> starts.add(continued(entry, 0, level)));
    for (int i = 0; i < FITS.size() && starts.size() < runs; i++) {
      starts.add(new Entry(magnified(POINT, level), (level + turn + i) % FITS.size(), 0));
      if (!field.isEmpty() && i + 1 < FITS.size() && starts.size() < runs) {
        starts.add(continued(field.get(0), i + 1, level));
      }
    }
    if (level == STREAK_LEVEL) {
      streak(level).ifPresent(psf -> starts.add(new Entry(Border.ZERO.pad(psf, MARGIN / 2), 1, 0)));
    }
    return starts;
  }

  private Entry continued(Entry entry, int otherFit, int level) {
    return new Entry(
        magnified(entry.psf(), level), (entry.fit() + otherFit) % FITS.size(), entry.lead());
  }

  private Optional<Raster> streak(int level) {
    List<Raster> streaks = Streaks.of(lit.plane(level), (int) radius(level), STREAKS);
    if (streaks.isEmpty()) {
      return Optional.empty();
    }
    Forecast forecast =
        new Forecast(shot.textured(level, WINDOW), side(streaks), Forecast.Use.JUDGING);
    List<Double> costs = Parallel.map(streaks.size(), i -> forecast.cost(streaks.get(i)));
    return Optional.of(streaks.get(costs.indexOf(Collections.min(costs))));
  }

  /** The improved entries, the best first and none alike. */
  private List<Entry> heat(List<Entry> starts, int level) {
    int side = side(starts.stream().map(Entry::psf).toList());
    Patch patch = shot.textured(level, Math.max(WINDOW, 3 * side));
    Forecast forecast = new Forecast(patch, side, Forecast.Use.JUDGING);
    double plain = forecast.costIfSharp();
    List<Entry> all =
        new ArrayList<>(
            Parallel.map(
                starts.size(),
                i -> {
                  Entry start = starts.get(i);
                  EdgeFit fit = (turn == 1 ? BOLDER_FITS : FITS).get(start.fit());
                  fit =
                      Kernels.spread(start.psf()) > FORMED_SPREAD
                          ? fit.withRounds(FEW_ROUNDS)
                          : fit;
                  Raster psf = fit.improve(patch, start.psf());
                  return new Entry(
                      psf,
                      start.fit(),
                      plain - forecast.cost(psf) + MEMORY * Math.max(0, start.lead()));
                }));
    all.sort(Comparator.comparingDouble(entry -> -entry.lead()));
    // Edges often settle on a shake's mirror image, which has the same power spectrum.
    Entry best = all.get(0);
    Raster turned = Kernels.reversed(best.psf());
    double better = forecast.cost(best.psf()) - forecast.cost(turned);
    if (better > 0) {
      all.add(0, new Entry(turned, best.fit(), best.lead() + better));
    }

    List<Entry> distinct = new ArrayList<>();
    for (Entry entry : all) {
      if (distinct.stream().noneMatch(other -> similarity(entry.psf(), other.psf()) > ALIKE)) {
        distinct.add(entry);
      }
    }
    return distinct;
  }

  private static int side(List<Raster> psfs) {
    return psfs.stream().mapToInt(Raster::width).max().orElseThrow();
  }

  private double radius(int level) {
    return (largest - 1) / 2.0 / Shot.scale(level);
  }

  private Raster magnified(Raster psf, int level) {
    return PsfShapes.magnified(
            List.of(psf),
            Shot.STEP,
            level > 1 ? (turn == 1 ? 2 : 1) * MARGIN : MARGIN / 2,
            radius(level))
        .get(0);
  }

  /** The greatest normalised correlation of two PSFs, over all shifts. */
  static double similarity(Raster a, Raster b) {
    Fft fft = Fft.atLeast(a.shape().grownBy(b.shape()));
    Spectrum cross = fft.forward(a);
    cross.multiplyConjugate(fft.forward(b));
    return Statistics.max(fft.inverse(cross)) / Statistics.norm(a) / Statistics.norm(b);
  }
}
