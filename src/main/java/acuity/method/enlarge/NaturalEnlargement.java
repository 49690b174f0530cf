package acuity.method.enlarge;

import acuity.core.image.Picture;
import acuity.core.operator.Interpolation;
import acuity.core.task.Progress;

/** Enlarges a picture so that binning gives the input back. */
public final class NaturalEnlargement {
  private NaturalEnlargement() {}

  public static Picture enlarge(Picture picture, double factor, Progress progress) {
    Picture fine = picture.map(channel -> Interpolation.LANCZOS.enlarge(channel, factor));
    new Consistency(picture.shape(), factor).impose(picture, fine);
    progress.report(1);
    return fine;
  }
}
