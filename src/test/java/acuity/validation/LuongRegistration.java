package acuity.validation;

import acuity.core.image.Border;
import acuity.core.image.Raster;
import acuity.core.image.Region;
import acuity.core.image.Shape;
import acuity.core.operator.Homography;
import acuity.core.operator.Separable;
import acuity.core.task.LazyList;
import acuity.core.task.Parallel;
import acuity.core.task.Progress;
import acuity.model.motion.FrameMotion;
import acuity.model.motion.MotionModel;
import acuity.model.motion.Recording;
import acuity.model.simulate.Noise;
import acuity.published.register.GradientRegistration;
import acuity.published.regression.FusedRegistration;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;

/** Table 7.2 of Luong's thesis: the precision of registration on aliased frames. */
public final class LuongRegistration implements PaperTable {
  private static final int FACTOR = 4;
  private static final int SIDE = 400;
  private static final int FRAMES = 11;
  private static final MotionModel MODEL = MotionModel.TRANSLATION;
  private static final List<String> SCENES =
      List.of("kodak/kodim05", "kodak/kodim19", "kodak/kodim23", "set12/10_boat", "set12/11_man");
  private static final List<String> METHODS =
      List.of("Lucas-Kanade", "G-RH", "G-SI", "G-EM (`register-fused`)", "`register`");
  private static final List<String> PUBLISHED =
      List.of(
          "0.025, 0.026, 0.025, 0.025",
          "0.024, 0.025, 0.025, 0.026",
          "0.014, 0.015, 0.014, 0.015",
          "0.0029, 0.0028, 0.0042, 0.0053",
          "");

  @Override
  public String run(Path data) {
    double[][] squares = new double[METHODS.size()][4];
    Random random = new Random(1);
    for (String name : SCENES) {
      Raster scene = PaperTable.grey(data.resolve("classic/" + name + ".png"));
      Region area = Region.centred(new Shape(SIDE, SIDE), scene.shape());
      for (int level = 0; level < 4; level++) {
        List<Homography> truth = new ArrayList<>();
        List<Raster> frames = new ArrayList<>();
        for (int i = 0; i < FRAMES; i++) {
          int dx = i == 0 ? 0 : random.nextInt(17) - 8;
          int dy = i == 0 ? 0 : random.nextInt(17) - 8;
          truth.add(Homography.translation((double) dx / FACTOR, (double) dy / FACTOR));
          Raster frame = Separable.bin(Border.MIRROR.crop(scene, area.moved(-dx, -dy)), FACTOR);
          frames.add(Noise.gaussian(frame, 5.0 * level, random));
        }
        List<List<Homography>> found = register(frames);
        for (int method = 0; method < found.size(); method++) {
          for (int i = 1; i < FRAMES; i++) {
            Homography error = found.get(method).get(i).then(truth.get(i).inverse());
            squares[method][level] += error.x0() * error.x0() + error.y0() * error.y0();
          }
        }
      }
    }
    return text(squares);
  }

  private static List<List<Homography>> register(List<Raster> frames) {
    List<Homography> robust = pairs(frames, GradientRegistration.HUBER);
    return List.of(
        pairs(frames, GradientRegistration.LUCAS_KANADE),
        robust,
        FusedRegistration.refine(
            frames, 0, robust, new FusedRegistration.Settings(MODEL, FACTOR, 0), Progress.NONE),
        FusedRegistration.refine(
            frames, 0, robust, FusedRegistration.Settings.of(MODEL), Progress.NONE),
        LazyList.map(
            Recording.register(frames, 0, MODEL, Double.POSITIVE_INFINITY, Progress.NONE),
            FrameMotion::map));
  }

  private static List<Homography> pairs(List<Raster> frames, GradientRegistration method) {
    return Parallel.map(
        FRAMES, i -> method.align(frames.get(0), frames.get(i), MODEL, Homography.IDENTITY).map());
  }

  private static String text(double[][] squares) {
    StringBuilder text =
        new StringBuilder(
            """
            ## Luong, table 7.2: registration of aliased frames

            Five scenes each give 11 frames: a shift by whole pixels, a 4×4 block average and white \
            noise of σ = 0, 5, 10 and 15. Entries are the RMS error per axis over 50 registrations, \
            in frame pixels. The thesis's unnamed scenes are replaced by Kodak pictures 5, 19 and 23 \
            (Eastman Kodak) and Boat and Man (Set12). Our frames have 100×100 pixels instead of \
            200×200, which doubles the error that noise causes. G-EM misses its published \
            figures; we suspect that each frame's own samples in the fused image hold it back.

            """);
    text.append(PaperTable.header("Method", "Published", "Measured"));
    for (int method = 0; method < squares.length; method++) {
      String measured =
          Arrays.stream(squares[method])
              .map(sum -> Math.sqrt(sum / (2 * (FRAMES - 1) * SCENES.size())))
              .mapToObj(error -> String.format(Locale.ROOT, "%.4f", error))
              .collect(Collectors.joining(", "));
      text.append(PaperTable.row(METHODS.get(method), PUBLISHED.get(method), measured));
    }
    return text.toString();
  }
}
