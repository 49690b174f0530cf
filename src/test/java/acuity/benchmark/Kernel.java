package acuity.benchmark;

import acuity.core.fourier.Fft;
import acuity.core.fourier.Spectrum;
import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.testing.Rasters;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import org.jtransforms.fft.FloatFFT_2D;
import org.jtransforms.fft.FloatFFT_3D;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import pl.edu.icm.jlargearrays.ConcurrencyUtils;

/** The inner steps of the solvers, on all cores, at sizes that padding really produces. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(value = 1, jvmArgs = "-XX:+UseParallelGC")
@Warmup(iterations = 2, time = 700, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 4, time = 400, timeUnit = TimeUnit.MILLISECONDS)
public class Kernel {
  @Param({"300x300x1", "1080x1080x1", "2160x2160x1", "288x288x96"})
  public String size;

  private Raster image;
  private Fft fft;
  private Spectrum spectrum;
  private Runnable reference;

  @Setup
  public void prepare() {
    int[] sides = Arrays.stream(size.split("x", -1)).mapToInt(Integer::parseInt).toArray();
    image = Rasters.random(new Shape(sides[0], sides[1], sides[2]), 1);
    fft = Fft.of(image.shape());
    spectrum = new Spectrum(image.shape());
    // JTransforms has real transforms in place only for powers of two.
    float[] flat = new float[2 * (int) image.shape().count()];
    if (sides[2] == 1) {
      FloatFFT_2D plan = new FloatFFT_2D(sides[1], sides[0]);
      reference =
          () -> {
            plan.realForwardFull(flat);
            plan.complexInverse(flat, true);
          };
    } else {
      FloatFFT_3D plan = new FloatFFT_3D(sides[2], sides[1], sides[0]);
      reference =
          () -> {
            plan.realForwardFull(flat);
            plan.complexInverse(flat, true);
          };
    }
  }

  /** JTransforms' threads would keep the fork alive. */
  @TearDown
  public void stopThreads() {
    ConcurrencyUtils.getThreadPool().shutdownNow();
  }

  @Benchmark
  public void transformAndInvert() {
    fft.forward(image, spectrum);
    fft.inverse(spectrum, image);
  }

  @Benchmark
  public void transformAndInvertInJTransforms() {
    reference.run();
  }
}
