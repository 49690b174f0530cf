package acuity.core.image;

/** Windows that fade an image towards its borders, which would otherwise leak into its spectrum. */
public final class Taper {
  /** The share of each side over which Hann's window fades. */
  public static final double HANN = 0.5;

  private Taper() {}

  /** Hann's window, sampled at the centres of the pixels, so that none gets a weight of zero. */
  public static double[] hann(int size) {
    return tukey(size, HANN);
  }

  /** Tukey's window: 1 in the middle, and a raised cosine over a share of the size at each end. */
  public static double[] tukey(int size, double share) {
    double[] weights = new double[size];
    for (int i = 0; i < size; i++) {
      double depth = Math.min(i + 0.5, size - i - 0.5) / (share * size);
      weights[i] = Math.pow(Math.sin(Math.PI / 2 * Math.min(1, depth)), 2);
    }
    return weights;
  }

  /** A plane less its mean, under Tukey's window along both axes. */
  public static Raster faded(Raster plane, double share) {
    double mean = Statistics.mean(plane);
    double[] across = tukey(plane.width(), share);
    double[] down = tukey(plane.height(), share);
    return Raster.generate(plane.shape(), (x, y) -> (plane.get(x, y) - mean) * across[x] * down[y]);
  }
}
