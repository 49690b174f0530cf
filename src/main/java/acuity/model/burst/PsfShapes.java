package acuity.model.burst;

import acuity.core.image.Border;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.image.Region;
import acuity.core.image.Shape;
import acuity.core.image.Statistics;
import acuity.core.operator.AxisMap;
import acuity.core.operator.Interpolation;
import acuity.core.operator.Separable;
import acuity.core.psf.Kernels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** Cleans, centres and sizes the PSFs of a set of frames, which share one odd, square support. */
public final class PsfShapes {
  /** Taps below this share of the peak, and islands below this share of the mass, are noise. */
  private static final double FAINT_TAP = 0.025;

  private static final double SMALL_ISLAND = 0.05;

  /**
   * Thinning drops taps below this share of the crest nearby, and lowers the others by a power of
   * it.
   */
  private static final double SKIRT = 0.2;

  private static final double THINNING = 0.1;
  private static final int CREST_REACH = 2;
  private static final int MARGIN = 3;

  private PsfShapes() {}

  /** The PSFs of frames that are not blurred. */
  public static List<Raster> none(int count) {
    return Collections.nCopies(count, Kernels.delta(new Shape(1, 1)));
  }

  /** Without faint taps and small islands, and with sum 1. */
  static Raster pruned(Raster psf) {
    double floor = FAINT_TAP * Statistics.max(psf);
    double[] taps = psf.toArray();
    double[] rest = Arrays.stream(taps).map(tap -> tap > floor ? tap : 0).toArray();
    double least = SMALL_ISLAND * Arrays.stream(rest).sum();
    double[] kept = new double[taps.length];
    for (int first = 0; first < taps.length; first++) {
      if (rest[first] > 0) {
        List<Integer> island = takeIsland(rest, psf.width(), first);
        if (island.stream().mapToDouble(i -> taps[i]).sum() >= least) {
          island.forEach(i -> kept[i] = taps[i]);
        }
      }
    }
    return Kernels.cleaned(Arrays.stream(kept).sum() > 0 ? Raster.of(psf.shape(), kept) : psf);
  }

  /** The positive taps that are connected to the one at (x, y), and zeros elsewhere. */
  public static Raster island(Raster psf, int x, int y) {
    double[] taps = psf.toArray();
    double[] kept = new double[taps.length];
    takeIsland(taps.clone(), psf.width(), y * psf.width() + x).forEach(i -> kept[i] = taps[i]);
    return Raster.of(psf.shape(), kept);
  }

  /** Clears the positive taps that are connected to the first one, and returns their indices. */
  private static List<Integer> takeIsland(double[] taps, int side, int first) {
    List<Integer> island = new ArrayList<>(List.of(first));
    taps[first] = 0;
    for (int next = 0; next < island.size(); next++) {
      for (int neighbour = 0; neighbour < 9; neighbour++) {
        int x = island.get(next) % side + neighbour % 3 - 1;
        int y = island.get(next) / side + neighbour / 3 - 1;
        if (x >= 0 && y >= 0 && x < side && y < side && taps[y * side + x] > 0) {
          taps[y * side + x] = 0;
          island.add(y * side + x);
        }
      }
    }
    return island;
  }

  /** The box of the taps of all PSFs, relative to the centre. */
  private static Region extent(List<Raster> psfs) {
    Raster all = Pointwise.mean(psfs);
    int left = all.width();
    int top = all.height();
    int right = 0;
    int bottom = 0;
    for (int y = 0; y < all.height(); y++) {
      for (int x = 0; x < all.width(); x++) {
        if (all.get(x, y) > 0) {
          left = Math.min(left, x);
          top = Math.min(top, y);
          right = Math.max(right, x + 1);
          bottom = Math.max(bottom, y + 1);
        }
      }
    }
    return new Region(left - all.width() / 2, top - all.height() / 2, right - left, bottom - top);
  }

  /**
   * A PSF with lower skirts around its crests, by a strength from 0 to 1. Skirts that all frames'
   * PSFs have cost a fit nothing, but undoing them gives halos.
   */
  static Raster thinned(Raster psf, double strength) {
    return strength == 0
        ? psf
        : Kernels.cleaned(
            Raster.generate(
                psf.shape(),
                (x, y) -> {
                  double share = psf.get(x, y) > 0 ? psf.get(x, y) / crest(psf, x, y) : 0;
                  return share < strength * SKIRT
                      ? 0
                      : psf.get(x, y) * Math.pow(share, strength * THINNING);
                }));
  }

  private static double crest(Raster psf, int x, int y) {
    double crest = 0;
    for (int dy = -CREST_REACH; dy <= CREST_REACH; dy++) {
      for (int dx = -CREST_REACH; dx <= CREST_REACH; dx++) {
        crest = Math.max(crest, Border.ZERO.get(psf, x + dx, y + dy));
      }
    }
    return crest;
  }

  /** The PSFs in a support that leaves their taps a margin, if a side of {@code largest} allows. */
  static List<Raster> withMargin(List<Raster> psfs, int largest) {
    int side =
        Math.max(2 * radius(psfs) + 1, Math.min(largest | 1, 2 * (radius(psfs) + MARGIN) + 1));
    return psfs.stream().map(psf -> Kernels.resized(psf, new Shape(side, side))).toList();
  }

  private static int radius(List<Raster> psfs) {
    Region box = extent(psfs);
    return Math.max(
        Math.max(-box.x(), box.x() + box.width() - 1),
        Math.max(-box.y(), box.y() + box.height() - 1));
  }

  /** The longer side of the box that holds the taps of one PSF. */
  public static int size(Raster psf) {
    Region box = extent(List.of(psf));
    return Math.max(box.width(), box.height());
  }

  /** The PSFs on a finer grid, in the middle of a support that leaves them a margin if it may. */
  public static List<Raster> magnified(
      List<Raster> psfs, double factor, int margin, double largestRadius) {
    Region box = extent(psfs);
    double reach = factor * (Math.max(box.width(), box.height()) - 1) / 2;
    int radius = (int) Math.ceil(Math.min(reach + margin, largestRadius));
    Kernels.Offset anchor = Kernels.centroid(psfs.get(0));
    // The zeros keep the interpolation from mirroring the outer taps.
    int padding = radius + psfs.get(0).width();
    int side = psfs.get(0).width() + 2 * padding;
    Separable zoom =
        new Separable(
            zoom(side, radius, factor, box.x() + (box.width() - 1) / 2.0, anchor.x()),
            zoom(side, radius, factor, box.y() + (box.height() - 1) / 2.0, anchor.y()));
    return psfs.stream()
        .map(psf -> Kernels.cleaned(zoom.apply(Border.ZERO.pad(psf, padding))))
        .toList();
  }

  /** Samples around {@code middle}, moved by less than a step so that one falls on the anchor. */
  private static AxisMap zoom(int side, int radius, double factor, double middle, double anchor) {
    int origin = side / 2;
    double centre = origin + anchor + Math.rint((middle - anchor) * factor) / factor;
    return Interpolation.BICUBIC.along(side, 2 * radius + 1, i -> centre + (i - radius) / factor);
  }

  /** All moved by the whole pixels that centre the first one's centroid, in a tight support. */
  public static List<Raster> centred(List<Raster> psfs) {
    int side =
        psfs.stream().mapToInt(psf -> Math.max(psf.width(), psf.height())).max().orElseThrow();
    Shape wide = new Shape(2 * side + 1, 2 * side + 1);
    Kernels.Offset anchor = Kernels.centroid(psfs.get(0));
    List<Raster> moved =
        psfs.stream()
            .map(psf -> Kernels.resized(psf, wide))
            .map(
                psf ->
                    Kernels.moved(
                        psf, (int) -Math.round(anchor.x()), (int) -Math.round(anchor.y())))
            .toList();
    int radius = radius(moved);
    Shape tight = new Shape(2 * radius + 1, 2 * radius + 1);
    return moved.stream().map(psf -> Kernels.resized(psf, tight)).toList();
  }
}
