package acuity.method.deblur.multiframe;

/** Whose constants a method uses. */
public enum Preset {
  /** Those that work, with the noise bias of the cross-relation removed. */
  AUTO,
  PUBLISHED
}
