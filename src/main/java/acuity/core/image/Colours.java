package acuity.core.image;

/** Tells a colour photograph, whose channels show the same edges, from unrelated channels. */
public final class Colours {
  private static final int WINDOW = 256;
  private static final int REACH = 4;
  private static final double LEAST_CORRELATION = 0.7;

  /** Channels that are weighed alike must be of a similar contrast. */
  private static final double MOST_CONTRAST_RATIO = 3;

  private Colours() {}

  public static boolean shareEdges(Picture picture) {
    Region window = TexturedWindow.of(picture.channel(0), WINDOW);
    Raster first = edges(picture.channel(0), window);
    for (int c = 1; c < picture.channelCount(); c++) {
      Raster other = edges(picture.channel(c), window);
      double a = Statistics.norm(first);
      double b = Statistics.norm(other);
      if (!(Statistics.dot(first, other) > LEAST_CORRELATION * a * b)
          || Math.max(a, b) > MOST_CONTRAST_RATIO * Math.min(a, b)) {
        return false;
      }
    }
    return true;
  }

  private static Raster edges(Raster channel, Region window) {
    return Pointwise.map(
        Border.REPLICATE.crop(channel, window),
        Border.REPLICATE.crop(channel, window.moved(REACH, REACH)),
        (here, there) -> Double.isFinite(there - here) ? there - here : 0);
  }
}
