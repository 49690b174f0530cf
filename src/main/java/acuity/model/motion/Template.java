package acuity.model.motion;

import acuity.core.image.Missing;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.core.operator.Separable;
import acuity.core.task.LazyList;
import acuity.core.task.Parallel;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * What some frames of a recording share: {@code frame = pattern + gain * moved(scene) + shading +
 * noise}. The pattern is fixed to the sensor. The noise is all else, such as photons, bands,
 * aliasing and activity.
 */
final class Template {
  private static final double LEAST_GAIN = 0.1;
  private static final double SOFT_SIGMA = 2;

  private final List<Raster> members;
  private final Shape shape;
  private final Spectra spectra;
  private final Shading shading;
  private final Raster scene;
  private final SensorPattern sensor;
  private Raster pattern;
  private Raster soft;

  /** An aligned frame less the scene, with NaN where it has no data. */
  private record Residual(Raster values, double gain) {}

  /** The template under one set of motions. Threads may share it, until the next is made. */
  final class State {
    private final MatchedFilter filter;
    private final List<Raster> terms;
    private final List<Residual> residuals;

    private State(List<Residual> residuals, MatchedFilter filter, List<Raster> gradient) {
      this.residuals = residuals;
      this.filter = filter;
      terms =
          Stream.concat(gradient.stream(), Stream.of(shading.removedFrom(scene)))
              .map(filter::apply)
              .toList();
    }

    CellVotes votes(int member) {
      return votes(residuals.get(member));
    }

    CellVotes votes(Raster frame, UnaryOperator<Raster> undo) {
      return votes(flat(residual(aligned(frame, undo))));
    }

    private CellVotes votes(Residual residual) {
      Raster rest = filter.apply(Missing.zeroed(residual.values));
      return new CellVotes(terms, rest, residual.values, residual.gain, filter);
    }
  }

  /** Starts from the first of two or more planes or volumes, with NaN for missing data. */
  Template(List<Raster> members) {
    this.members = members;
    scene = Missing.filled(members.get(0)).copy();
    shape = scene.shape();
    spectra = new Spectra(shape);
    shading = new Shading(shape);
    sensor = new SensorPattern(members.stream().map(Missing::filled).toList(), spectra, shading);
    pattern = new Raster(shape);
    soft = Separable.smooth(scene, SOFT_SIGMA);
  }

  /** Fits scene, pattern and noise to the members, given what undoes the motion of each. */
  State learn(List<UnaryOperator<Raster>> undo) {
    int count = members.size();
    List<Raster> aligned = Parallel.map(count, k -> aligned(members.get(k), undo.get(k)));
    improveScene(Parallel.map(count, k -> residual(aligned.get(k))));
    List<Residual> residuals = Parallel.map(count, k -> flat(residual(aligned.get(k))));
    Raster even = mean(residuals, 0, 2);
    Raster odd = mean(residuals, 1, 2);
    // Half the difference of two halves has the noise of the whole. Where one is missing, the
    // scene cannot be told from noise.
    Raster doubt = Pointwise.map(even, odd, (a, b) -> (a - b) / 2);
    List<Raster> gradient =
        spectra.gradient(scene).stream()
            .map(slope -> Pointwise.map(slope, doubt, (own, gap) -> Double.isNaN(gap) ? gap : own))
            .map(slope -> Missing.zeroed(shading.removedFrom(slope)))
            .toList();
    Raster seen = spectra.slopePower(gradient);
    Raster chance = spectra.slopePower(spectra.gradient(Missing.zeroed(doubt)));
    if (sensor.learn(seen, chance)) {
      pattern = sensor.image();
      return learn(undo);
    }
    Raster noise =
        spectra.meanPower(LazyList.map(residuals, residual -> Missing.zeroed(residual.values)));
    return new State(
        residuals, new MatchedFilter(spectra, seen, chance, noise, sensor.power()), gradient);
  }

  private Raster aligned(Raster frame, UnaryOperator<Raster> undo) {
    return undo.apply(Pointwise.difference(frame, pattern));
  }

  /** The gain is read through a smooth copy of the scene, whose noise would else lower it. */
  private Residual residual(Raster aligned) {
    double count = Double.MIN_NORMAL;
    double sumOwn = 0;
    double sumScene = 0;
    double sumSoft = 0;
    double withOwn = 0;
    double withScene = 0;
    for (int r = 0; r < shape.rows(); r++) {
      float[] own = aligned.row(r);
      float[] known = scene.row(r);
      float[] smooth = soft.row(r);
      for (int x = 0; x < own.length; x++) {
        if (!Float.isNaN(own[x])) {
          count++;
          sumOwn += own[x];
          sumScene += known[x];
          sumSoft += smooth[x];
          withOwn += (double) smooth[x] * own[x];
          withScene += (double) smooth[x] * known[x];
        }
      }
    }
    double ratio = (withOwn - sumSoft * sumOwn / count) / (withScene - sumSoft * sumScene / count);
    double gain = Double.isFinite(ratio) ? Math.max(LEAST_GAIN, ratio) : 1;
    Raster values = new Raster(shape);
    Pointwise.combine(values, 1, aligned, -gain, scene);
    Pointwise.rescale(values, 1, (gain * sumScene - sumOwn) / count);
    return new Residual(values, gain);
  }

  /** Unequal lighting would leave a step at the rim of the overlap, and that would pull. */
  private Residual flat(Residual residual) {
    return new Residual(shading.removedFrom(residual.values), residual.gain);
  }

  /** Adding residuals, not frames, leaves no step where a brighter frame ends. */
  private void improveScene(List<Residual> residuals) {
    double gain = residuals.stream().mapToDouble(Residual::gain).average().orElseThrow();
    List<Residual> flat = Parallel.map(residuals.size(), k -> flat(residuals.get(k)));
    Pointwise.combine(scene, gain, scene, gain, Missing.zeroed(mean(flat, 0, 1)));
    Pointwise.addScaled(scene, gain, shading.of(mean(residuals, 0, 1)));
    soft = Separable.smooth(scene, SOFT_SIGMA);
  }

  /** The mean of every so many residuals, in the scene's units; NaN where none has data. */
  private Raster mean(List<Residual> residuals, int first, int step) {
    Raster sum = new Raster(shape);
    Raster gains = new Raster(shape);
    for (int k = first; k < residuals.size(); k += step) {
      float gain = (float) residuals.get(k).gain;
      for (int r = 0; r < shape.rows(); r++) {
        float[] values = residuals.get(k).values.row(r);
        float[] sums = sum.row(r);
        float[] weights = gains.row(r);
        for (int x = 0; x < values.length; x++) {
          if (!Float.isNaN(values[x])) {
            sums[x] += values[x];
            weights[x] += gain;
          }
        }
      }
    }
    Pointwise.divide(sum, gains);
    return sum;
  }
}
