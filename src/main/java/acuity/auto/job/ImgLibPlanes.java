package acuity.auto.job;

import acuity.core.image.Bayer;
import acuity.core.image.ImgLib;
import acuity.core.image.Picture;
import acuity.core.image.Raster;
import acuity.core.image.Region;
import acuity.core.image.Shape;
import java.util.Optional;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.array.ArrayImg;
import net.imglib2.img.cell.CellImg;
import net.imglib2.img.planar.PlanarImg;
import net.imglib2.type.numeric.RealType;
import net.imglib2.view.Views;
import org.jspecify.annotations.Nullable;

/**
 * The planes of an ImgLib2 image, whatever its origin and the order of its axes.
 *
 * @param axes the letter of each dimension, from XYCZT
 */
public record ImgLibPlanes(
    RandomAccessibleInterval<?> pixels, String axes, Scales scales, Optional<Region> selection)
    implements Planes {
  @Override
  public Shape planeShape() {
    return new Shape(length("X"), length("Y"));
  }

  @Override
  public int size(Axis axis) {
    return length(axis.name());
  }

  private int length(String axis) {
    return axes.contains(axis) ? Math.toIntExact(pixels.dimension(axes.indexOf(axis))) : 1;
  }

  @Override
  public Raster plane(int c, int z, int t) {
    if (pixels instanceof PlanesView view && axes.equals("XYCZT")) {
      return view.planes.plane(c, z, t);
    }
    RandomAccessibleInterval<?> slice = pixels;
    for (int d = axes.length() - 1; d >= 0; d--) {
      int which = "CZT".indexOf(axes.charAt(d));
      if (which >= 0) {
        slice = Views.hyperSlice(slice, d, pixels.min(d) + new int[] {c, z, t}[which]);
      }
    }
    boolean upright = axes.indexOf('X') < axes.indexOf('Y');
    Raster plane = ImgLib.toRaster(upright ? slice : Views.permute(slice, 0, 1));
    for (float[] row : plane.rows()) {
      for (int x = 0; x < row.length; x++) {
        row[x] = Float.isInfinite(row[x]) ? Float.NaN : row[x];
      }
    }
    return plane;
  }

  @Override
  public Picture picture(int z, int t) {
    return pixels instanceof PlanesView view && axes.equals("XYCZT")
        ? view.planes.picture(z, t)
        : Planes.super.picture(z, t);
  }

  @Override
  public @Nullable Bayer mosaic() {
    return pixels instanceof PlanesView view ? view.planes.mosaic() : null;
  }

  @Override
  public double residentBytes() {
    if (pixels instanceof PlanesView view) {
      return view.planes.residentBytes();
    }
    // Behind any other class there may be a cache or a file.
    boolean resident =
        pixels instanceof ArrayImg<?, ?>
            || pixels instanceof PlanarImg<?, ?>
            || pixels instanceof CellImg<?, ?>;
    return resident && pixels.getType() instanceof RealType<?> type
        ? pixels.size() / 8.0 * type.getBitsPerPixel()
        : 0;
  }
}
