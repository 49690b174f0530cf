package acuity.auto.job;

import acuity.core.image.Shape;
import acuity.core.operator.Homography;
import acuity.core.task.BadInputException;
import acuity.core.text.Numbers;
import acuity.model.brightness.Brightness;
import acuity.model.motion.FrameMotion;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The table of frame motions that commands write and read.
 *
 * <p>A motion acts about the frame's centre, in this order: tilt, scale and shear, rotation, shift.
 * No column repeats another, so a user may edit any; all but {@code dx} and {@code dy} may be left
 * out. A table reads back as the motions that were written, to the last few binary digits.
 */
public final class MotionTable {
  public static final List<String> COLUMNS =
      List.of(
          "frame",
          "dx",
          "dy",
          "angle",
          "scale_x",
          "scale_y",
          "shear",
          "tilt_x",
          "tilt_y",
          "gain",
          "offset",
          "confidence",
          "registered");

  /** The column of the drift along Z, which only the tables of volumes have. */
  public static final String DZ = "dz";

  public static final List<String> VOLUME_COLUMNS = withDz(COLUMNS, DZ);

  private MotionTable() {}

  private static <T> List<T> withDz(List<T> cells, T dz) {
    List<T> all = new ArrayList<>(cells);
    all.add(COLUMNS.indexOf("dy") + 1, dz);
    return List.copyOf(all);
  }

  /** The cells for a volume, under {@link #VOLUME_COLUMNS}. The shape is that of its slices. */
  public static Object[] volumeRow(int index, FrameMotion motion, Shape shape) {
    return withDz(List.of(row(index, motion, shape)), motion.dz()).toArray();
  }

  /** The cells for the frame with an index from 0. The shape is that of the input frames. */
  public static Object[] row(int index, FrameMotion motion, Shape shape) {
    Homography map = motion.map();
    Homography centred =
        map.isTranslation() ? map : toCentre(shape).inverse().then(map).then(toCentre(shape));
    Homography rest = centred.then(Homography.translation(-centred.x0(), -centred.y0()));
    double angle = Math.toDegrees(Math.atan2(0 - rest.yx(), rest.xx()));
    Homography upright = rest.then(Homography.rotation(-angle, 0, 0));
    return new Object[] {
      index + 1,
      centred.x0(),
      centred.y0(),
      angle,
      tidy(upright.xx(), 1),
      tidy(upright.yy(), 1),
      tidy(upright.xy(), 0),
      tidy(upright.wx(), 0),
      tidy(upright.wy(), 0),
      motion.brightness().gain(),
      motion.brightness().offset(),
      motion.confidence(),
      motion.registered() ? 1 : 0
    };
  }

  /** Keeps rounding errors out of the columns that a model does not use. */
  private static double tidy(double value, double neutral) {
    return Math.abs(value - neutral) < 1e-13 ? neutral : value;
  }

  private static Homography toCentre(Shape shape) {
    return Homography.translation((1 - shape.width()) / 2.0, (1 - shape.height()) / 2.0);
  }

  /** The motions of the frames of a series, from 0, which a column {@code plane} may name. */
  public static List<FrameMotion> read(Sheet table, Shape shape, int count, int series) {
    Map<Integer, FrameMotion> motions = new TreeMap<>();
    for (int row = 0; row < table.rows().size(); row++) {
      if (cell(table, row, "plane", series + 1) != series + 1) {
        continue;
      }
      double frame = cell(table, row, "frame", motions.size() + 1);
      if (frame != Math.rint(frame) || frame < 1 || frame > count) {
        throw table.refusal(
            row,
            "there is no frame %s. Number the frames from 1 to %s."
                .formatted(Numbers.exact(frame), count));
      }
      if (motions.put((int) frame, motion(table, row, shape)) != null) {
        throw table.refusal(row, "frame " + (int) frame + " comes twice. Remove one row.");
      }
    }
    if (motions.size() < count) {
      throw new BadInputException(
          "The motion table has rows for %s of the %s frames. Give one row for each frame."
              .formatted(motions.size(), count));
    }
    return List.copyOf(motions.values());
  }

  private static FrameMotion motion(Sheet table, int row, Shape shape) {
    Homography linear =
        new Homography(
                positive(table, row, "scale_x"),
                cell(table, row, "shear", 0),
                0,
                0,
                positive(table, row, "scale_y"),
                0,
                cell(table, row, "tilt_x", 0),
                cell(table, row, "tilt_y", 0))
            .then(Homography.rotation(cell(table, row, "angle", 0), 0, 0));
    if (Math.abs(linear.wx()) * shape.width() + Math.abs(linear.wy()) * shape.height() >= 2) {
      throw table.refusal(row, "the tilt puts the horizon inside the frame. Make it smaller.");
    }
    Homography shift = Homography.translation(table.number(row, "dx"), table.number(row, "dy"));
    Homography turn = toCentre(shape).then(linear).then(toCentre(shape).inverse());
    return new FrameMotion(
        turn.then(shift),
        cell(table, row, DZ, 0),
        new Brightness(positive(table, row, "gain"), cell(table, row, "offset", 0)),
        cell(table, row, "confidence", 1),
        cell(table, row, "registered", 1) != 0);
  }

  private static double positive(Sheet table, int row, String column) {
    double value = cell(table, row, column, 1);
    if (value <= 0) {
      throw table.refusal(row, "'" + column + "' must be above 0. Correct it.");
    }
    return value;
  }

  private static double cell(Sheet table, int row, String column, double absent) {
    return table.columns().contains(column) ? table.number(row, column) : absent;
  }
}
