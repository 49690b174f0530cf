package acuity.core.task;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.core.image.Statistics;
import acuity.testing.Rasters;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;

class ParallelTest {
  @Test
  void sumsDoNotDependOnTheThreadCount() {
    Raster noise = Rasters.random(new Shape(500, 400), 1);
    double single = Parallel.withThreads(1, () -> Statistics.dot(noise, noise));
    assertThat(Parallel.withThreads(5, () -> Statistics.dot(noise, noise))).isEqualTo(single);
  }

  @Test
  void aFailureInAnyTaskReachesTheCaller() {
    assertThatThrownBy(
            () ->
                Parallel.forEach(
                    100,
                    i -> {
                      if (i == 57) {
                        throw new BadInputException("task 57");
                      }
                    }))
        .hasMessage("task 57");
  }

  @Test
  void interruptingTheOwnerStopsTheLoop() {
    Thread owner = Thread.currentThread();
    assertThatThrownBy(() -> Parallel.forEach(100_000, i -> owner.interrupt()))
        .isInstanceOf(CancellationException.class);
    assertThat(Thread.interrupted()).isTrue();
  }
}
