package acuity.model.optics;

import acuity.core.task.BadInputException;

/**
 * The pupil of an objective that looks at a point in a sample. Lengths are in nanometres.
 *
 * @param aperture the numerical aperture
 * @param immersionIndex the refractive index between objective and coverslip
 * @param sampleIndex that of the sample
 * @param depth how far the point lies from the coverslip
 * @param paraxial whether defocus is Born and Wolf's parabola instead of Gibson and Lanni's path
 */
public record Objective(
    double aperture, double immersionIndex, double sampleIndex, double depth, boolean paraxial) {
  public Objective {
    if (aperture >= immersionIndex) {
      throw new BadInputException(
          "The numerical aperture must be below the immersion's refractive index. Check both:"
              + " the index is 1 for air, 1.33 for water and about 1.52 for oil.");
    }
  }

  /** Born and Wolf's perfect lens. */
  public static Objective bornWolf(double aperture, double immersionIndex) {
    return new Objective(aperture, immersionIndex, immersionIndex, 0, true);
  }

  /** A lens of any aperture, whose sample has the index of its immersion. */
  public static Objective matched(double aperture, double immersionIndex) {
    return new Objective(aperture, immersionIndex, immersionIndex, 0, false);
  }

  /** The radius of the first dark ring in focus. */
  public double airyRadius(double wavelength) {
    return 0.61 * wavelength / aperture;
  }

  /** The defocus at which the axis of a perfect lens first turns dark. */
  public double axialRadius(double wavelength) {
    return wavelength / defocusRate(1);
  }

  /**
   * The optical path of the ray through pupil radius {@code rho} (0 to 1), less that of the axial
   * ray, when the focus has moved {@code z} from the coverslip into the sample.
   */
  double pathDifference(double rho, double z) {
    double inSample = Math.sqrt(Math.max(0, axialSquare(sampleIndex, rho))) - sampleIndex;
    return depth * inSample + z * defocusRate(rho);
  }

  /** The amplitude of a ray. Beyond the critical angle it decays with the point's depth. */
  double transmission(double rho, double wavelength) {
    double decay = Math.sqrt(Math.max(0, -axialSquare(sampleIndex, rho)));
    return Math.exp(-2 * Math.PI / wavelength * depth * decay);
  }

  /** How far from the axis a ray has come, for each unit of defocus. */
  double slope(double rho) {
    return aperture
        * rho
        / (paraxial ? immersionIndex : Math.sqrt(axialSquare(immersionIndex, rho)));
  }

  /** The most by which the path differences at a focus position spread over the pupil. */
  double pathSpread(double z) {
    return Math.abs(z) * defocusRate(1) - pathDifference(1, 0);
  }

  private double defocusRate(double rho) {
    return paraxial
        ? Math.pow(aperture * rho, 2) / (2 * immersionIndex)
        : immersionIndex - Math.sqrt(axialSquare(immersionIndex, rho));
  }

  private double axialSquare(double index, double rho) {
    return index * index - Math.pow(aperture * rho, 2);
  }
}
