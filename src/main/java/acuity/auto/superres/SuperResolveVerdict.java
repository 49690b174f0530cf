package acuity.auto.superres;

import acuity.core.text.Numbers;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * Says in plain words what a super-resolution found and gained, what to distrust and what to try.
 *
 * @param deblurred whether the method undid the blur
 */
record SuperResolveVerdict(Findings findings, double factor, boolean deblurred) {
  /** Below this, the frames' pixels lie within about a fourteenth of a pixel of each other. */
  private static final double LEAST_DIVERSITY = 0.1;

  /** The shortest period that one frame can hold, in its pixels. */
  private static final double NYQUIST_PERIOD = 2;

  private static final int MOST_LISTED = 10;

  /** What was found and gained. */
  List<String> notes() {
    List<String> notes = new ArrayList<>();
    notes.add(
        "Fused %s of %s frames. Found noise of %s, and blur with a sigma of %s input pixels beside the area of a pixel."
            .formatted(
                findings.framesUsed(),
                findings.weights().size(),
                Numbers.rounded(findings.noise(), 2),
                Numbers.rounded(findings.blur(), 2)));
    if (findings.stars() && deblurred) {
      notes.add(
          "The brightest spots are round and of one width, so they were taken for stars or beads. If they have a size of their own, set a smaller blur.");
    }
    if (findings.localMotion() > 0) {
      notes.add(
          "Followed local motion of about %s input pixels, which the motion table does not hold."
              .formatted(Numbers.rounded(findings.localMotion(), 2)));
    }
    if (findings.channelShift() > 0) {
      notes.add(
          "Moved channels by up to %s input pixels against colour fringes. To measure offsets between channels, turn off align-channels."
              .formatted(Numbers.rounded(findings.channelShift(), 2)));
    }
    if (factor > 1 && findings.finestPeriod() < NYQUIST_PERIOD && limits().isEmpty()) {
      notes.add(
          "The frames together hold detail down to a period of about %s input pixels; one alone holds none below 2. Distrust anything finer."
              .formatted(
                  Numbers.rounded(Math.max(findings.finestPeriod(), NYQUIST_PERIOD / factor), 2)));
    }
    if (deblurred) {
      notes.add("If edges ring, set a smaller blur; if the image is grainy, more smoothing.");
    }
    return notes;
  }

  /** Why the frames cannot support the factor, if they cannot. */
  List<String> limits() {
    List<String> limits = new ArrayList<>();
    if (factor == 1) {
      return limits;
    }
    int used = findings.framesUsed();
    long needed = framesNeeded();
    if (used < needed) {
      limits.add(
          "Too few frames: a factor of %s needs %s or more, and only %s could be used. The finest detail is interpolated. Give more frames, or choose a smaller factor."
              .formatted(Numbers.exact(factor), needed, used));
    }
    boolean alongX = findings.diversity().alongX() < LEAST_DIVERSITY;
    boolean alongY = findings.diversity().alongY() < LEAST_DIVERSITY;
    if (used > 1 && (alongX || alongY)) {
      limits.add(
          "The frames have no sub-pixel motion%s, so they add no finer detail%s, only less noise. Record frames that move by fractions of a pixel."
              .formatted(
                  alongX && alongY ? "" : alongX ? " from side to side" : " up and down",
                  alongX && alongY ? "" : " that way"));
    }
    if (findings.finestPeriod() > NYQUIST_PERIOD) {
      limits.add(
          "The frames show no aliasing: blur and noise, not the size of their pixels, limit their detail. Any gain is from deblurring and averaging, and a factor of 1 shows nearly all of it. If the scene itself is smooth, that was taken for blur: set blur.");
    }
    return limits;
  }

  /** The warning that a part of the reference was dropped. */
  Optional<String> ofTransients() {
    return findings.replaced() == 0
        ? Optional.empty()
        : Optional.of(
            "About %s%% of the reference shows something that the other frames lack, such as a cloud or a flash, and was taken from them. To keep such events, set window."
                .formatted(Numbers.rounded(100 * findings.replaced(), 2)));
  }

  private long framesNeeded() {
    return Math.max(2, Math.round(factor * factor));
  }

  /**
   * The warning about a percentage of the usable frames that keeps too few, or looks like a share.
   */
  Optional<String> ofKeep(double percent, long usable) {
    long kept = findings.weights().stream().filter(weight -> weight > 0).count();
    if (percent == 100 || kept >= usable || (percent >= 1 && kept >= framesNeeded())) {
      return Optional.empty();
    }
    String remedy =
        percent <= 1
            ? "If you meant %s%% of them, set keep to %1$s."
                .formatted(Numbers.rounded(100 * percent, 6))
            : "Raise keep to %s or more."
                .formatted(Math.min(100, (100 * framesNeeded() + usable - 1) / usable));
    return Optional.of(
        "The option keep is a percentage: %s%% kept only %s of %s frames. %s"
            .formatted(Numbers.exact(percent), kept, usable, remedy));
  }

  /** The warning about frames, given by their indices from 0, that were left out. */
  static String leftOut(Collection<Integer> frames) {
    String listed =
        frames.stream()
            .limit(MOST_LISTED)
            .map(index -> Integer.toString(index + 1))
            .collect(Collectors.joining(", "));
    return "Left out the frames that do not match the reference: %s%s. If they show the same scene, try another motion model or reference."
        .formatted(
            listed,
            frames.size() > MOST_LISTED ? " and " + (frames.size() - MOST_LISTED) + " more" : "");
  }
}
