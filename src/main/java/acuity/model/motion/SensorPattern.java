package acuity.model.motion;

import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Statistics;
import acuity.core.operator.Separable;
import java.util.List;

/**
 * The fine pattern that stays on the sensor, such as unequal gains of its pixels. It shows at the
 * frequencies at which frames agree better as recorded than aligned. At lower ones, where the scene
 * hides it, it is taken to be no weaker.
 */
final class SensorPattern {
  /** Rough poses and interpolation leave the aligned frames at least this share of a scene. */
  private static final double KEPT = 0.5;

  private final Spectra spectra;
  private final Raster mean;
  private final Raster seen;
  private final Raster chance;
  private Raster power;
  private boolean learnt;

  /** Prepares two or more frames without gaps. */
  SensorPattern(List<Raster> frames, Spectra spectra, Shading shading) {
    this.spectra = spectra;
    mean = Pointwise.mean(frames);
    Raster doubt = new Raster(mean.shape());
    for (int k = 0; k + 1 < frames.size(); k += 2) {
      Pointwise.addScaled(
          doubt, 1.0 / frames.size(), Pointwise.difference(frames.get(k), frames.get(k + 1)));
    }
    seen = spectra.slopePower(spectra.gradient(mean).stream().map(shading::removedFrom).toList());
    chance = spectra.slopePower(spectra.gradient(shading.removedFrom(doubt)));
    power = new Raster(seen.shape());
  }

  /**
   * Measures the pattern, unless that was done, and says if one was found just now.
   *
   * @param aligned the power of the slopes of the aligned frames' mean
   * @param noise the part of it that is noise
   */
  boolean learn(Raster aligned, Raster noise) {
    if (learnt) {
      return false;
    }
    Raster moving = spectra.ofSlopes(Pointwise.difference(aligned, noise));
    Raster still = spectra.ofSlopes(Pointwise.difference(seen, chance));
    Raster least = spectra.ofSlopes(chance);
    Pointwise.multiply(least, spectra.luck());
    Pointwise.addScaled(least, 1 / KEPT, Pointwise.map(moving, own -> Math.max(0, own)));
    power = spectra.highestBeyond(Pointwise.map(still, least, (own, low) -> own > low ? own : 0));
    learnt = Statistics.max(power) > 0;
    return learnt;
  }

  Raster power() {
    // Patterns of rows or columns fill few frequencies of a ring.
    Raster own = spectra.withPeaks(seen);
    Pointwise.divide(own, spectra.mean(own));
    Pointwise.multiply(own, power);
    return own;
  }

  /** Wiener's estimate of the pattern. */
  Raster image() {
    Raster share =
        Pointwise.map(
            power, spectra.ofSlopes(seen), (own, all) -> Math.min(1, own / (all + 1e-30)));
    // The sharp borders of the mean would ring.
    Raster fine = Pointwise.difference(mean, Separable.smooth(mean, 4));
    return spectra.filtered(fine, share);
  }
}
