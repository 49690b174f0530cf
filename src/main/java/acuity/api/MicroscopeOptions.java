package acuity.api;

import acuity.auto.deconvolve.DeconvolveTask;
import acuity.auto.job.Key;
import acuity.auto.job.Values;
import acuity.auto.microscope.Instrument;
import acuity.auto.microscope.MicroscopeTask;
import acuity.auto.microscope.Wavelengths;
import org.jspecify.annotations.Nullable;

/**
 * The options of {@link Acuity#deconvolveMicroscope}. An ImgLib2 image has no metadata, so the
 * aperture, the wavelength and the immersion's index must be set. Lengths are in nanometres.
 */
public final class MicroscopeOptions extends Options<MicroscopeOptions> {
  /** Every option at its default. */
  public static final MicroscopeOptions AUTO = new MicroscopeOptions(Values.DEFAULTS);

  /** The kinds of microscope. */
  public enum Kind {
    /** Widefield, with a note. */
    AUTO,
    WIDEFIELD,
    CONFOCAL
  }

  private MicroscopeOptions(Values values) {
    super(values, MicroscopeOptions::new);
  }

  /** The objective's numerical aperture, up to 1.7. */
  public MicroscopeOptions withNa(@Nullable Double aperture) {
    return with(Instrument.NA, aperture);
  }

  /** The emission: one for all channels, or one for each. */
  public MicroscopeOptions withWavelength(double... nanometres) {
    return with(Instrument.WAVELENGTH, Wavelengths.of(Instrument.WAVELENGTH, nanometres));
  }

  /** The immersion's refractive index: 1 for air, 1.33 for water and about 1.52 for oil. */
  public MicroscopeOptions withImmersionIndex(@Nullable Double index) {
    return with(Instrument.IMMERSION_INDEX, index);
  }

  /** The kind of microscope. */
  public MicroscopeOptions withMicroscope(Kind kind) {
    return with(Instrument.MICROSCOPE, kind);
  }

  /** The size of a pixel in the sample; null for the image's scale. */
  public MicroscopeOptions withPixelSize(@Nullable Double nanometres) {
    return with(Instrument.PIXEL_SIZE, nanometres);
  }

  /** The distance between slices; null for the image's scale. */
  public MicroscopeOptions withStepSize(@Nullable Double nanometres) {
    return with(Instrument.STEP_SIZE, nanometres);
  }

  /** A confocal's lasers: one for all channels, one for each, or none for 0.94 of the emission. */
  public MicroscopeOptions withExcitation(double... nanometres) {
    return with(Instrument.EXCITATION, Wavelengths.of(Instrument.EXCITATION, nanometres));
  }

  /** The diameter of a confocal's pinhole in Airy units; 1 by default. */
  public MicroscopeOptions withPinhole(double diameter) {
    return with(Instrument.PINHOLE, diameter);
  }

  /** Whether to find the aberrations from the data, as by default, or to take an ideal lens. */
  public MicroscopeOptions withAberrations(boolean fitted) {
    return with(MicroscopeTask.ABERRATIONS, fitted);
  }

  /** How many to run, from 1 to 100000; null for as many as the photons allow. */
  public MicroscopeOptions withIterations(@Nullable Integer count) {
    return with(DeconvolveTask.ITERATIONS, count);
  }

  /** More than 1 is smoother, up to 1000. */
  public MicroscopeOptions withSmoothing(double factor) {
    return with(Key.SMOOTHING, factor);
  }

  /** See {@link DeconvolveOptions#withEvidence}. */
  public MicroscopeOptions withEvidence(boolean wanted) {
    return with(Key.EVIDENCE, wanted);
  }
}
