package acuity.method.register;

import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.core.image.Statistics;
import acuity.core.operator.Homography;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;

/**
 * A motion fitted to the votes of tiles by Gauss-Newton steps.
 *
 * <p>A tile of correlation r has the weight r² / (1 - r²): its shared signal over the rest. So
 * noise and moving objects have little say.
 *
 * @param map the motion, in pixels of the level
 * @param error its standard error in those pixels, from the scatter of the votes
 */
record TileFit(Homography map, Agreement agreement, double error) {
  private static final int MOST_STEPS = 20;
  private static final double DAMPING = 1e-4;

  /** A linear model of an image holds over about this many pixels. */
  private static final double LONGEST_STEP = 2;

  /** Improves a motion until a step is below the tolerance, in pixels, or is lost in the error. */
  static TileFit of(
      Tiling tiling, Raster frame, Homography start, MotionModel model, double tolerance) {
    Shape shape = tiling.shape();
    double unit = Math.max(shape.width(), shape.height()) / 2.0;
    TileFit fit = new TileFit(start, Agreement.NONE, Double.POSITIVE_INFINITY);
    for (int i = 0; i < MOST_STEPS; i++) {
      List<Tile.Vote> votes = tiling.compare(frame, fit.map);
      double[] weights = weights(votes);
      double error = error(votes, weights) * Math.sqrt(tiling.redundancy());
      if (!Double.isFinite(error)) {
        return new TileFit(start, Agreement.NONE, Double.POSITIVE_INFINITY);
      }
      double[] step = solve(votes, weights, model, shape, unit);
      double length = Math.sqrt(Arrays.stream(step).map(p -> p * p).sum());
      Arrays.setAll(step, p -> step[p] / Math.max(1, length / LONGEST_STEP));
      Homography change = model.motion(step, shape.width() / 2.0, shape.height() / 2.0, unit);
      fit = new TileFit(change.then(fit.map), tiling.agreement(votes), error);
      if (length < Math.max(tolerance, 0.1 * error)) {
        break;
      }
    }
    return fit;
  }

  private static double[] weights(List<Tile.Vote> votes) {
    double[] shared =
        votes.stream().mapToDouble(vote -> Math.pow(Math.max(0, vote.correlation()), 2)).toArray();
    // Without a floor, a few tiles that agree by luck would decide alone.
    double floor = Math.max(1e-4, 1 - Statistics.quantile(shared, 0.75));
    return Arrays.stream(shared).map(share -> share / (1 - share + floor)).toArray();
  }

  private static double error(List<Tile.Vote> votes, double[] weights) {
    double scatter = 0;
    double stiffness = 0;
    for (int i = 0; i < weights.length; i++) {
      Tile.Vote vote = votes.get(i);
      double pull = vote.pullX() * vote.pullX() + vote.pullY() * vote.pullY();
      scatter += weights[i] * weights[i] * pull;
      stiffness += weights[i] * vote.correlation() * (vote.xx() + vote.yy());
    }
    return stiffness > 0 ? Math.sqrt(2 * scatter) / stiffness : Double.POSITIVE_INFINITY;
  }

  private static double[] solve(
      List<Tile.Vote> votes, double[] weights, MotionModel model, Shape shape, double unit) {
    int count = model.parameters();
    DMatrixRMaj normal = new DMatrixRMaj(count, count);
    DMatrixRMaj pull = new DMatrixRMaj(count, 1);
    double[][] moves = new double[2][count];
    for (int i = 0; i < weights.length; i++) {
      Tile.Vote vote = votes.get(i);
      double centreX = (vote.tile().centreX() - shape.width() / 2.0) / unit;
      double centreY = (vote.tile().centreY() - shape.height() / 2.0) / unit;
      model.project(centreX, centreY, 1, 0, moves[0]);
      model.project(centreX, centreY, 0, 1, moves[1]);
      for (int p = 0; p < count; p++) {
        double x = weights[i] * moves[0][p];
        double y = weights[i] * moves[1][p];
        pull.data[p] += x * vote.pullX() + y * vote.pullY();
        for (int q = 0; q < count; q++) {
          normal.data[p * count + q] +=
              (x * vote.xx() + y * vote.xy()) * moves[0][q]
                  + (x * vote.xy() + y * vote.yy()) * moves[1][q];
        }
      }
    }
    return MotionModel.solve(normal, pull, DAMPING);
  }
}
