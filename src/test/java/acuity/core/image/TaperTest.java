package acuity.core.image;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class TaperTest {
  @Test
  void hannWindowsThatOverlapByHalfSumToOne() {
    double[] window = Taper.hann(10);
    for (int i = 0; i < 5; i++) {
      assertThat(window[i] + window[i + 5]).isCloseTo(1, within(1e-12));
    }
    assertThat(Taper.hann(1)).containsExactly(1);
  }

  @Test
  void tukeysWindowFadesOnlyItsEnds() {
    assertThat(Taper.tukey(4, 0.25)).containsExactly(new double[] {0.5, 1, 1, 0.5}, within(1e-12));
  }
}
