package acuity.model.air;

import acuity.core.image.Missing;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Shape;
import java.util.List;

/** A running mean of planes with gaps, in which each pixel has its own weight. */
public final class WeightedMean {
  private final Raster mean;
  private final Raster total;

  WeightedMean(Shape shape) {
    mean = new Raster(shape);
    total = new Raster(shape);
  }

  /** The plain mean, with NaN where no plane has data. */
  public static Raster of(List<Raster> planes) {
    Raster ones = new Raster(planes.get(0).shape());
    ones.fill(1);
    WeightedMean all = new WeightedMean(ones.shape());
    planes.forEach(plane -> all.add(plane, ones));
    return all.mean();
  }

  /** Adds a plane with positive weights. */
  void add(Raster plane, Raster weights) {
    Pointwise.forRows(
        mean,
        y -> {
          float[] values = plane.row(y);
          float[] weight = weights.row(y);
          float[] sum = total.row(y);
          float[] row = mean.row(y);
          for (int x = 0; x < row.length; x++) {
            if (Float.isFinite(values[x])) {
              sum[x] += weight[x];
              row[x] += weight[x] / sum[x] * (values[x] - row[x]);
            }
          }
        });
  }

  Raster mean() {
    return Missing.keep(mean, total);
  }
}
