package acuity.core.operator;

/** A map between planes, in pixels, with the centre of the first pixel at (0, 0). */
public interface Mapping {
  double x(double x, double y);

  double y(double x, double y);

  /** This map followed by any other. */
  default Mapping andThen(Mapping next) {
    return new Chained(this, next);
  }

  /** Two maps in turn. */
  record Chained(Mapping first, Mapping second) implements Mapping {
    @Override
    public double x(double x, double y) {
      return second.x(first.x(x, y), first.y(x, y));
    }

    @Override
    public double y(double x, double y) {
      return second.y(first.x(x, y), first.y(x, y));
    }
  }
}
