package acuity.auto.superres;

import acuity.core.image.Binomial;
import acuity.core.image.Border;
import acuity.core.image.Raster;
import acuity.core.image.Region;
import acuity.core.image.Statistics;
import acuity.core.solver.ScatteredSamples;
import acuity.core.task.Parallel;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * Measures the blur at the strongest edges. Blurring a step further lowers its slope by a factor
 * that depends only on how wide it was (Zhuo and Sim, Pattern Recognition 44, 2011).
 */
final class EdgeWidth {
  private static final int TILE = 128;
  private static final int MOST_TILES_ALONG = 3;
  private static final int BORDER = 4;
  private static final int LEAST_EDGES = 20;

  // Each binomial smoothing adds a variance of one half.
  private static final int FINE = 1;
  private static final int COARSE = 3;

  /** The share of all pixels that count as strong edges. */
  private static final double EDGE_SHARE = 0.015;

  /** An edge's squared gradient exceeds the variance of the fused frames' noise so many times. */
  private static final double SIGNIFICANT = 10;

  /** The two sides of a photograph's edges differ by less than this ratio. */
  private static final double SYMMETRIC = 0.92;

  /**
   * One place on an edge.
   *
   * @param slope the squared gradient
   * @param foot the slope one sigma towards the dark side, over that in the middle
   * @param shoulder the same towards the bright side
   */
  private record Edge(double slope, double variance, double foot, double shoulder) {}

  private EdgeWidth() {}

  /** A quantile of the edges' sigmas, in frame pixels, beside the area of a pixel. */
  static double of(Alignment aligned, Region subject, double quantile) {
    Template template = aligned.template();
    Raster image = Template.grey(template.image());
    Region inside = template.grid().covering(subject);
    int across = Math.min(MOST_TILES_ALONG, (inside.width() + TILE - 1) / TILE);
    int down = Math.min(MOST_TILES_ALONG, (inside.height() + TILE - 1) / TILE);
    int width = Math.min(TILE, inside.width() / across);
    int height = Math.min(TILE, inside.height() / down);
    List<List<Edge>> tiles =
        Parallel.map(
            across * down,
            i -> {
              int x = (inside.width() * (2 * (i % across) + 1) / across - width) / 2;
              int y = (inside.height() * (2 * (i / across) + 1) / down - height) / 2;
              Region tile = new Region(inside.x() + x, inside.y() + y, width, height);
              return edges(Border.REPLICATE.crop(image, tile));
            });
    List<Edge> strongest =
        tiles.stream()
            .flatMap(List::stream)
            .sorted(Comparator.comparingDouble(Edge::slope).reversed())
            .limit(Math.max(LEAST_EDGES, (long) (EDGE_SHARE * tiles.size() * width * height)))
            .toList();
    if (strongest.size() < LEAST_EDGES) {
      return 0;
    }
    double noise = SIGNIFICANT * Math.pow(aligned.noise().sigma(), 2) / aligned.frames();
    long real = strongest.stream().filter(edge -> edge.slope() > noise).count();
    strongest = strongest.subList(0, (int) Math.max(LEAST_EDGES, real));
    double variance = footShare(strongest) * quantile(strongest, Edge::variance, quantile);
    // The template is sharper than the samples by a triangle, and central differences blur by 1/3.
    double own = Template.FACTOR * Template.FACTOR / 12.0 - 1.0 / 6 + 1.0 / 3;
    return Math.sqrt(Math.max(0, variance - own)) / Template.FACTOR;
  }

  /** The ridges of the gradient that are steeper than its mean. */
  private static List<Edge> edges(Raster tile) {
    Raster fine = Binomial.smoothed(tile, FINE);
    Raster coarse = Binomial.smoothed(fine, COARSE - FINE);
    Raster squares = new Raster(tile.shape());
    for (int y = 1; y < tile.height() - 1; y++) {
      for (int x = 1; x < tile.width() - 1; x++) {
        squares.set(x, y, product(fine, fine, x, y));
      }
    }
    double least = Math.max(1e-8, Statistics.mean(squares));
    List<Edge> edges = new ArrayList<>();
    for (int y = BORDER; y < tile.height() - BORDER; y++) {
      for (int x = BORDER; x < tile.width() - BORDER; x++) {
        float square = squares.get(x, y);
        if (square > least && isRidge(fine, squares, x, y)) {
          double ratio = Math.pow(Math.min(0.995, product(fine, coarse, x, y) / square), 2);
          edges.add(edge(fine, x, y, (ratio * COARSE - FINE) / (1 - ratio) / 2));
        }
      }
    }
    return edges;
  }

  private static Edge edge(Raster image, int x, int y, double variance) {
    float square = product(image, image, x, y);
    double length = Math.sqrt(square);
    double alongX = (image.get(x + 1, y) - image.get(x - 1, y)) / length;
    double alongY = (image.get(x, y + 1) - image.get(x, y - 1)) / length;
    double sigma = Math.sqrt(Math.max(0, variance) + FINE / 2.0);
    double[] steps = {-sigma - 1, -sigma + 1, sigma - 1, sigma + 1};
    float[] xs = new float[steps.length];
    float[] ys = new float[steps.length];
    for (int i = 0; i < steps.length; i++) {
      xs[i] = (float) (x + steps[i] * alongX);
      ys[i] = (float) (y + steps[i] * alongY);
    }
    float[] values = new float[steps.length];
    ScatteredSamples.read(image, xs, ys, values);
    return new Edge(
        square, variance, (values[1] - values[0]) / length, (values[3] - values[2]) / length);
  }

  /**
   * The share of the edges' variance that is blur. A planet darkens towards its limb, and undoing
   * that would draw a false rim. It makes the bright side wider than the dark one. Since that
   * widens too, their ratio is squared.
   */
  private static double footShare(List<Edge> edges) {
    double foot = Math.log(quantile(edges, Edge::foot, 0.5));
    double shoulder = Math.log(quantile(edges, Edge::shoulder, 0.5));

    double ratio = (foot + shoulder) / (2 * foot);
    return foot < 0 && ratio < SYMMETRIC ? Math.pow(Math.max(0.5, ratio), 2) : 1;
  }

  private static double quantile(List<Edge> edges, ToDoubleFunction<Edge> measure, double share) {
    return Statistics.quantile(edges.stream().mapToDouble(measure).toArray(), share);
  }

  private static boolean isRidge(Raster image, Raster squares, int x, int y) {
    float dx = image.get(x + 1, y) - image.get(x - 1, y);
    float dy = image.get(x, y + 1) - image.get(x, y - 1);
    float longer = Math.max(Math.abs(dx), Math.abs(dy));
    int stepX = Math.round(dx / longer);
    int stepY = Math.round(dy / longer);
    return squares.get(x, y) >= squares.get(x + stepX, y + stepY)
        && squares.get(x, y) >= squares.get(x - stepX, y - stepY);
  }

  /** The inner product of two images' gradients at a pixel. */
  private static float product(Raster a, Raster b, int x, int y) {
    return (a.get(x + 1, y) - a.get(x - 1, y)) * (b.get(x + 1, y) - b.get(x - 1, y))
        + (a.get(x, y + 1) - a.get(x, y - 1)) * (b.get(x, y + 1) - b.get(x, y - 1));
  }
}
