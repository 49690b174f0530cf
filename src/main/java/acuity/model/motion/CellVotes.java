package acuity.model.motion;

import acuity.core.image.Raster;
import acuity.core.image.Region;
import acuity.core.image.Rows;
import acuity.core.image.Shape;
import acuity.core.image.Statistics;
import acuity.core.solver.NormalEquations;
import acuity.core.task.LazyList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.mult.VectorVectorMult_DDRM;

/**
 * What the cells of a grid say about a frame's remaining motion. A cell counts less the more is
 * left unexplained in it, and the scatter of the cells gives the errors.
 */
final class CellVotes {
  private static final double DAMPING = 1e-6;

  /** A linear model of an image holds over about this many pixels. */
  private static final double LONGEST_STEP = 2;

  /** Noise stiffens the equations without pulling. Steps make up for it, but only so far. */
  private static final double LEAST_RESPONSE = 0.2;

  private static final int LEAST_SIDE = 6;

  /** A square of one wavelength holds about this many independent values of filtered noise. */
  private static final double GRAIN = 12;

  /** The least variance of the cells' contrast, as a share of the gain squared. */
  private static final double LEAST_VARIETY = 0.1;

  private final Shape shape;
  private final int axes;
  private final double shared;
  private final Shape grid;

  /** The mean square that noise adds to each slope. */
  private final double noiseSlope;

  private final List<Cell> cells = new ArrayList<>();
  private final double usualResidual;

  /**
   * The products of the slopes along each axis and, last, of the residual. The amount is the number
   * of pixels times their contrast squared.
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Cell(double x, double y, double[][] sums, double residual, double amount) {}

  /**
   * A small motion.
   *
   * @param variance the expected square of its error, where the detail lies
   * @param insists whether more than a shift is beyond chance
   */
  record Step(Pose pose, double length, double variance, boolean insists) {}

  /**
   * Sums up the cells.
   *
   * @param terms the template's filtered slopes along each axis, and then its filtered self
   * @param residual the filtered frame less the template
   * @param seen NaN where the frame has no data
   */
  CellVotes(List<Raster> terms, Raster residual, Raster seen, double gain, MatchedFilter filter) {
    shape = residual.shape();
    axes = terms.size() - 1;
    shared = filter.shared();
    double side = Math.max(LEAST_SIDE, Math.min(shape.shortSide() / 6.0, filter.wavelength()));
    int across = (int) Math.max(1, shape.width() / side);
    int down = (int) Math.max(1, shape.height() / side);
    grid = new Shape(across, down);
    noiseSlope =
        (1 - shared)
            * (Math.pow(Statistics.rms(terms.get(0)), 2)
                + Math.pow(Statistics.rms(terms.get(1)), 2))
            / 2;
    // The area of one independent value of filtered noise.
    double grain = Math.max(1, Math.pow(filter.wavelength(), 2) / GRAIN);
    List<Sums> all = new ArrayList<>();
    for (int cell = 0; cell < across * down; cell++) {
      int left = cell % across * shape.width() / across;
      int top = cell / across * shape.height() / down;
      int right = (cell % across + 1) * shape.width() / across;
      int bottom = (cell / across + 1) * shape.height() / down;
      all.add(sum(new Region(left, top, right - left, bottom - top), terms, residual, seen));
    }
    all.removeIf(sums -> sums.count == 0);
    // How much the contrast varies from cell to cell, beyond what noise explains.
    double variety =
        all.stream().mapToDouble(sums -> sums.explained() - grain * sums.noise()).sum()
            / all.stream().mapToDouble(Sums::energy).sum();
    for (Sums sums : all) {
      cells.add(sums.atOwnContrast(gain, grain / Math.max(LEAST_VARIETY * gain * gain, variety)));
    }
    double[] residuals = cells.stream().mapToDouble(Cell::residual).toArray();
    usualResidual =
        Statistics.median(residuals) + 0.05 * Arrays.stream(residuals).average().orElse(0) + 1e-30;
  }

  private Sums sum(Region box, List<Raster> terms, Raster residual, Raster seen) {
    NormalEquations products = new NormalEquations(terms.size());
    double[] values = new double[terms.size()];
    int count = 0;
    for (int line = 0; line < box.height() * shape.depth(); line++) {
      int r = line / box.height() * shape.height() + box.y() + line % box.height();
      for (int x = box.x(); x < box.right(); x++) {
        if (!Float.isNaN(seen.get(x, r))) {
          for (int i = 0; i < values.length; i++) {
            values[i] = terms.get(i).get(x, r);
          }
          products.add(values, -residual.get(x, r), 1);
          count++;
        }
      }
    }
    return new Sums(box, products, axes, count);
  }

  /**
   * The products over a box of the slopes, then of the template, and last of minus the residual.
   */
  private record Sums(Region box, NormalEquations products, int axes, int count) {
    double energy() {
      return products.product(axes, axes) + Double.MIN_NORMAL;
    }

    /** What a change of contrast explains of the residual. */
    double explained() {
      return Math.pow(products.product(axes, axes + 1), 2) / energy();
    }

    double noise() {
      return Math.max(0, products.product(axes + 1, axes + 1) - explained()) / count;
    }

    /**
     * The cell with a contrast of its own. One that lights up then counts for more, and one that is
     * hidden for nothing.
     *
     * @param restraint holds the contrast near the frame's gain, for each unit of noise
     */
    Cell atOwnContrast(double gain, double restraint) {
      double energy = energy() + restraint * noise();
      double contrast = Math.max(0, gain - products.product(axes, axes + 1) / energy);
      double[][] own = new double[axes + 1][axes + 1];
      for (int i = 0; i <= axes; i++) {
        for (int j = 0; j <= axes; j++) {
          int a = i < axes ? i : axes + 1;
          int b = j < axes ? j : axes + 1;
          own[i][j] =
              products.product(a, b)
                  - products.product(a, axes) * products.product(b, axes) / energy;
          own[i][j] *= (i < axes ? contrast : 1) * (j < axes ? contrast : 1);
        }
      }
      double x = (box.x() + box.right() - 1) / 2.0;
      double y = (box.y() + box.bottom() - 1) / 2.0;
      return new Cell(x, y, own, Math.max(0, own[axes][axes]) / count, count * contrast * contrast);
    }
  }

  private double weight(Cell cell) {
    return 1 / (cell.residual + usualResidual);
  }

  /** The shape of the frame. */
  Shape shape() {
    return shape;
  }

  /**
   * Five planes with a pixel for each cell, which asks for the shift {@code u} that solves {@code
   * [xx xy; xy yy] u = (pullX, pullY)}. They come in that order.
   */
  List<Raster> sums() {
    Raster sums = new Raster(new Shape(grid.width(), grid.height(), 5));
    for (Cell cell : cells) {
      int x = (int) (cell.x * grid.width() / shape.width());
      int y = (int) (cell.y * grid.height() / shape.height());
      double[][] own = cell.sums;
      // Along each principal axis, only the share of the slopes that is not noise counts.
      double angle = Math.atan2(2 * own[0][1], own[0][0] - own[1][1]) / 2;
      for (double turn : new double[] {angle, angle + Math.PI / 2}) {
        double u = Math.cos(turn);
        double v = Math.sin(turn);
        double all = u * u * own[0][0] + 2 * u * v * own[0][1] + v * v * own[1][1];
        double real = Math.max(0, all - noiseSlope * cell.amount);
        double weight = real > 0 ? weight(cell) * real / all : 0;
        double pull = u * own[0][axes] + v * own[1][axes];
        double[] values = {real * u * u, real * u * v, real * v * v, pull * u, pull * v};
        for (int i = 0; i < values.length; i++) {
          sums.row(y, i)[x] += (float) (weight * values[i]);
        }
      }
    }
    return LazyList.of(sums.depth(), sums::plane);
  }

  /** The Gauss-Newton step. */
  Step solve(MotionModel model) {
    int planar = model.parameters();
    int count = planar + axes - 2;
    double unit = Math.max(shape.width(), shape.height()) / 2.0;
    DMatrixRMaj stiffness = new DMatrixRMaj(count, count);
    DMatrixRMaj scatter = new DMatrixRMaj(count, count);
    DMatrixRMaj reach = new DMatrixRMaj(count, count);
    DMatrixRMaj pull = new DMatrixRMaj(count, 1);
    double detail = 0;
    double[][] rates = new double[axes][count];
    double[] own = new double[count];
    for (Cell cell : cells) {
      double x = (cell.x - shape.width() / 2.0) / unit;
      double y = (cell.y - shape.height() / 2.0) / unit;
      model.project(x, y, 1, 0, rates[0]);
      model.project(x, y, 0, 1, rates[1]);
      if (axes > 2) {
        rates[2][planar] = 1;
      }
      double weight = weight(cell);
      double energy = weight * (cell.sums[0][0] + cell.sums[1][1]);
      Arrays.fill(own, 0);
      for (int i = 0; i < axes; i++) {
        Rows.addScaled(own, weight * cell.sums[i][axes], rates[i]);
        addOuter(reach, energy, rates[i], rates[i]);
        for (int j = 0; j < axes; j++) {
          addOuter(stiffness, weight * cell.sums[i][j], rates[i], rates[j]);
        }
      }
      addOuter(scatter, 1, own, own);
      addOuter(pull, 1, own, new double[] {1});
      detail += energy;
    }
    if (!(detail > 0)) {
      return new Step(Pose.REST, 0, Double.POSITIVE_INFINITY, false);
    }
    CommonOps_DDRM.addEquals(stiffness, DAMPING * detail, CommonOps_DDRM.identity(count));
    DMatrixRMaj inverse = inverse(stiffness);
    double response = Math.max(LEAST_RESPONSE, shared);
    CommonOps_DDRM.divide(inverse, response);
    DMatrixRMaj step = product(inverse, pull);
    DMatrixRMaj covariance = product(product(inverse, scatter), inverse);
    double length = Math.sqrt(VectorVectorMult_DDRM.innerProdA(step, reach, step) / detail);
    boolean insists = planar > 2 && isBeyondChance(step, covariance, planar);
    CommonOps_DDRM.divide(step, Math.max(1, length / LONGEST_STEP));
    return new Step(
        new Pose(
            model.motion(step.data, shape.width() / 2.0, shape.height() / 2.0, unit),
            axes > 2 ? step.get(planar) : 0),
        length,
        CommonOps_DDRM.trace(product(covariance, reach)) / detail * Math.pow(response / shared, 2),
        insists);
  }

  /** Wald's test of all but the shift, which chance passes about once in a thousand times. */
  private static boolean isBeyondChance(DMatrixRMaj step, DMatrixRMaj covariance, int planar) {
    DMatrixRMaj values = CommonOps_DDRM.extract(step, 2, planar, 0, 1);
    DMatrixRMaj precision = inverse(CommonOps_DDRM.extract(covariance, 2, planar, 2, planar));
    return VectorVectorMult_DDRM.innerProdA(values, precision, values) > 9 + 2.3 * (planar - 2);
  }

  private static DMatrixRMaj inverse(DMatrixRMaj matrix) {
    DMatrixRMaj inverse = matrix.createLike();
    CommonOps_DDRM.pinv(matrix, inverse);
    return inverse;
  }

  private static DMatrixRMaj product(DMatrixRMaj a, DMatrixRMaj b) {
    return CommonOps_DDRM.mult(a, b, null);
  }

  private static void addOuter(DMatrixRMaj target, double weight, double[] a, double[] b) {
    double[] data = target.data;
    for (int i = 0; i < a.length; i++) {
      for (int j = 0; j < b.length; j++) {
        data[i * b.length + j] += weight * a[i] * b[j];
      }
    }
  }
}
