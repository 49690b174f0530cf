package acuity.method.deconvolve;

/** How much time to spend on the prior. */
public enum Quality {
  NORMAL,
  BEST
}
