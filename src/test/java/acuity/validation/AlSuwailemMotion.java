package acuity.validation;

import acuity.command.deblur.DeblurKalman;
import acuity.command.deblur.DeblurWiener;
import acuity.command.identify.IdentifyBlurSize;
import acuity.command.identify.IdentifyObliqueMotion;
import acuity.command.spec.AcuityCommand;
import acuity.command.spec.Outcome;
import acuity.core.image.Picture;
import acuity.core.image.Raster;
import acuity.core.psf.PsfModels;
import acuity.testing.Commands;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Al-Suwailem's table 4.7 and oblique trials: motion in a grey image. */
public final class AlSuwailemMotion implements PaperTable {
  /** SNR, length, and ISNR with the estimated and the true PSF. */
  private static final double[][] PUBLISHED = {
    {10, 7.5, 3.40, 3.61}, {20, 8.2, 3.52, 3.82}, {30, 9.5, 4.35, 4.71},
    {40, 9.8, 4.90, 5.15}, {50, 10, 5.33, 5.46}, {60, 10, 5.54, 5.68}
  };

  @Override
  public String run(Path data) {
    Picture scene = Picture.of(PaperTable.grey(data.resolve("classic/set12/01_cameraman.png")));
    return """
        ## Al-Suwailem, table 4.7: motion length and restoration

        Horizontal motion of 10 pixels. The thesis's pictures are not available, so Cameraman (Set12,
        Zhang et al. 2017) stands in, and the ISNRs can be compared only with each other. Lengths come
        from `identify-blur-size`. The published accuracy **does not reproduce with the published
        preset**, which fits the scene's spectrum to the blurred image. ISNRs are in dB, with the
        estimated PSF / the true PSF, from `deblur-wiener`, and with the true PSF from `deblur-kalman`.

        """
        + PaperTable.header(
            "SNR (dB)",
            "Published length",
            "Default",
            "Sharp prototype",
            "Published preset",
            "Published ISNR",
            "Wiener",
            "Kalman")
        + Arrays.stream(PUBLISHED).map(row -> horizontal(scene, row)).collect(Collectors.joining())
        + "\nOblique motion of 10 pixels at 40 dB, by `identify-oblique-motion`, as length / angle."
        + " The published angles follow from the published extents.\n\n"
        + PaperTable.header("True angle", "Published", "Default", "From the axes")
        + oblique(scene, 45, "9.6 / 44.6")
        + oblique(scene, 37, "9.6 / 60");
  }

  private static String horizontal(Picture scene, double[] published) {
    Raster psf = PsfModels.line(10, 0);
    BlurTrial trial = BlurTrial.of(scene, psf, published[0]);
    Outcome found = trial.run(IdentifyBlurSize.class);
    return PaperTable.row(
        (int) published[0],
        published[1],
        length(found),
        length(trial.run(IdentifyBlurSize.class, "prototype", BlurTrial.image(scene))),
        length(trial.run(IdentifyBlurSize.class, "preset", "published")),
        pair(published[2], published[3]),
        pair(
            isnr(trial, DeblurWiener.class, Commands.result(found)),
            isnr(trial, DeblurWiener.class, psf)),
        isnr(trial, DeblurKalman.class, psf));
  }

  private static String oblique(Picture scene, int angle, String published) {
    BlurTrial trial = BlurTrial.of(scene, PsfModels.line(10, angle), 40);
    List<String> found =
        Stream.of("refined", "axes")
            .map(search -> trial.run(IdentifyObliqueMotion.class, "search", search).table("blur"))
            .map(table -> pair(table.getValue("size", 0), table.getValue("angle", 0)))
            .toList();
    return PaperTable.row(angle, published, found.get(0), found.get(1));
  }

  private static double length(Outcome outcome) {
    return outcome.table("blur").getValue("size", 0);
  }

  private static double isnr(BlurTrial trial, Class<? extends AcuityCommand> filter, Raster psf) {
    return trial.isnr(Commands.result(trial.run(filter, "psf", Commands.stack(psf))));
  }

  private static String pair(double first, double second) {
    return String.format(Locale.ROOT, "%.2f / %.2f", first, second);
  }
}
