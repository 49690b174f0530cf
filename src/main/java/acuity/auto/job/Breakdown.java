package acuity.auto.job;

import acuity.core.image.Missing;
import acuity.core.image.Raster;
import acuity.core.task.BadInputException;
import java.util.List;

/** Keeps a calculation that has broken down from passing for a result. */
public final class Breakdown {
  private Breakdown() {}

  /** Refuses a result that holds NaN or infinite values, unless its input does too. */
  public static void refuse(List<float[]> planes, Planes input) {
    if (planes.stream().anyMatch(pixels -> Missing.any(Raster.of(pixels))) && !hasGaps(input)) {
      throw new BadInputException(
          "The calculation broke down, and gave values that are no numbers. Check the data and any"
              + " PSF for extreme values, and return the options to their defaults.");
    }
  }

  private static boolean hasGaps(Planes input) {
    for (int t = 0; t < input.size(Axis.T); t++) {
      for (int z = 0; z < input.size(Axis.Z); z++) {
        if (input.picture(z, t).channels().stream().anyMatch(Missing::any)) {
          return true;
        }
      }
    }
    return false;
  }
}
