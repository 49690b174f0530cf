package acuity.method.register;

import acuity.core.operator.Homography;

/** The kinds of global motion, from the fewest parameters to the most. */
public enum MotionModel {
  TRANSLATION(2),
  /** Translation and rotation. */
  RIGID(3),
  /** Zoom, stretch and shear as well. */
  AFFINE(6),
  /** Perspective as well. */
  HOMOGRAPHY(8);

  private final int parameters;

  MotionModel(int parameters) {
    this.parameters = parameters;
  }

  int parameters() {
    return parameters;
  }

  /** How far each parameter of a small motion moves the point (x, y) across and down. */
  double[][] derivatives(double x, double y) {
    return switch (this) {
      case TRANSLATION -> new double[][] {{1, 0}, {0, 1}};
      case RIGID -> new double[][] {{1, 0, y}, {0, 1, -x}};
      case AFFINE -> new double[][] {{1, 0, x, y, 0, 0}, {0, 1, 0, 0, x, y}};
      case HOMOGRAPHY ->
          new double[][] {{1, 0, x, y, 0, 0, -x * x, -x * y}, {0, 1, 0, 0, x, y, -x * y, -y * y}};
    };
  }

  /** The motion with these parameters, for points measured from a centre in the given unit. */
  Homography motion(double[] p, double centreX, double centreY, double unit) {
    Homography centred =
        switch (this) {
          case TRANSLATION -> Homography.IDENTITY;
          case RIGID -> Homography.rotation(Math.toDegrees(p[2] / unit), 0, 0);
          case AFFINE, HOMOGRAPHY ->
              new Homography(
                  1 + p[2] / unit,
                  p[3] / unit,
                  0,
                  p[4] / unit,
                  1 + p[5] / unit,
                  0,
                  this == AFFINE ? 0 : p[6] / unit / unit,
                  this == AFFINE ? 0 : p[7] / unit / unit);
        };
    return Homography.translation(-centreX, -centreY)
        .then(centred)
        .then(Homography.translation(centreX + p[0], centreY + p[1]));
  }
}
