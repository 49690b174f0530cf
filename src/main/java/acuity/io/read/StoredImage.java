package acuity.io.read;

import acuity.core.task.Memory;
import acuity.core.task.Parallel;
import ij.ImagePlus;
import ij.ImageStack;
import java.util.function.IntFunction;

/**
 * An image whose header has been read.
 *
 * @param planes reads the ImageJ pixel array of a plane, counted from 0, on any thread
 */
record StoredImage(Layout layout, Metadata metadata, IntFunction<Object> planes) {
  /** A stack that would take more of the heap than this stays on disk. */
  private static final double RESIDENT_SHARE = 1.0 / 16;

  ImagePlus toImage(String title) {
    boolean large = layout.planeCount() > 1 && layout.bytes() > RESIDENT_SHARE * Memory.limit();
    ImagePlus image = new ImagePlus(title, large ? new DiskStack(this) : loaded());
    image.setDimensions(layout.channels(), layout.slices(), layout.frames());
    image.setOpenAsHyperStack(image.getNDimensions() > 3);
    return metadata.applyTo(image);
  }

  private ImageStack loaded() {
    ImageStack stack = new ImageStack(layout.width(), layout.height());
    for (Object pixels : Parallel.map(layout.planeCount(), planes)) {
      stack.addSlice(metadata.label(stack.size()), pixels);
    }
    return stack;
  }
}
