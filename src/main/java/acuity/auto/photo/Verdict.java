package acuity.auto.photo;

import acuity.model.measure.EdgeSharpness;

/**
 * Whether a photograph's PSF can be trusted, and so how much of its correction is made.
 *
 * @param strength the PSF's {@link Support}
 * @param parametric whether it is a line, disc or Gaussian that the spectrum shows by itself
 * @param varies whether the blur plainly changes across the field
 */
public record Verdict(
    double strength, Look look, boolean parametric, boolean forced, boolean varies) {
  /**
   * Sharper edges than this are those of a sharp photograph, and a blur needs ever more support.
   */
  private static final double SHARP = 2.3;

  private static final double SUPPORT_PER_SHARPNESS = 0.2;

  /**
   * What a photograph looks like before any search.
   *
   * @param sharpness its {@link EdgeSharpness}; 0 if it has no edges
   * @param noisy whether its noise could pass for sharp edges
   */
  public record Look(double sharpness, boolean noisy) {
    private static final int WINDOW = 320;

    /** As a share of the picture's range. */
    private static final double MUCH_NOISE = 0.035;

    static Look of(Shot shot) {
      Patch patch = shot.textured(0, WINDOW);
      double sharpness = EdgeSharpness.of(patch.plane(), patch.noise());
      return new Look(sharpness, sharpness > 0 && patch.noise() > MUCH_NOISE);
    }

    boolean isSoft() {
      return sharpness > 0 && sharpness < SHARP;
    }
  }

  /** The verdict on a blur that changes across the field, and has this support in the corners. */
  Verdict varying(double inCorners) {
    return new Verdict(
        (strength + Math.max(Support.HINT, inCorners)) / 2, look, false, forced, true);
  }

  /** The verdict on a grid whose typical cell has this support. */
  Verdict withCells(double typical) {
    return new Verdict(typical, look, false, forced, false);
  }

  /** The support from which a PSF is trusted. */
  public double needed() {
    return Support.ENOUGH + SUPPORT_PER_SHARPNESS * Math.max(0, look.sharpness() - SHARP);
  }

  /** Whether the photograph bears out the PSF. */
  public boolean isTrusted() {
    return strength >= needed() || (parametric && look.isSoft());
  }

  /** Whether the photograph needs no deblurring. */
  public boolean isSharp() {
    return !isTrusted() && !look.isSoft() && !look.noisy() && !varies;
  }

  /** The share of the correction that is made. Half of a wrong one does less than half its harm. */
  public double share() {
    if (isTrusted() || forced) {
      return 1;
    }
    return look.isSoft() && strength >= Support.HINT ? 0.5 : 0;
  }
}
