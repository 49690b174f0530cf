package acuity.io.read;

import java.util.function.IntUnaryOperator;

/**
 * The axes along which the pages of a TIFF file run.
 *
 * @param page the page at a position, where positions run through channels, slices and frames
 */
record PageOrder(int channels, int slices, int frames, IntUnaryOperator page) {
  static PageOrder inTurn(int channels, int slices, int frames) {
    return new PageOrder(channels, slices, frames, position -> position);
  }

  int count() {
    return channels * slices * frames;
  }
}
