package acuity.core.solver;

import acuity.core.image.Picture;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Rows;
import acuity.core.image.Shape;
import acuity.core.task.Parallel;
import java.util.Arrays;

/**
 * The data term {@code sum_i weight_i (z(x_i, y_i) - value_i)^2 / 2} of samples that lie anywhere
 * on a bilinear image z, kept as its normal equations {@code S z = b}.
 *
 * <p>S couples only neighbouring pixels, so any number of samples takes the same memory and an
 * iteration's cost does not depend on it. All channels share the positions and weights.
 */
public final class ScatteredSamples implements ScatteredDeblur.Normals {
  /** Threads add to bands of this many rows, never to adjacent ones at once. */
  private static final int BAND = 16;

  private final Shape shape;
  private final Raster centre;
  private final Raster right;
  private final Raster down;

  /** Both diagonals of the cell right of and below a pixel have this one coefficient. */
  private final Raster diagonal;

  private final Picture sums;

  public ScatteredSamples(Shape shape, int channels) {
    this.shape = shape;
    centre = new Raster(shape);
    right = new Raster(shape);
    down = new Raster(shape);
    diagonal = new Raster(shape);
    sums = Picture.blank(shape, channels);
  }

  /** Reads an image at a row of positions, which are moved inside it if need be. */
  public static void read(Raster image, float[] xs, float[] ys, float[] values) {
    float[][] rows = image.rows();
    int lastX = image.width() - 2;
    int lastY = image.height() - 2;
    for (int i = 0; i < values.length; i++) {
      int x = (int) xs[i];
      int y = (int) ys[i];
      float a = xs[i] - x;
      float b = ys[i] - y;
      if (!(xs[i] >= 0 && x <= lastX)) {
        x = x > lastX ? lastX : 0;
        a = x == 0 ? 0 : 1;
      }
      if (!(ys[i] >= 0 && y <= lastY)) {
        y = y > lastY ? lastY : 0;
        b = y == 0 ? 0 : 1;
      }
      float[] upper = rows[y];
      float[] lower = rows[y + 1];
      float top = upper[x] + a * (upper[x + 1] - upper[x]);
      values[i] = top + b * (lower[x] + a * (lower[x + 1] - lower[x]) - top);
    }
  }

  /** Adds samples. Those outside the image or without weight are skipped. */
  public void add(Raster xs, Raster ys, Raster weights, Picture values) {
    float[][] spans = new float[ys.height()][];
    Pointwise.forRows(ys, r -> spans[r] = span(ys.row(r)));
    int bands = (shape.height() + BAND - 1) / BAND;
    for (int parity = 0; parity < 2; parity++) {
      int first = parity;
      Parallel.forEach(
          (bands + 1 - parity) / 2,
          40 * xs.shape().count() / bands,
          i -> {
            int top = (2 * i + first) * BAND;
            int end = Math.min(top + BAND, shape.height() - 1);
            for (int r = 0; r < spans.length; r++) {
              if (spans[r][1] >= top && spans[r][0] < end) {
                addRow(xs.row(r), ys.row(r), weights.row(r), values, r, top, end);
              }
            }
          });
    }
  }

  private static float[] span(float[] row) {
    float low = Float.POSITIVE_INFINITY;
    float high = Float.NEGATIVE_INFINITY;
    for (float value : row) {
      low = value < low ? value : low;
      high = value > high ? value : high;
    }
    return new float[] {low, high};
  }

  private void addRow(
      float[] xs, float[] ys, float[] weights, Picture values, int r, int top, int end) {
    int width = shape.width() - 1;
    for (int i = 0; i < xs.length; i++) {
      if (weights[i] > 0 && ys[i] >= top && ys[i] < end && xs[i] >= 0 && xs[i] < width) {
        couple(xs[i], ys[i], weights[i]);
      }
    }
    for (int c = 0; c < sums.channelCount(); c++) {
      float[][] target = sums.channel(c).rows();
      float[] row = values.channel(c).row(r);
      for (int i = 0; i < xs.length; i++) {
        if (weights[i] > 0 && ys[i] >= top && ys[i] < end && xs[i] >= 0 && xs[i] < width) {
          spread(xs[i], ys[i], weights[i] * row[i], target);
        }
      }
    }
  }

  private void couple(float atX, float atY, float weight) {
    int x = (int) atX;
    int y = (int) atY;
    float a = atX - x;
    float b = atY - y;
    float leftSquare = (1 - a) * (1 - a);
    float across = a * (1 - a);
    float upper = weight * (1 - b) * (1 - b);
    float between = weight * b * (1 - b);
    float lower = weight * b * b;
    float[] row = centre.row(y);
    row[x] += upper * leftSquare;
    row[x + 1] += upper * a * a;
    row = centre.row(y + 1);
    row[x] += lower * leftSquare;
    row[x + 1] += lower * a * a;
    right.row(y)[x] += upper * across;
    right.row(y + 1)[x] += lower * across;
    row = down.row(y);
    row[x] += between * leftSquare;
    row[x + 1] += between * a * a;
    diagonal.row(y)[x] += between * across;
  }

  private static void spread(float atX, float atY, float amount, float[][] target) {
    int x = (int) atX;
    int y = (int) atY;
    float a = atX - x;
    float lower = amount * (atY - y);
    float upper = amount - lower;
    float[] row = target[y];
    row[x] += upper - upper * a;
    row[x + 1] += upper * a;
    row = target[y + 1];
    row[x] += lower - lower * a;
    row[x + 1] += lower * a;
  }

  public Shape shape() {
    return shape;
  }

  /** The live right-hand side b: each weighted value shared among its four nearest pixels. */
  public Picture sums() {
    return sums;
  }

  /** The live main diagonal of S. */
  public Raster mainDiagonal() {
    return centre;
  }

  /** A new raster with the weight that fell on each pixel. As a diagonal matrix, it bounds S. */
  public Raster density() {
    Raster ones = new Raster(shape);
    ones.fill(1);
    Raster density = new Raster(shape);
    multiply(ones, 0, density);
    return density;
  }

  @Override
  public Raster density(int channel) {
    return density();
  }

  @Override
  public void multiply(Picture image, int channel, Raster product) {
    multiply(image.channel(channel), 0, product);
  }

  /** {@code product = (S + smoothing L) image}, where L is minus the periodic Laplacian. */
  public void multiply(Raster image, double smoothing, Raster product) {
    Parallel.forRanges(
        shape.height(),
        12L * shape.width(),
        (from, to) -> {
          float[] moved = new float[shape.width()];
          float[] forRight = new float[shape.width()];
          for (int y = from; y < to; y++) {
            multiplyRow(image, y, (float) smoothing, product.row(y), moved, forRight);
          }
        });
  }

  private void multiplyRow(
      Raster image, int y, float smoothing, float[] out, float[] moved, float[] forRight) {
    Rows.multiply(out, centre.row(y), image.row(y));
    Arrays.fill(forRight, 0);
    for (int step = -1; step <= 1; step++) {
      int other = Math.floorMod(y + step, shape.height());
      int upper = step < 0 ? other : y;
      float[] source = image.row(other);
      float[] sideways = step == 0 ? right.row(y) : diagonal.row(upper);
      Rows.rotate(moved, source, 1);
      Rows.addProduct(out, sideways, moved);
      Rows.addProduct(forRight, sideways, source);
      if (step != 0) {
        Rows.addProduct(out, down.row(upper), source);
      }
      if (smoothing > 0) {
        Rows.addScaled(out, step == 0 ? 4 * smoothing : -smoothing, source);
        if (step == 0) {
          Rows.addScaled(out, -smoothing, moved);
          Rows.addScaled(forRight, -smoothing, source);
        }
      }
    }
    Rows.rotate(moved, forRight, -1);
    Rows.addScaled(out, 1, moved);
  }
}
