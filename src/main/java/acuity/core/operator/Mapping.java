package acuity.core.operator;

/** A map between planes, in pixels, with the centre of the first pixel at (0, 0). */
public interface Mapping {
  double x(double x, double y);

  double y(double x, double y);
}
