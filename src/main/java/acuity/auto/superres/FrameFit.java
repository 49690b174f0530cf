package acuity.auto.superres;

import static acuity.auto.superres.BlockFit.DX;
import static acuity.auto.superres.BlockFit.DY;
import static acuity.auto.superres.BlockFit.GAIN;
import static acuity.auto.superres.BlockFit.OFFSET;
import static acuity.auto.superres.BlockFit.SOFTNESS;
import static acuity.auto.superres.BlockFit.TERMS;

import acuity.core.image.Bayer;
import acuity.core.image.IntensityRange;
import acuity.core.image.Picture;
import acuity.core.image.Raster;
import acuity.core.image.Region;
import acuity.core.image.Rows;
import acuity.core.image.Statistics;
import acuity.core.operator.Homography;
import acuity.core.solver.NormalEquations;
import acuity.core.solver.ScatteredSamples;
import acuity.core.task.Parallel;
import acuity.model.brightness.Brightness;
import acuity.model.frames.RegisteredFrame;
import acuity.model.motion.Slopes;
import acuity.model.noise.NoiseEstimator;
import acuity.model.noise.NoiseModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Fits each frame's shift, brightness and softness to a template of all frames. The template has
 * neither one frame's noise nor its aliasing, so this is more exact than registering pairs.
 *
 * <p>It regresses the residual on the template's derivatives, in a sample of blocks.
 */
final class FrameFit {
  private static final int BLOCK = 12;
  private static final int MOST_BLOCKS_ALONG = 12;
  private static final int MOST_FRAMES_FOR_NOISE = 16;
  private static final double LARGEST_SHIFT = 0.5;
  private static final double LARGEST_SOFTNESS = 0.5;

  /** Compression leaves no noise in blocks with less than about this share of the mean detail. */
  private static final double LEAST_DETAIL = 0.1;

  /** Local motion may be wrong in most blocks, so only this share of them shows the noise. */
  private static final double SOUND_LOCAL_SHARE = 0.15;

  private final Burst burst;
  private final Grid grid;

  /** Of the template's grey, or of each primary if the frames are raw. */
  private final List<Slopes> slopes;

  private final Picture curvature;

  /**
   * The better views.
   *
   * @param misfit the noise model of the residuals that remain
   * @param localShare the part of the squared residuals that local shifts would remove
   * @param shift how far a typical frame moved, in pixels
   */
  record Result(List<View> views, NoiseModel misfit, double localShare, double shift) {}

  /** A frame's fit, and what it leaves of the blocks whose residuals are wanted, one to a plane. */
  private record Fitted(BlockFit fit, List<Raster> residuals, List<Raster> predictions) {}

  private FrameFit(Burst burst, Template template) {
    this.burst = burst;
    grid = template.grid();
    UnaryOperator<Picture> seen =
        whole -> burst.mosaic() == null ? Picture.of(Template.grey(whole)) : whole;
    slopes =
        seen.apply(template.image()).channels().stream()
            .map(plane -> new Slopes(plane, 0.5f, Template.FACTOR))
            .toList();
    curvature = seen.apply(template.curvature());
  }

  /** Refits all views, which must include the reference. Their maps change only if {@code move}. */
  static Result of(Burst burst, List<View> views, Template template, boolean move) {
    FrameFit fitter = new FrameFit(burst, template);
    int stride = (views.size() - 1) / MOST_FRAMES_FOR_NOISE + 1;
    List<Fitted> fitted =
        Parallel.map(views.size(), k -> fitter.fit(views.get(k), k % stride == 0));
    List<BlockFit> fits = fitted.stream().map(Fitted::fit).toList();
    int reference = views.stream().map(View::index).toList().indexOf(burst.referenceIndex());
    double meanSoftness =
        fits.stream().mapToDouble(fit -> fit.terms().get(SOFTNESS)).average().orElseThrow();
    List<View> better = new ArrayList<>();
    double[] shifts = new double[views.size()];
    for (int k = 0; k < views.size(); k++) {
      double[] terms = fits.get(k).terms().stream().mapToDouble(Double::doubleValue).toArray();
      for (int i = 0; i < TERMS; i++) {
        terms[i] -= i == SOFTNESS ? meanSoftness : fits.get(reference).terms().get(i);
      }
      shifts[k] = Math.hypot(terms[DX], terms[DY]);
      better.add(fitter.updated(views.get(k), terms, move));
    }
    return new Result(
        better,
        noise(fitted),
        Statistics.quantile(fits.stream().mapToDouble(BlockFit::localShare).toArray(), 0.7),
        move ? Statistics.median(shifts) : 0);
  }

  private static NoiseModel noise(List<Fitted> fitted) {
    List<Fitted> seen = fitted.stream().filter(frame -> !frame.residuals().isEmpty()).toList();
    return seen.isEmpty()
        ? NoiseModel.white(0, 0, 0)
        : NoiseEstimator.ofResiduals(
            seen.stream().map(frame -> Raster.stack(frame.residuals())).toList(),
            seen.stream().map(frame -> Raster.stack(frame.predictions())).toList());
  }

  private View updated(View view, double[] terms, boolean move) {
    RegisteredFrame frame = view.frame();
    if (move) {
      Homography back =
          Homography.translation(
              -limited(terms[DX], LARGEST_SHIFT), -limited(terms[DY], LARGEST_SHIFT));
      frame = frame.withMap(back.then(frame.motion().map()));
    }
    if (Math.abs(terms[GAIN]) < 0.5) {
      Brightness change =
          new Brightness(1 + terms[GAIN], terms[OFFSET]).restored(burst.range(), burst.range());
      frame = frame.withBrightness(frame.brightness().stream().map(change::then).toList());
    }
    return new View(frame, limited(terms[SOFTNESS], LARGEST_SOFTNESS));
  }

  private static double limited(double value, double bound) {
    return Math.max(-bound, Math.min(bound, value));
  }

  private Fitted fit(View view, boolean withResiduals) {
    Raster frame = burst.rangeOf(view).normalise(Template.grey(burst.measured(view)));
    Region area = subjectIn(view);
    int width = Math.min(BLOCK, area.width());
    int height = Math.min(BLOCK, area.height());
    int across = Math.min(MOST_BLOCKS_ALONG, area.width() / width);
    int down = Math.min(MOST_BLOCKS_ALONG, area.height() / height);
    List<float[][]> blocks = new ArrayList<>();
    for (int b = 0; b < across * down; b++) {
      int x = area.x() + (area.width() * (2 * (b % across) + 1) / across - width) / 2;
      int y = area.y() + (area.height() * (2 * (b / across) + 1) / down - height) / 2;
      float[][] columns = columns(frame, view, new Region(x, y, width, height));
      if (Rows.sum(columns[OFFSET]) > width * height / 2.0) {
        blocks.add(columns);
      }
    }
    List<NormalEquations> equations = blocks.stream().map(NormalEquations::of).toList();
    BlockFit fit = BlockFit.of(equations);
    if (!withResiduals) {
      return new Fitted(fit, List.of(), List.of());
    }
    List<float[][]> sound =
        telling(equations, fit, view.flow() != null).mapToObj(blocks::get).toList();
    return new Fitted(
        fit,
        sound.stream().map(columns -> plane(residual(columns, fit, view), width)).toList(),
        sound.stream().map(columns -> plane(columns[GAIN], width)).toList());
  }

  /** Where a frame shows the subject, moved to lie inside it. */
  private Region subjectIn(View view) {
    Region subject = burst.subject();
    Homography map = view.frame().motion().map();
    double x = subject.x() + subject.width() / 2.0;
    double y = subject.y() + subject.height() / 2.0;
    return new Region(
        (int)
            Math.max(
                0,
                Math.min(burst.shape().width() - subject.width(), subject.x() + map.x(x, y) - x)),
        (int)
            Math.max(
                0,
                Math.min(burst.shape().height() - subject.height(), subject.y() + map.y(x, y) - y)),
        0,
        subject.shape());
  }

  /** The indices of the blocks whose residuals show the noise. */
  private static IntStream telling(List<NormalEquations> blocks, BlockFit fit, boolean local) {
    double[] details =
        blocks.stream().mapToDouble(b -> b.product(DX, DX) + b.product(DY, DY)).toArray();
    double least = LEAST_DETAIL * Arrays.stream(details).average().orElse(0);
    int[] detailed = IntStream.range(0, details.length).filter(b -> details[b] >= least).toArray();
    double[] errors = fit.errors(blocks);
    double most =
        Statistics.quantile(
            Arrays.stream(detailed).mapToDouble(b -> errors[b]).toArray(),
            local ? SOUND_LOCAL_SHARE : 1);
    return Arrays.stream(detailed).filter(b -> errors[b] <= most);
  }

  /** What a fit leaves of a block, with NaN where that is missing or clipped. */
  private float[] residual(float[][] columns, BlockFit fit, View view) {
    IntensityRange range = burst.rangeOf(view);
    double clipped = (burst.saturation() - range.low()) / range.span() - 1e-5;
    float[] residual = columns[TERMS].clone();
    for (int i = 0; i < residual.length; i++) {
      if (columns[OFFSET][i] == 0 || columns[GAIN][i] + residual[i] >= clipped) {
        residual[i] = Float.NaN;
      }
    }
    for (int term = 0; term < TERMS; term++) {
      Rows.addScaled(residual, -fit.terms().get(term).floatValue(), columns[term]);
    }
    return residual;
  }

  private static Raster plane(float[] values, int width) {
    float[][] rows = new float[values.length / width][];
    Arrays.setAll(rows, y -> Arrays.copyOfRange(values, y * width, (y + 1) * width));
    return Raster.of(rows);
  }

  private void read(int channel, float[] xs, float[] ys, float[][] columns) {
    slopes.get(channel).read(xs, ys, columns[GAIN], columns[DX], columns[DY]);
    ScatteredSamples.read(curvature.channel(channel), xs, ys, columns[SOFTNESS]);
  }

  /** The terms and the residual at each pixel of a block, or zeros where it has no data. */
  private float[][] columns(Raster frame, View view, Region block) {
    int count = block.width() * block.height();
    float[] xs = new float[count];
    float[] ys = new float[count];
    float[][] columns = new float[TERMS + 1][count];
    float[] rowX = new float[block.width()];
    float[] rowY = new float[block.width()];
    for (int y = 0; y < block.height(); y++) {
      view.locate(block.x(), block.y() + y, grid, rowX, rowY);
      int start = y * block.width();
      System.arraycopy(rowX, 0, xs, start, rowX.length);
      System.arraycopy(rowY, 0, ys, start, rowX.length);
      System.arraycopy(frame.row(block.y() + y), block.x(), columns[TERMS], start, rowX.length);
    }
    read(0, xs, ys, columns);
    Bayer mosaic = burst.mosaic();
    for (int c = 1; mosaic != null && c < Bayer.CHANNELS; c++) {
      float[][] other = new float[TERMS][count];
      read(c, xs, ys, other);
      for (int i = 0; i < count; i++) {
        if (mosaic.channelAt(block.x() + i % block.width(), block.y() + i / block.width()) == c) {
          for (int term = 0; term < TERMS; term++) {
            columns[term][i] = other[term][i];
          }
        }
      }
    }
    Rows.subtract(columns[TERMS], columns[TERMS], columns[GAIN]);
    Arrays.fill(columns[OFFSET], 1);
    Region inside = grid.inside();
    for (int i = 0; i < count; i++) {
      if (!inside.covers(xs[i], ys[i]) || !Float.isFinite(columns[TERMS][i])) {
        for (float[] column : columns) {
          column[i] = 0;
        }
      }
    }
    return columns;
  }
}
