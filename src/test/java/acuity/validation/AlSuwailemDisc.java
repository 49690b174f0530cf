package acuity.validation;

import acuity.core.image.Raster;
import acuity.core.psf.PsfModels;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;

/** Al-Suwailem's table 4.3: the taps of a disc. */
public final class AlSuwailemDisc implements PaperTable {
  private static final double[][] QUADRANT = {
    {0, 0.009138, 0.02184, 0.025674},
    {0.00913, 0.02595, 0.02598, 0.02598},
    {0.02184, 0.02598, 0.02598, 0.02598},
    {0.02567, 0.02598, 0.02598, 0.02598}
  };

  @Override
  public String run(Path data) {
    Raster disc = PsfModels.disc(7);
    StringBuilder text =
        new StringBuilder(
            """
            ## Al-Suwailem, table 4.3: the defocus PSF

            The thesis labels the kernel R = 7, but it is a disc of diameter 7. One quadrant of
            `make-psf --model defocus --size 7`, from the corner to the centre:

            """);
    text.append(PaperTable.header("Published", "Measured"));
    for (int y = 0; y < QUADRANT.length; y++) {
      double[] row = Arrays.copyOf(Raster.of(disc.row(y)).toArray(), QUADRANT.length);
      text.append(PaperTable.row(taps(QUADRANT[y]), taps(row)));
    }
    return text.toString();
  }

  private static String taps(double[] row) {
    return Arrays.stream(row)
        .mapToObj(tap -> String.format(Locale.ROOT, "%.5f", tap))
        .collect(Collectors.joining(", "));
  }
}
