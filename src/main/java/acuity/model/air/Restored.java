package acuity.model.air;

import acuity.core.image.Picture;
import acuity.core.image.Raster;
import java.util.List;

/**
 * What a model of the air made of some frames.
 *
 * @param width of the blur at half its height, in pixels
 * @param residual the reference less the result pushed back through its blur
 */
public record Restored(Picture image, List<Frame> frames, double width, Picture residual) {
  /**
   * What became of one frame.
   *
   * @param residual the root mean square of what the model left unexplained
   * @param weight its share in the result, up to a factor
   */
  public record Frame(Raster psf, double noise, double residual, double weight) {}
}
