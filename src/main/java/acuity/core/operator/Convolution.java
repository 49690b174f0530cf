package acuity.core.operator;

import acuity.core.fourier.Fft;
import acuity.core.fourier.Spectrum;
import acuity.core.image.Border;
import acuity.core.image.Raster;
import acuity.core.image.Region;
import acuity.core.image.Shape;
import java.util.function.IntUnaryOperator;

/**
 * Valid convolution, in 2-D or 3-D: the scene is larger than the frame by the kernel's size less
 * one, so nothing is assumed about borders.
 */
public final class Convolution implements Operator {
  private final Shape scene;
  private final Shape frame;
  private final Fft fft;
  private final Spectrum transfer;
  private final Spectrum work;

  public Convolution(Raster kernel, Shape scene) {
    // With the last tap as the origin, the valid part starts at the first pixel.
    this(kernel, scene, scene.shrunkBy(kernel.shape()), size -> size - 1);
  }

  private Convolution(Raster kernel, Shape scene, Shape frame, IntUnaryOperator origin) {
    this.scene = scene;
    this.frame = frame;
    fft = Fft.atLeast(scene);
    transfer =
        fft.transfer(
            kernel,
            origin.applyAsInt(kernel.width()),
            origin.applyAsInt(kernel.height()),
            origin.applyAsInt(kernel.depth()));
    work = new Spectrum(fft.shape());
  }

  /**
   * The map from a periodic scene, of at least the given size, to the frame at its origin. Opposite
   * borders share the margin, so it may be much narrower than a kernel with faint skirts. Taps
   * beyond the scene are dropped.
   */
  public static Convolution wrapped(Raster kernel, Shape frame, Shape scene) {
    Shape period = Fft.fastShape(scene);
    Region kept = Region.centred(kernel.shape().within(period), kernel.shape());
    return new Convolution(Border.ZERO.crop(kernel, kept), period, frame, size -> size / 2);
  }

  /** The same map by the faster of two ways, for a kernel that is applied many times. */
  public static Operator fastest(Raster kernel, Shape scene) {
    return SeparableConvolution.of(kernel, scene).orElseGet(() -> new Convolution(kernel, scene));
  }

  /** The part of the scene that lies under a frame, for a kernel centred at {@code size / 2}. */
  public static Region frameInScene(Shape frame, Shape kernel) {
    return new Region(
        (kernel.width() - 1) / 2, (kernel.height() - 1) / 2, (kernel.depth() - 1) / 2, frame);
  }

  /** A frame padded to the size of its scene. */
  public static Raster toScene(Raster frame, Shape kernel, Border border) {
    Region inner = frameInScene(frame.shape(), kernel);
    return border.crop(
        frame, new Region(-inner.x(), -inner.y(), -inner.z(), frame.shape().grownBy(kernel)));
  }

  /** The part of a scene that lies under its frame. */
  public static Raster toFrame(Raster scene, Shape kernel) {
    return Border.ZERO.crop(scene, frameInScene(scene.shape().shrunkBy(kernel), kernel));
  }

  /** A blurred copy of the same size. */
  public static Raster same(Raster image, Raster kernel, Border border) {
    return valid(toScene(image, kernel.shape(), border), kernel);
  }

  public static Raster valid(Raster scene, Raster kernel) {
    return new Convolution(kernel, scene.shape()).apply(scene);
  }

  @Override
  public Shape inputShape() {
    return scene;
  }

  @Override
  public Shape outputShape() {
    return frame;
  }

  @Override
  public void apply(Raster input, Raster output) {
    fft.forward(input, work);
    work.multiply(transfer);
    fft.inverse(work, output);
  }

  @Override
  public void adjoint(Raster output, Raster input) {
    fft.forward(output, work);
    work.multiplyConjugate(transfer);
    fft.inverse(work, input);
  }
}
