package acuity.model.motion;

import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.core.image.Statistics;
import acuity.core.operator.Homography;
import acuity.core.task.Parallel;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.commons.math3.util.FastMath;

/** The tiles that stand for one level of the reference. Their number is bounded, and so is time. */
final class Tiling {
  private static final int MOST_TILES = 256;
  private static final int LARGE_SIDE = 14;
  private static final int SMALL_SIDE = 10;

  /** With fewer tiles than this side by side, they overlap by half. */
  private static final int FEW_TILES = 30;

  /** A gain of so many deviations stands for a parameter that is twice as many from rest. */
  private static final double LUCK = 2.2;

  private final Shape shape;
  private final int side;
  private final double redundancy;
  private final List<Tile> tiles;
  private final double typicalContrast;
  private final double noise;

  private record Place(int left, int top, int cell, double texture) {}

  /** The noise is the contrast of a tile that holds nothing else. */
  Tiling(Raster level, double noise) {
    this.noise = noise;
    shape = level.shape();
    side = shape.shortSide() >= 64 ? LARGE_SIDE : SMALL_SIDE;
    int inner = side - 2;
    int stride = shape.count() < (long) FEW_TILES * side * side ? inner / 2 : inner;
    redundancy = Math.pow((double) inner / stride, 2);
    tiles =
        choose(places(level, stride)).stream()
            .map(place -> new Tile(level, place.left(), place.top(), side))
            .filter(tile -> tile.contrast() > 0)
            .toList();
    typicalContrast =
        Statistics.quantile(tiles.stream().mapToDouble(Tile::contrast).toArray(), 0.4);
  }

  Shape shape() {
    return shape;
  }

  /** How many tiles share a pixel. */
  double redundancy() {
    return redundancy;
  }

  /** The votes of the tiles that lie inside the frame. */
  List<Tile.Vote> compare(Raster frame, Homography map) {
    Parallel.checkCancelled();
    float[] scratch = new float[side * side];
    List<Tile.Vote> votes = new ArrayList<>(tiles.size());
    for (Tile tile : tiles) {
      Tile.Vote vote = tile.compare(frame, map, scratch);
      if (vote != null) {
        votes.add(vote);
      }
    }
    return votes;
  }

  /** Sums up votes. Empty background counts for little, and no bright object for much. */
  TileAgreement agreement(List<Tile.Vote> votes) {
    double weights = 0;
    double squares = 0;
    double correlation = 0;
    double evidence = 0;
    double support = 0;
    for (Tile.Vote vote : votes) {
      double weight = weight(vote.tile());
      weights += weight;
      squares += weight * weight;
      correlation += weight * vote.correlation();
      support += weight * vote.correlation() * Math.abs(vote.correlation());
      evidence += weight * FastMath.atanh(0.99 * vote.correlation());
    }
    if (weights == 0) {
      return TileAgreement.NONE;
    }
    return new TileAgreement(
        Math.max(0, correlation / weights),
        evidence / Math.sqrt(squares * redundancy),
        support / Math.sqrt(squares * redundancy),
        weights / tiles.stream().mapToDouble(this::weight).sum());
  }

  /** The shift that moves the middle of the detail as a motion does. */
  Homography shiftOf(Homography map) {
    double sum = Double.MIN_NORMAL;
    double dx = 0;
    double dy = 0;
    for (Tile tile : tiles) {
      double weight = Math.pow(tile.contrast() * signalShare(tile), 2);
      sum += weight;
      dx += weight * (map.x(tile.centreX(), tile.centreY()) - tile.centreX());
      dy += weight * (map.y(tile.centreX(), tile.centreY()) - tile.centreY());
    }
    return Homography.translation(dx / sum, dy / sum);
  }

  /**
   * Whether a motion fits better than a plainer one by more than luck: in many tiles alike, or, as
   * on a small object, by leaving less than half the difference.
   */
  boolean insistsOn(Raster frame, Homography map, Homography plainer) {
    float[] scratch = new float[side * side];
    double weights = 0;
    double gain = 0;
    double squares = 0;
    for (Tile.Vote vote : compare(frame, map)) {
      Tile.Vote other = vote.tile().compare(frame, plainer, scratch);
      if (other != null) {
        double own = weight(vote.tile()) * Math.log(residual(other) / residual(vote));
        weights += weight(vote.tile());
        gain += own;
        squares += own * own;
      }
    }
    return gain >= Math.min(LUCK * Math.sqrt(squares * redundancy), weights * Math.log(4));
  }

  private static double residual(Tile.Vote vote) {
    return 1.0001 - Math.pow(Math.max(0, vote.correlation()), 2);
  }

  private double weight(Tile tile) {
    return Math.min(1, tile.contrast() / typicalContrast) * Math.pow(signalShare(tile), 2);
  }

  /** Near 1 for a tile well above the noise, and small for one that may be only noise. */
  double signalShare(Tile tile) {
    return 1 / (1 + Math.pow(3 * noise / tile.contrast(), 2));
  }

  private List<Place> places(Raster level, int stride) {
    int spanX = shape.width() - side - 3;
    int spanY = shape.height() - side - 3;
    List<Place> places = new ArrayList<>();
    if (spanX < 0 || spanY < 0) {
      return places;
    }
    int across = spanX / stride + 1;
    int down = spanY / stride + 1;
    int cellSide = (int) Math.ceil(Math.sqrt(2.0 * across * down / MOST_TILES));
    for (int j = 0; j < down; j++) {
      for (int i = 0; i < across; i++) {
        int left = 1 + (spanX % stride + 1) / 2 + i * stride;
        int top = 1 + (spanY % stride + 1) / 2 + j * stride;
        int cell = j / cellSide * across + i / cellSide;
        places.add(new Place(left, top, cell, texture(level, left, top)));
      }
    }
    return places;
  }

  private double texture(Raster level, int left, int top) {
    double sum = 0;
    for (int y = top; y < top + side - 2; y += 2) {
      for (int x = left; x < left + side - 2; x += 2) {
        float here = level.get(x, y);
        sum += Math.abs(level.get(x + 2, y) - here) + Math.abs(level.get(x, y + 2) - here);
      }
    }
    return sum;
  }

  /** The best place of each cell of a coarse grid, then the best of the rest. */
  private static List<Place> choose(List<Place> places) {
    if (places.size() <= MOST_TILES) {
      return places;
    }
    places.sort(Comparator.comparingDouble(place -> -place.texture()));
    Set<Integer> cells = new HashSet<>();
    List<Place> chosen = new ArrayList<>();
    List<Place> rest = new ArrayList<>();
    for (Place place : places) {
      (cells.add(place.cell()) ? chosen : rest).add(place);
    }
    chosen.addAll(rest.subList(0, Math.max(0, MOST_TILES - chosen.size())));
    return chosen;
  }
}
