package acuity.api;

import acuity.auto.microscope.Instrument;
import acuity.auto.microscope.Wavelengths;
import acuity.command.Deblur;
import acuity.command.Deconvolve;
import acuity.command.DeconvolveMicroscope;
import acuity.command.Denoise;
import acuity.command.Enlarge;
import acuity.command.IdentifyBlur;
import acuity.command.Register;
import acuity.command.SuperResolve;
import acuity.command.spec.AcuityCommand;
import acuity.command.spec.Option;
import acuity.core.text.Choices;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A task's command, and its call in the library. */
enum Doors {
  DEBLUR(Deblur.class, DeblurOptions.AUTO),
  SUPER_RESOLVE(SuperResolve.class, SuperResolveOptions.AUTO),
  DECONVOLVE(Deconvolve.class, DeconvolveOptions.AUTO),
  DECONVOLVE_MICROSCOPE(DeconvolveMicroscope.class, MicroscopeOptions.AUTO),
  REGISTER(Register.class, RegisterOptions.AUTO),
  IDENTIFY_BLUR(IdentifyBlur.class, IdentifyOptions.AUTO),
  ENLARGE(Enlarge.class, EnlargeOptions.AUTO),
  DENOISE(Denoise.class, DenoiseOptions.AUTO);

  final Class<? extends AcuityCommand> command;

  @SuppressWarnings("ImmutableEnumChecker") // Options are immutable, though not annotated so.
  final Options<?> defaults;

  Doors(Class<? extends AcuityCommand> command, Options<?> defaults) {
    this.command = command;
    this.defaults = defaults;
  }

  /** Calls the {@code with} method that is named after a command's option. */
  static Options<?> set(Options<?> options, Option option, @Nullable Object value) {
    Method wither =
        Arrays.stream(options.getClass().getMethods())
            .filter(method -> method.getName().equalsIgnoreCase("with" + option.name()))
            .findAny()
            .orElseThrow(() -> new AssertionError("The library lacks " + option.name()));
    Object given = value;
    if (wither.getParameterTypes()[0].isEnum()) {
      given =
          Arrays.stream(wither.getParameterTypes()[0].getEnumConstants())
              .filter(constant -> Choices.word((Enum<?>) constant).equals(value))
              .findAny()
              .orElse(null);
      if (given == null && !Option.AUTO.equals(value)) {
        throw new AssertionError("The library lacks " + option.name() + "=" + value);
      }
    }
    if (wither.getParameterTypes()[0] == double[].class) {
      given = Wavelengths.parse(Instrument.WAVELENGTH, String.valueOf(value));
    }
    try {
      return (Options<?>) wither.invoke(options, given);
    } catch (InvocationTargetException e) {
      throw (RuntimeException) e.getCause();
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }

  Result call(Observations input, @Nullable Observations psf, Options<?> options) {
    return switch (this) {
      case DEBLUR -> Acuity.deblur(input, (DeblurOptions) options, null);
      case SUPER_RESOLVE -> Acuity.superResolve(input, (SuperResolveOptions) options, null);
      case DECONVOLVE ->
          Acuity.deconvolve(input, Objects.requireNonNull(psf), (DeconvolveOptions) options, null);
      case DECONVOLVE_MICROSCOPE ->
          Acuity.deconvolveMicroscope(input, (MicroscopeOptions) options, null);
      case REGISTER -> Acuity.register(input, (RegisterOptions) options, null);
      case IDENTIFY_BLUR -> Acuity.identifyBlur(input, (IdentifyOptions) options, null);
      case ENLARGE -> Acuity.enlarge(input, (EnlargeOptions) options, null);
      case DENOISE -> Acuity.denoise(input, (DenoiseOptions) options, null);
    };
  }
}
