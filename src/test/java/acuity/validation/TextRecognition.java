package acuity.validation;

import acuity.command.document.EnlargeText;
import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.core.operator.Interpolation;
import acuity.core.task.Parallel;
import acuity.testing.Commands;
import java.nio.file.Path;
import java.util.List;

/** Tesseract's errors on enlarged text, after Luong's table 6.2. */
public final class TextRecognition implements PaperTable {
  private record Case(String font, int points, double blur, int noise, int side) {}

  private static final List<Case> CASES =
      List.of(
          new Case("Serif", 6, 0.4, 2, 2000),
          new Case("Sans", 7, 0.7, 2, 1300),
          new Case("Serif", 9, 0.4, 2, 1300),
          new Case("Serif", 7, 0.5, 8, 1000));

  @Override
  public String run(Path data) {
    StringBuilder text =
        new StringBuilder(
            """
            ## Luong, table 6.2: reading enlarged text

            The thesis's scans are not published. Here, passages of the GNU GPL are set in DejaVu at
            300 dpi with a contrast of 200 grey levels, blurred by a Gaussian (σ in scanned pixels),
            binned to 75 dpi and given noise. They are enlarged 4× by cubic B-spline and by
            `enlarge-text` with its defaults. Errors are the Levenshtein distance between the text and
            what Tesseract 5 reads. The thesis used Tesseract 2.01, where its method removed 94.8 percent of
            the errors of nearest-neighbour enlargement and 27.4 percent of those of deblurring alone.

            """);
    text.append(
        PaperTable.header(
            "Font", "Blur", "Noise", "Glyphs", "Errors, B-spline", "Errors, `enlarge-text`"));
    for (int i = 0; i < CASES.size(); i++) {
      Case one = CASES.get(i);
      PrintedPage page =
          PrintedPage.of(
              "DejaVu " + one.font(),
              one.points(),
              new Shape(one.side(), one.side()),
              1000 + 500 * i);
      Raster scan = page.scan(4, one.blur(), one.noise());
      List<Raster> enlarged =
          List.of(
              Interpolation.B_SPLINE.enlarge(scan, 4),
              Commands.result(Commands.run(EnlargeText.class, Commands.stack(scan))));
      List<Integer> errors = Parallel.map(2, k -> page.readingErrors(enlarged.get(k)));
      text.append(
          PaperTable.row(
              one.font() + ", " + one.points() + " pt",
              one.blur(),
              one.noise(),
              page.glyphs(),
              errors.get(0),
              errors.get(1)));
    }
    return text.toString();
  }
}
