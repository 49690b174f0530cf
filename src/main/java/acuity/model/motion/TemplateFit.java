package acuity.model.motion;

import acuity.core.image.Raster;
import acuity.core.operator.Interpolation;
import acuity.core.task.LazyList;
import acuity.core.task.Parallel;
import acuity.core.task.Progress;
import java.util.Collections;
import java.util.List;

/**
 * Refines the poses of frames against a {@link Template} of some of them. A frame is only shifted,
 * unless it was turned already or insists on more. Threads may share it.
 */
final class TemplateFit {
  private static final int MOST_STEPS = 10;

  /** A step of less than this share of the error, or than so many pixels, is the last. */
  private static final double SETTLED = 0.3;

  private static final double NEGLIGIBLE = 0.002;

  private final MotionModel model;
  private final List<Frame> members;
  private final Template.State template;

  /** A pose against the reference, and the mean square error that its cells' scatter suggests. */
  record Result(Pose pose, double variance) {
    Result scaled(double factor) {
      return new Result(pose.scaled(factor), variance * factor * factor);
    }
  }

  /** A frame on its way to its pose against the template. */
  private final class Frame {
    private Pose pose;
    private double variance;
    private boolean free;

    Frame(Pose start) {
      pose = start;
      free = !start.map().isTranslation();
    }

    Raster undo(Raster image) {
      return pose.undo(image, Interpolation.B_SPLINE);
    }

    /** Moves, and says whether it has settled. */
    boolean step(CellVotes votes) {
      CellVotes.Step step = votes.solve(model);
      free |= step.insists();
      if (!free && model != MotionModel.TRANSLATION) {
        step = votes.solve(MotionModel.TRANSLATION);
      }
      pose = step.pose().then(pose);
      variance = step.variance();
      return step.length() < Math.max(NEGLIGIBLE, SETTLED * Math.sqrt(variance));
    }
  }

  /**
   * Builds the template.
   *
   * @param images two or more planes or volumes, the reference first, with NaN for missing data
   */
  TemplateFit(List<Raster> images, List<Pose> starts, MotionModel model, Progress progress) {
    this.model = model;
    members = starts.stream().map(start -> new Frame(start)).toList();
    template = build(new Template(List.copyOf(images)), progress);
  }

  private Template.State build(Template learner, Progress progress) {
    int count = members.size();
    for (int round = 1; ; round++) {
      Template.State state = learner.learn(LazyList.map(members, member -> member::undo));
      List<Boolean> settled = Parallel.map(count, k -> members.get(k).step(state.votes(k)));
      progress.report((double) round / MOST_STEPS);
      long turning = members.stream().filter(member -> member.free).count();
      // Where many frames turn, a slight turn of the others is real too.
      boolean freed = 3 * turning > count && turning < count;
      members.forEach(member -> member.free |= freed);
      if (round == MOST_STEPS || (!freed && Collections.frequency(settled, false) <= count / 10)) {
        return state;
      }
    }
  }

  /** The result for one of the template's own frames. */
  Result member(int index) {
    return result(members.get(index));
  }

  /** The result for any other frame. */
  Result fit(Raster image, Pose start) {
    Frame frame = new Frame(members.get(0).pose.then(start));
    boolean settled = false;
    for (int i = 0; i < MOST_STEPS && !settled; i++) {
      settled = frame.step(template.votes(image, frame::undo));
    }
    return result(frame);
  }

  private Result result(Frame frame) {
    Frame reference = members.get(0);
    // A member's residual lacks its own share of the template.
    double scale = members.size() / (members.size() - 1.0);
    return new Result(
        reference.pose.inverse().then(frame.pose), scale * (frame.variance + reference.variance));
  }
}
