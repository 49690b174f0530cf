package acuity.io.read;

import ij.VirtualStack;
import ij.process.ByteProcessor;
import ij.process.ColorProcessor;
import ij.process.FloatProcessor;
import ij.process.ImageProcessor;
import ij.process.ShortProcessor;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A virtual stack that reads a plane anew each time. Several threads may read it at once. */
public final class DiskStack extends VirtualStack {
  private final StoredImage source;

  DiskStack(StoredImage source) {
    super(source.layout().width(), source.layout().height());
    this.source = source;
  }

  @Override
  public Object getPixels(int n) {
    return source.planes().apply(Objects.checkIndex(n - 1, getSize()));
  }

  @Override
  public ImageProcessor getProcessor(int n) {
    Object pixels = getPixels(n);
    return switch (getBitDepth()) {
      case 8 -> new ByteProcessor(getWidth(), getHeight(), (byte[]) pixels);
      case 16 -> new ShortProcessor(getWidth(), getHeight(), (short[]) pixels, null);
      case 32 -> new FloatProcessor(getWidth(), getHeight(), (float[]) pixels);
      default -> new ColorProcessor(getWidth(), getHeight(), (int[]) pixels);
    };
  }

  @Override
  public int getSize() {
    return source.layout().planeCount();
  }

  @Override
  public int getBitDepth() {
    return source.layout().bitDepth();
  }

  @Override
  public @Nullable String getSliceLabel(int n) {
    return source.metadata().label(n - 1);
  }
}
