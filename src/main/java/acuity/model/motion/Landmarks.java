package acuity.model.motion;

import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Statistics;
import acuity.core.image.Taper;
import acuity.core.operator.AxisMap;
import acuity.core.operator.Separable;
import acuity.core.task.LazyList;
import java.util.List;

/**
 * Reduces the frames of a recording to what tells their place. Every frequency above the noise
 * counts alike, so bands and shading, which fill few, count for little. The finest are left out,
 * since the sensor's pattern lies there. And no object counts for more because it is bright.
 */
final class Landmarks {
  private static final double SHADING_SIGMA = 2;
  private static final double FINEST_SIGMA = 1;
  private static final double CONTRAST_SIGMA = 3;
  private static final double TAPERED_SHARE = 0.06;

  /** A scene may be as flat as noise, so each frequency is taken to hold this share of signal. */
  private static final double LEAST_SIGNAL = 0.03;

  /** Detail with this many times the usual energy is half way to full contrast. */
  private static final double SALIENT = 9;

  private final Spectra spectra;
  private final Raster window;
  private final Raster filter;

  /** Learns the spectrum from some planes or volumes without gaps. */
  Landmarks(List<Raster> sample) {
    spectra = new Spectra(sample.get(0).shape());
    window = Taper.window(sample.get(0).shape(), TAPERED_SHARE);
    Raster power = spectra.meanPower(LazyList.map(sample, this::detail));
    Raster level =
        Pointwise.map(
            spectra.typical(power),
            spectra.highPass(SHADING_SIGMA),
            (own, pass) -> own / (pass * pass + 1e-6));
    double noise = Statistics.quantile(level, 0.3);
    filter =
        Pointwise.map(
            level,
            spectra.withPeaks(power),
            (own, all) -> Math.sqrt(Math.max(LEAST_SIGNAL, 1 - noise / own) / all));
    Pointwise.multiply(filter, spectra.lowPass(FINEST_SIGMA, FINEST_SIGMA / 2));
  }

  private Raster detail(Raster frame) {
    Raster detail = Pointwise.difference(frame, Separable.smooth(frame, SHADING_SIGMA));
    Pointwise.multiply(detail, window);
    return detail;
  }

  /** The landmarks of a frame. Threads may share this. */
  Raster of(Raster frame) {
    if (Statistics.max(frame) == Statistics.min(frame)) {
      return new Raster(frame.shape());
    }
    Raster marks = spectra.filtered(detail(frame), filter);
    Raster energy = marks.copy();
    Pointwise.multiply(energy, marks);
    energy = AxisMap.gaussian(frame.depth(), 1).alongZ(Separable.smooth(energy, CONTRAST_SIGMA));
    double floor =
        SALIENT * Statistics.quantile(Separable.bin(energy, 4), 0.5)
            + 0.1 * Statistics.mean(energy)
            + Float.MIN_NORMAL;
    return Pointwise.map(marks, energy, (value, local) -> value / Math.sqrt(local + floor));
  }
}
