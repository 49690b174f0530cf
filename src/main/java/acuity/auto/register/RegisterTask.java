package acuity.auto.register;

import acuity.auto.job.Journal;
import acuity.auto.job.Key;
import acuity.auto.job.MotionTable;
import acuity.auto.job.Planes;
import acuity.auto.job.Sheet;
import acuity.auto.job.Values;
import acuity.core.task.BadInputException;
import acuity.core.task.Progress;
import acuity.model.motion.LocalRegistration;
import acuity.model.motion.MotionModel;
import acuity.model.motion.PhaseCorrelation;
import acuity.model.motion.Recording;
import acuity.model.motion.Registration;

/** Aligns the frames of a hyperstack by the method that the options name. */
public final class RegisterTask {
  /** How motion is found. */
  public enum Method {
    AUTO,
    PHASE_CORRELATION
  }

  /** The kinds of motion. A local one starts from a rigid one. */
  public enum Model {
    TRANSLATION,
    RIGID,
    AFFINE,
    HOMOGRAPHY,
    LOCAL;

    MotionModel global() {
      return this == LOCAL ? MotionModel.RIGID : MotionModel.valueOf(name());
    }
  }

  public static final Key<Model> MODEL = Key.choice("model", Model.RIGID);
  public static final Key<Method> METHOD = Key.choice("method", Method.AUTO);
  public static final Key<Boolean> VOLUMES = Key.flag("volumes", false);
  public static final Key<Double> MAX_SHIFT =
      Key.number("maxShift", null, 1, Double.POSITIVE_INFINITY);

  private RegisterTask() {}

  /** See {@link Task#run}. */
  public static void run(Planes input, Values options, Journal journal, Progress progress) {
    Model model = options.get(MODEL);
    boolean auto = options.get(METHOD) == Method.AUTO;
    Double limit = options.find(MAX_SHIFT);
    double maxShift = limit == null ? Double.POSITIVE_INFINITY : limit;
    String remedy =
        (auto ? "Try another model, reference or channel" : "Try the method auto")
            + (limit == null ? "." : ", or a larger max-shift.");
    Sheet table = options.find(Key.MOTION);
    boolean hasField = options.find(StackAlignment.FIELD) != null;
    VolumeAlignment volumes = new VolumeAlignment(input, options, journal);
    if (options.get(VOLUMES) || (table != null && table.columns().contains(MotionTable.DZ))) {
      if (model == Model.LOCAL || hasField || (!auto && table == null)) {
        throw new BadInputException(
            "Volumes move as wholes, by the method auto. Leave out either volumes and dz, or the"
                + " model local, the field and phase correlation.");
      }
      journal.resolved(VOLUMES.name(), true);
      journal.image(Journal.MAIN, volumes.run(model.global(), maxShift, remedy, progress));
      return;
    }
    StackAlignment.Estimator estimator =
        (planes, reference, part) -> {
          if (auto) {
            return model == Model.LOCAL
                ? LocalRegistration.start(planes, reference, maxShift, part)
                : Recording.register(planes, reference, model.global(), maxShift, part);
          }
          if (model != Model.TRANSLATION) {
            journal.note("Phase correlation finds only translation.");
            journal.resolved(MODEL.name(), Model.TRANSLATION);
          }
          return Registration.limited(
              Registration.byPairs(planes, reference, PhaseCorrelation::shift, part),
              reference,
              maxShift,
              input.planeShape());
        };
    boolean local = auto && model == Model.LOCAL;
    journal.image(
        Journal.MAIN,
        new StackAlignment(options, estimator, local, remedy, journal).run(input, progress));
    if (table == null && !hasField) {
      volumes.noteDrift();
    }
  }
}
