package acuity.core.fourier;

import acuity.core.image.Border;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Rows;

/** Puts an image on a larger periodic canvas without a jump at any edge. */
public final class Canvas {
  private Canvas() {}

  /** Copies the image to the origin, and fades each edge into the opposite one across the rest. */
  public static void extend(Raster image, Raster canvas) {
    Border.paste(image, canvas, 0, 0, 0);
    Pointwise.forRows(
        image,
        r -> {
          float[] row = canvas.row(r % image.height(), r / image.height());
          float last = row[image.width() - 1];
          for (int x = image.width(); x < row.length; x++) {
            row[x] = last + fade(x, image.width(), row.length) * (row[0] - last);
          }
        });
    for (int z = 0; z < image.depth(); z++) {
      for (int y = image.height(); y < canvas.height(); y++) {
        float share = fade(y, image.height(), canvas.height());
        Rows.combine(
            canvas.row(y, z),
            1 - share,
            canvas.row(image.height() - 1, z),
            share,
            canvas.row(0, z));
      }
    }
    for (int z = image.depth(); z < canvas.depth(); z++) {
      float share = fade(z, image.depth(), canvas.depth());
      Pointwise.combine(
          canvas.plane(z), 1 - share, canvas.plane(image.depth() - 1), share, canvas.plane(0));
    }
  }

  private static float fade(int index, int size, int canvasSize) {
    float t = (index - size + 1f) / (canvasSize - size + 1);
    return t * t * (3 - 2 * t);
  }
}
