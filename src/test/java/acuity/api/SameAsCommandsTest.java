package acuity.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import acuity.auto.job.Message;
import acuity.command.SuperResolve;
import acuity.command.data.Tables;
import acuity.command.spec.Declaration;
import acuity.command.spec.ImageCommand;
import acuity.command.spec.MacroText;
import acuity.command.spec.Option;
import acuity.command.spec.Outcome;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.operator.Homography;
import acuity.core.psf.PsfModels;
import acuity.core.task.Progress;
import acuity.core.text.Names;
import acuity.core.text.Numbers;
import acuity.model.simulate.Camera;
import acuity.model.simulate.Noise;
import acuity.testing.Commands;
import acuity.testing.Photograph;
import acuity.testing.Pixels;
import ij.ImagePlus;
import ij.measure.Calibration;
import ij.measure.ResultsTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.type.numeric.RealType;
import net.imglib2.util.Intervals;
import net.imglib2.view.Views;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Each task gives the same pixels, calibration, tables and findings as its command. */
class SameAsCommandsTest {
  private static final int SIDE = 56;

  /** Sizes along C, Z and T, and options as in a macro. */
  static Stream<Arguments> cases() {
    return Stream.of(
        arguments(Doors.DEBLUR, 1, 1, 2, ""),
        arguments(
            Doors.DEBLUR, 2, 2, 2, "psf_size=9 smoothing=2 force evidence frames=z reference=2"),
        arguments(Doors.DEBLUR, 1, 1, 1, "psf_size=7 grid=2 quality=best force"),
        arguments(Doors.SUPER_RESOLVE, 1, 1, 3, ""),
        arguments(
            Doors.SUPER_RESOLVE,
            2,
            2,
            4,
            "factor=1.5 keep=50 model=rigid local_motion=on blur=0.7 smoothing=2 align_channels=false evidence reference=2"),
        arguments(
            Doors.SUPER_RESOLVE,
            3,
            1,
            1,
            "frames=c window=2 method=shift-and-add motion_table=given"),
        arguments(Doors.DECONVOLVE, 1, 1, 1, "quality=best"),
        arguments(
            Doors.DECONVOLVE,
            2,
            2,
            2,
            "method=richardson-lucy-tv iterations=4 smoothing=3 noise=5 psf_slices=channels fuse evidence"),
        arguments(Doors.DECONVOLVE, 1, 3, 2, "psf_slices=depth iterations=3 evidence"),
        arguments(
            Doors.DECONVOLVE_MICROSCOPE, 1, 3, 1, "na=1.2 wavelength=520 immersion_index=1.33"),
        arguments(
            Doors.DECONVOLVE_MICROSCOPE,
            2,
            2,
            2,
            "microscope=confocal na=1.4 wavelength=460,520 excitation=405,488 immersion_index=1.52 pinhole=2 pixel_size=70 step_size=200 aberrations=false iterations=5 smoothing=2 evidence"),
        arguments(Doors.REGISTER, 1, 3, 1, ""),
        arguments(
            Doors.REGISTER,
            2,
            2,
            3,
            "model=affine channel=2 edges=crop interpolation=bilinear match_brightness slices_together reference=3"),
        arguments(Doors.REGISTER, 1, 2, 2, "method=phase-correlation edges=nan frames=z"),
        arguments(Doors.REGISTER, 1, 2, 2, "model=local max_shift=9"),
        arguments(Doors.REGISTER, 2, 3, 2, "volumes"),
        arguments(Doors.REGISTER, 1, 1, 3, "motion_table=given edges=zero"),
        arguments(Doors.IDENTIFY_BLUR, 1, 1, 1, ""),
        arguments(Doors.IDENTIFY_BLUR, 2, 1, 2, "kind=gaussian restore"),
        arguments(Doors.ENLARGE, 1, 1, 1, "oversampling=2"),
        arguments(Doors.ENLARGE, 2, 2, 2, "factor=2.5 method=lanczos oversampling=2"),
        arguments(Doors.DENOISE, 1, 1, 3, ""),
        arguments(
            Doors.DENOISE,
            2,
            2,
            2,
            "noise=4 across=z noise_model=poisson-gaussian method=non-local-means"));
  }

  @ParameterizedTest(name = "{0} {4}")
  @MethodSource("cases")
  void theLibraryEqualsTheCommand(Doors task, int channels, int slices, int frames, String macro) {
    ImagePlus image = hyperstack(channels, slices, frames);
    Declaration declaration = new Declaration(task.command);
    ImageCommand command = (ImageCommand) declaration.create();
    command.setInput(image);
    Options<?> options = task.defaults;
    for (Map.Entry<Option, String> entry : MacroText.parse(declaration, macro).entrySet()) {
      Option option = entry.getKey();
      Object value = option.parse(entry.getValue());
      if (option.kind() == Option.Kind.TABLE) {
        Table table =
            Table.of(
                List.of("dx", "dy", "angle"),
                List.of(List.of(0, 0, 0), List.of(0.5, 1, 2), List.of(-1.25, 0.3, 0)));
        ResultsTable same = Tables.withColumns();
        Tables.fill(same, table.columns(), table.rows());
        option.set(command, same);
        options = Doors.set(options, option, table);
      } else {
        option.set(command, value);
        options = Doors.set(options, option, value);
      }
    }
    Observations psf = null;
    if (task == Doors.DECONVOLVE) {
      ImagePlus kernels = Commands.stack(Collections.nCopies(slices, PsfModels.gaussian(2)));
      kernels.setCalibration(image.getCalibration());
      kernels.getCalibration().pixelWidth /= 2;
      declaration.option("psf").set(command, kernels);
      psf = observations(kernels);
    }

    Outcome shown = command.perform(Progress.NONE);
    Result result =
        task.call(
            observations(image).withSelection(Intervals.createMinSize(102, 104, 50, 48)),
            psf,
            options);

    assertThat(result.findings())
        .extracting(Finding::toString)
        .isEqualTo(shown.messages().stream().map(Message::toString).toList());
    assertThat(result.images().keySet())
        .containsExactlyInAnyOrderElementsOf(
            shown.images().keySet().stream().filter(name -> !name.endsWith("plot")).toList());
    result.images().forEach((name, made) -> compare(made, shown.image(name)));
    shown.tables().forEach((name, table) -> compare(result.table(name), table));
    assertThat(result.tables().size() - shown.tables().size())
        .as("each further table is a plot")
        .isEqualTo(shown.images().size() - result.images().size());
    result
        .resolved()
        .forEach(
            (name, values) -> {
              Object first =
                  values.get(0) instanceof Double number
                      ? Numbers.rounded(number, 6)
                      : values.get(0);
              assertThat(shown.image(Outcome.MAIN).getInfoProperty())
                  .containsPattern(
                      " "
                          + declaration.option(Names.hyphenated(name)).key()
                          + "=\\Q"
                          + first
                          + "\\E[ |\n]");
            });
  }

  @Test
  void rawFramesAreTheSameToo() {
    ImagePlus image = hyperstack(1, 1, 3);
    Observations raw = observations(image).withBayer(Observations.Bayer.GBRG);
    compare(
        Acuity.superResolve(raw, SuperResolveOptions.AUTO, done -> {}).image(),
        Commands.run(SuperResolve.class, image, "bayer", "gbrg").image(Outcome.MAIN));
  }

  private static void compare(ResultImage made, ImagePlus shown) {
    assertThat(Arrays.stream(Axis.values()).mapToInt(made::size).toArray())
        .isEqualTo(shown.getDimensions());
    DoubleStream.Builder values = DoubleStream.builder();
    made.pixels().forEach(pixel -> values.add(pixel.get()));
    assertThat(values.build().toArray()).isEqualTo(Pixels.of(shown));
    Calibration given = shown.getCalibration();
    assertThat(made.scale(Axis.X))
        .isEqualTo(Scale.of(given.pixelWidth, given.getUnit()).withOrigin(given.xOrigin));
    assertThat(made.scale(Axis.Y))
        .isEqualTo(Scale.of(given.pixelHeight, given.getUnit()).withOrigin(given.yOrigin));
    assertThat(made.scale(Axis.Z).step()).isEqualTo(given.pixelDepth);
  }

  private static void compare(Table made, ResultsTable shown) {
    assertThat(made.columns()).containsExactly(shown.getHeadings());
    assertThat(made.rows()).hasSize(shown.size());
    for (int row = 0; row < shown.size(); row++) {
      for (String column : made.columns()) {
        assertThat((Object) made.number(row, column)).isEqualTo(shown.getValue(column, row));
        if (made.rows().get(row).get(made.columns().indexOf(column)) instanceof String word) {
          assertThat(word).isEqualTo(shown.getStringValue(column, row));
        }
      }
    }
  }

  /** Calibrated planes that differ in place, blur, brightness and noise, with a selection. */
  private static ImagePlus hyperstack(int channels, int slices, int frames) {
    Raster scene = Photograph.ASTRONAUT.grey(2 * SIDE);
    Random random = new Random(1);
    List<Raster> planes = new ArrayList<>();
    for (int i = 0; i < channels * slices * frames; i++) {
      Homography shift = Homography.translation(i * 0.755 % 2, i * 0.57 % 2);
      double gain = 1 - 0.02 * i;
      Raster clean = Camera.expose(scene, PsfModels.gaussian(2 + i % 3 * 0.3), shift, 2);
      planes.add(Noise.gaussian(Pointwise.map(clean, value -> gain * value), 2, random));
    }
    ImagePlus image = Commands.stack(planes);
    image.setDimensions(channels, slices, frames);
    image.setRoi(2, 4, 50, 48);
    Calibration calibration = image.getCalibration();
    calibration.setUnit("nm");
    calibration.pixelWidth = 80;
    calibration.pixelHeight = 90;
    calibration.pixelDepth = 300;
    calibration.xOrigin = 3;
    calibration.yOrigin = -5;
    return image;
  }

  /**
   * The same as an ImgLib2 image that lies away from the origin and has its axes in another order.
   */
  private static Observations observations(ImagePlus image) {
    RandomAccessibleInterval<? extends RealType<?>> pixels =
        Views.translate(
            ArrayImgs.doubles(
                Pixels.of(image), Arrays.stream(image.getDimensions()).asLongStream().toArray()),
            100,
            100,
            7,
            -3,
            1);
    Calibration given = image.getCalibration();
    return Observations.of(
            Views.permute(Views.permute(pixels, 0, 3), 2, 4),
            Axis.Z,
            Axis.Y,
            Axis.T,
            Axis.X,
            Axis.C)
        .withScale(Axis.X, Scale.of(given.pixelWidth, "nm").withOrigin(given.xOrigin))
        .withScale(Axis.Y, Scale.of(given.pixelHeight, "nm").withOrigin(given.yOrigin))
        .withScale(Axis.Z, Scale.of(given.pixelDepth, "nm"));
  }
}
