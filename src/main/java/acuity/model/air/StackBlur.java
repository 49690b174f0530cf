package acuity.model.air;

import acuity.core.fourier.Canvas;
import acuity.core.fourier.Fft;
import acuity.core.fourier.Spectrum;
import acuity.core.image.Border;
import acuity.core.image.IntensityRange;
import acuity.core.image.Raster;
import acuity.core.image.Region;
import acuity.core.image.Shape;
import acuity.model.blur.Periodogram;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/**
 * The blur that is left in a stack of frames, read from its spectrum: a power law, times the
 * transfer function of a long exposure, plus noise. The law's slope is fitted too, near a steep one
 * for objects on the sky, so that a planet which darkens to its limb does not pass for more blurred
 * than it is.
 *
 * @param width of the PSF at half its height, in pixels
 */
record StackBlur(double width, PowerLaw scene) {
  private static final int TILE = 128;
  private static final int MOST_TILES_ALONG = 8;

  /** The window leaks into the rings before this one. */
  private static final int FIRST_RING = 3;

  /** Frames share some noise, such as that of compression, which their differences cannot show. */
  private static final double HIDDEN_NOISE = 2;

  /** Rings with less than this many times the noise's power end the fit. */
  private static final double CLEAR = 3;

  // The slopes of landscapes and of planets, and how strongly they count beside the spectrum, in
  // which each octave counts 0.7.
  private static final double SLOPE = 2.7;
  private static final double SLOPE_ON_SKY = 3.8;
  private static final double SLOPE_WEIGHT = 0.5;
  private static final double LEAST_WEIGHT = 1e-3;

  /**
   * A spectrum that is flatter than expected by more than this, as that of stars is, is believed.
   */
  private static final double SLOPE_ERROR = 1;

  /** Fried's law: the transfer function is exp(-3.44 (f w / 0.98)^(5/3)) for a width w. */
  private static final double EXPONENT = 5.0 / 3;

  private static final double DECAY = 3.56;

  /** The variance of the error in the transfer function, for each pixel of the blur's width. */
  private static final double DOUBT = 0.0015;

  private static final double STIFFNESS = 0.1;
  private static final int STEPS = 20;

  /** The spectrum of a plane without gaps. */
  private static Radial spectrum(Raster plane) {
    int side = Math.min(TILE, plane.shape().shortSide());
    // The tiles reach over the borders, or their windows would hide all but the middle.
    Raster padded = Border.MIRROR.pad(plane, side / 4);
    Periodogram tiles =
        Periodogram.of(padded, Periodogram.tiling(padded.shape(), side, MOST_TILES_ALONG));
    return Radial.of(tiles.power(), tiles.tile());
  }

  /** Fits a stack without gaps, given a sample of its noise. */
  static StackBlur of(Raster stack, Raster noiseSample) {
    Radial power = spectrum(stack);
    Radial noise = spectrum(noiseSample);
    double usual = Sky.isEmpty(stack) ? SLOPE_ON_SKY : SLOPE;
    double free = fit(power, noise, usual, LEAST_WEIGHT).scene().slope();
    return fit(power, noise, Math.min(usual, free + SLOPE_ERROR), SLOPE_WEIGHT);
  }

  private static StackBlur fit(Radial power, Radial noise, double slope, double slopeWeight) {
    // The unknowns are the law's level and slope, and the width to the power of Fried's exponent.
    RealMatrix normal =
        MatrixUtils.createRealDiagonalMatrix(new double[] {1e-9, slopeWeight, 1e-6});
    RealVector right = new ArrayRealVector(new double[] {0, slopeWeight * slope, 0});
    for (int ring = FIRST_RING;
        ring < power.count() && power.get(ring) > CLEAR * HIDDEN_NOISE * noise.get(ring);
        ring++) {
      double f = power.frequency(ring);
      double signal = power.get(ring) - HIDDEN_NOISE * noise.get(ring);
      // Each octave counts alike, since scenes stray from the law by more than chance does.
      double weight = signal / power.get(ring) / ring;
      RealVector terms =
          new ArrayRealVector(new double[] {1, -Math.log(f), -2 * DECAY * Math.pow(f, EXPONENT)});
      normal = normal.add(terms.outerProduct(terms).scalarMultiply(weight));
      right = right.combine(1, weight * Math.log(signal), terms);
    }
    double[] fit = new QRDecomposition(normal).getSolver().solve(right).toArray();

    return new StackBlur(Math.pow(Math.max(0, fit[2]), 1 / EXPONENT), new PowerLaw(fit[0], fit[1]));
  }

  double transfer(double frequency) {
    return Math.exp(-DECAY * Math.pow(frequency * width, EXPONENT));
  }

  Raster psf() {
    return Radial.kernel(2 * (int) Math.ceil(2.5 * width + 1) + 1, this::transfer);
  }

  /** The likeliest scene that is nowhere darker than the sky, for a stack without gaps. */
  Raster undo(Raster stack, Raster noiseSample, double smoothing) {
    Radial noise = spectrum(noiseSample);
    IntensityRange range = new IntensityRange(Sky.range(stack).low(), 1);
    int margin = psf().width();
    Raster padded = Border.MIRROR.pad(range.normalise(stack), margin);
    Fft fft = Fft.atLeast(padded.shape().grownBy(new Shape(margin, margin)));
    Raster canvas = new Raster(fft.shape());
    Canvas.extend(padded, canvas);
    Spectrum evidence = fft.forward(canvas);
    PositiveScene sharp = new PositiveScene(fft, evidence.copy());
    evidence.multiply(Radial.filter(fft.shape(), this::transfer));
    Raster precision =
        Radial.filter(
            fft.shape(),
            f ->
                Math.pow(transfer(f), 2)
                    + smoothing
                        * (HIDDEN_NOISE * noise.at(f) / scene.at(f)
                            + DOUBT * width * (1 - transfer(f))));
    sharp.improve(precision, evidence, STIFFNESS, STEPS);
    return range.restore(
        Border.ZERO.crop(sharp.image(), Region.of(stack.shape()).moved(margin, margin)));
  }
}
