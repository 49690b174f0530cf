package acuity.validation;

import acuity.command.document.EnlargeText;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.core.image.Statistics;
import acuity.core.operator.Interpolation;
import acuity.testing.Commands;
import java.nio.file.Path;
import java.util.function.ToDoubleFunction;

/** Luong's table 6.1. */
public final class LuongDocuments implements PaperTable {
  @Override
  public String run(Path data) {
    PrintedPage page = PrintedPage.of("DejaVu Serif", 10, new Shape(1400, 1200), 1000);
    Raster scan = page.scan(4, 0.7, 2);
    double nearest = error(Interpolation.NEAREST.enlarge(scan, 4), page);
    ToDoubleFunction<Raster> share = image -> 100 * error(image, page) / nearest;
    return """
        ## Luong, table 6.1: enlarged documents

        The mean absolute difference from the page at 300 dpi after 4× enlargement, as a percentage of
        that of nearest-neighbour enlargement. The thesis's scans are not published. Here, a passage
        of the GNU GPL in 10 pt DejaVu Serif is blurred (σ = 0.7 scanned pixels), binned to 75 dpi and
        given noise of 1 % of the contrast. That truth is sharper than a real scan at 300 dpi, so only
        the order of the rows can be compared. The row for BSA (90.4, 90.5) is not rerun.

        """
        + PaperTable.header("Method", "Published, HP", "Published, Epson", "Measured")
        + PaperTable.row(
            "Cubic B-spline",
            93.2,
            90.4,
            share.applyAsDouble(Interpolation.B_SPLINE.enlarge(scan, 4)))
        + PaperTable.row(
            "`enlarge-text`, published, without repetition",
            89.0,
            87.7,
            share.applyAsDouble(enlarged(scan, "preset", "published", "correlation", 1)))
        + PaperTable.row(
            "`enlarge-text`, published",
            85.2,
            84.3,
            share.applyAsDouble(enlarged(scan, "preset", "published")))
        + PaperTable.row("`enlarge-text`, defaults", "", "", share.applyAsDouble(enlarged(scan)));
  }

  private static Raster enlarged(Raster scan, Object... options) {
    return Commands.result(Commands.run(EnlargeText.class, Commands.stack(scan), options));
  }

  private static double error(Raster image, PrintedPage page) {
    return Statistics.mean(Pointwise.map(image, page.image(), (a, b) -> Math.abs(a - b)));
  }
}
