package acuity.model.optics;

import java.util.Arrays;

/**
 * The commonest errors of a wavefront, as Zernike terms. Each is the root mean square over the
 * pupil, in waves of the emission. The axes are the image's, with y downwards.
 *
 * @param astigmatism the term along the axes
 * @param obliqueAstigmatism the term along the diagonals
 */
public record Aberrations(
    double spherical, double comaX, double comaY, double astigmatism, double obliqueAstigmatism) {
  public static final Aberrations NONE = new Aberrations(0, 0, 0, 0, 0);

  /** From the terms in the order of {@link #terms}. */
  public static Aberrations of(double[] terms) {
    return new Aberrations(terms[0], terms[1], terms[2], terms[3], terms[4]);
  }

  public double[] terms() {
    return new double[] {spherical, comaX, comaY, astigmatism, obliqueAstigmatism};
  }

  /** The root mean square of all terms together. */
  public double total() {
    return Math.sqrt(Arrays.stream(terms()).map(term -> term * term).sum());
  }

  /** The error at a point of the unit pupil. */
  double waves(double u, double v) {
    double square = u * u + v * v;
    return spherical * Math.sqrt(5) * (6 * square * (square - 1) + 1)
        + Math.sqrt(8) * (3 * square - 2) * (comaX * u + comaY * v)
        + Math.sqrt(6) * (astigmatism * (u * u - v * v) + obliqueAstigmatism * 2 * u * v);
  }
}
