package acuity.auto.superres;

import acuity.core.image.Bayer;
import acuity.model.Quality;
import org.jspecify.annotations.Nullable;

/**
 * What to compute.
 *
 * @param factor how many times finer the result is, from 1 on
 * @param refineMotion whether the given global motion may be improved
 * @param alignChannels whether offsets of less than a pixel between channels are removed
 * @param keep the share of the frames, from 0 to 1, that is used: the sharpest ones
 * @param blur the sigma of the Gaussian blur to undo, in frame pixels; null to estimate it
 * @param smoothing multiplies the automatic weight of the prior
 * @param keepTransients whether the result shows what only the reference has, as a film must
 * @param mosaic the pattern of the raw frames that the channels were interpolated from, if any
 */
public record Settings(
    double factor,
    Method method,
    Quality quality,
    Local localMotion,
    boolean refineMotion,
    boolean alignChannels,
    double keep,
    @Nullable Double blur,
    double smoothing,
    boolean keepTransients,
    @Nullable Bayer mosaic) {

  /** How the frames become an image. */
  public enum Method {
    AUTO,
    SHIFT_AND_ADD,
    BACK_PROJECTION,
    BILATERAL_TV
  }

  /** Whether each frame gets a motion field on top of its global motion. */
  public enum Local {
    AUTO,
    ON,
    OFF
  }

  /** Everything else automatic. */
  public static Settings of(double factor) {
    return new Settings(
        factor, Method.AUTO, Quality.NORMAL, Local.AUTO, true, true, 1, null, 1, false, null);
  }

  public Settings withBlur(double sigma) {
    return new Settings(
        factor,
        method,
        quality,
        localMotion,
        refineMotion,
        alignChannels,
        keep,
        sigma,
        smoothing,
        keepTransients,
        mosaic);
  }
}
