package acuity.io.read;

import acuity.core.task.BadInputException;
import acuity.core.task.Memory;

/**
 * The size and type of an image. Planes run through channels first, then slices, then frames.
 *
 * @param bitDepth as in ImageJ: 8, 16, 32 for float, or 24 for RGB
 */
record Layout(int width, int height, int bitDepth, int channels, int slices, int frames) {
  static final int RGB = 24;
  static final int MOST_PLANES = 1_000_000;
  private static final long MOST_PIXELS = 1L << 30;

  /** Refuses what a header claims if it is impossible, beyond the limits or beyond the heap. */
  static void check(InputFile file, long width, long height, double planes) {
    if (width < 1 || height < 1 || planes < 1) {
      throw file.damaged("its header describes an empty image");
    }
    String claim = file.path() + " claims " + width + " x " + height + " pixels";
    if ((double) width * height > MOST_PIXELS || planes > MOST_PLANES) {
      throw new BadInputException(
          claim
              + " in "
              + (long) planes
              + " plane(s), beyond the size limit of 2^30 pixels a plane and a million planes."
              + " If it is not damaged, split it.");
    }
    try {
      Memory.require((double) Float.BYTES * width * height);
    } catch (BadInputException e) {
      throw new BadInputException(claim + ". " + e.getMessage(), e);
    }
  }

  int planeCount() {
    return channels * slices * frames;
  }

  double bytes() {
    return (bitDepth == RGB ? 4.0 : bitDepth / 8.0) * width * height * planeCount();
  }

  Layout withAxes(int channels, int slices, int frames) {
    return new Layout(width, height, bitDepth, channels, slices, frames);
  }
}
