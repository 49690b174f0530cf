package acuity.auto.superres;

import acuity.core.image.Binomial;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Region;
import acuity.core.image.Statistics;
import acuity.core.solver.NormalEquations;
import acuity.core.task.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;

/**
 * Recognises a field of stars or beads, and measures the blur on them. It is one if most of its
 * strongest peaks are round Gaussians of one width: those of a photograph lie on lines and corners.
 */
final class Stars {
  private static final int MOST_PEAKS = 24;

  /** One round spot could be a planet. */
  private static final int LEAST_STARS = 2;

  /** A peak counts if it curves this many times as much as a typical pixel. */
  private static final double SIGNIFICANT = 8;

  /** What a fit may leave unexplained of the variance around a star. */
  private static final double MOST_MISFIT = 0.05;

  /** Widths within this share of their median agree. */
  private static final double AGREEMENT = 0.15;

  // In pixels of the template.
  private static final double NARROWEST = 0.6;
  private static final double WIDEST = 9;

  /** A fit reaches so many sigmas from the centre. */
  private static final double REACH = 2.5;

  private static final int ROUNDS = 12;

  private record Peak(int x, int y, float strength) {}

  private Stars() {}

  /** The stars' sigma in frame pixels, beside the area of a pixel; empty for any other scene. */
  static OptionalDouble width(Burst burst, Alignment aligned) {
    Template template = aligned.template();
    Raster image = Template.grey(template.image());
    List<Peak> peaks =
        peaks(image, template.grid().inside()).stream()
            .sorted(Comparator.comparingDouble(Peak::strength).reversed())
            .filter(peak -> !isClipped(template, peak, burst.clipped()))
            .limit(MOST_PEAKS)
            .toList();
    double[] widths =
        Parallel.map(peaks.size(), k -> fit(image, peaks.get(k))).stream()
            .flatMapToDouble(OptionalDouble::stream)
            .toArray();
    double usual = Statistics.median(widths);
    long stars = Arrays.stream(widths).filter(w -> Math.abs(w / usual - 1) < AGREEMENT).count();

    if (stars < LEAST_STARS || 2 * stars <= peaks.size()) {
      return OptionalDouble.empty();
    }
    // The template is sharper than the samples by a triangle, and softer by its smoothing.
    double area = Template.FACTOR * Template.FACTOR;
    double own = area / 12 - 1.0 / 6 + 2 * template.smoothing() * area / aligned.frames();
    return OptionalDouble.of(Math.sqrt(Math.max(0, usual * usual - own) / area));
  }

  private static List<Peak> peaks(Raster image, Region inside) {
    Raster smooth = Binomial.smoothed(image, 2);
    Raster curvature = Pointwise.difference(smooth, Binomial.smoothed(smooth, 4));
    double least = SIGNIFICANT * Statistics.robustSigma(curvature);
    List<Peak> peaks = new ArrayList<>();
    for (int y = inside.y(); y < inside.y() + inside.height(); y++) {
      for (int x = inside.x(); x < inside.x() + inside.width(); x++) {
        if (curvature.get(x, y) > least && isSummit(curvature, x, y)) {
          peaks.add(new Peak(x, y, curvature.get(x, y)));
        }
      }
    }
    return peaks;
  }

  private static boolean isSummit(Raster image, int x, int y) {
    for (int i = 0; i < 9; i++) {
      if (image.get(x + i % 3 - 1, y + i / 3 - 1) > image.get(x, y)) {
        return false;
      }
    }
    return true;
  }

  private static boolean isClipped(Template template, Peak peak, double level) {
    return template.image().channels().stream().anyMatch(c -> c.get(peak.x(), peak.y()) > level);
  }

  /** Gauss and Newton's fit of a Gaussian on an even ground; its sigma if it explains the peak. */
  private static OptionalDouble fit(Raster image, Peak peak) {
    double centreX = peak.x();
    double centreY = peak.y();
    double sigma = 2;
    double misfit = 1;
    for (int round = 0; round < ROUNDS; round++) {
      NormalEquations equations = around(image, centreX, centreY, sigma);
      double[] terms = equations.solve(0);
      if (!(terms[1] > 0)) {
        return OptionalDouble.empty();
      }
      double[] flat = {equations.product(0, terms.length) / equations.product(0, 0), 0, 0, 0, 0};
      misfit = equations.squaredError(terms) / equations.squaredError(flat);
      centreX += sigma * limited(terms[2] / terms[1]);
      centreY += sigma * limited(terms[3] / terms[1]);
      sigma = Math.max(NARROWEST, sigma * (1 + limited(terms[4] / terms[1])));
      if (sigma > WIDEST || Math.hypot(centreX - peak.x(), centreY - peak.y()) > sigma) {
        return OptionalDouble.empty();
      }
    }
    return misfit < MOST_MISFIT ? OptionalDouble.of(sigma) : OptionalDouble.empty();
  }

  /** The terms are the ground, the Gaussian, and its changes with place and width. */
  private static NormalEquations around(
      Raster image, double centreX, double centreY, double sigma) {
    NormalEquations equations = new NormalEquations(5);
    double radius = REACH * sigma + 1;
    for (int y = (int) Math.max(0, centreY - radius);
        y <= Math.min(image.height() - 1, centreY + radius);
        y++) {
      for (int x = (int) Math.max(0, centreX - radius);
          x <= Math.min(image.width() - 1, centreX + radius);
          x++) {
        double u = (x - centreX) / sigma;
        double v = (y - centreY) / sigma;
        double square = u * u + v * v;
        if (square * sigma * sigma <= radius * radius) {
          double bell = Math.exp(-square / 2);
          equations.add(
              new double[] {1, bell, u * bell, v * bell, square * bell}, image.get(x, y), 1);
        }
      }
    }
    return equations;
  }

  private static double limited(double step) {
    return Math.max(-0.3, Math.min(0.3, step));
  }
}
