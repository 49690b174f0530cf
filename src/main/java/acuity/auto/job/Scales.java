package acuity.auto.job;

import acuity.core.image.Region;

/** The calibration of a hyperstack. */
public record Scales(Spacing x, Spacing y, Spacing z, Spacing t) {
  public static final Scales PIXELS =
      new Scales(Spacing.PIXELS, Spacing.PIXELS, Spacing.PIXELS, Spacing.PIXELS);

  /** That of the same area in finer pixels. */
  public Scales finer(double factor) {
    return new Scales(x.finer(factor), y.finer(factor), z, t);
  }

  /** That of a part of each plane or volume. */
  public Scales within(Region part) {
    return new Scales(
        x.withOrigin(x.origin() - part.x()),
        y.withOrigin(y.origin() - part.y()),
        z.withOrigin(z.origin() - part.z()),
        t);
  }

  /** That of a list of PSFs on this grid, which have a pixel size but no place. */
  public Scales ofKernels() {
    return new Scales(x.withOrigin(0), y.withOrigin(0), Spacing.PIXELS, Spacing.PIXELS);
  }
}
