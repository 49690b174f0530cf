package acuity.core.solver;

/** When an iteration ends: after so many steps, or once a relative measure falls this low. */
public record Stop(int iterations, double tolerance) {
  public static Stop after(int iterations) {
    return new Stop(iterations, 1e-6);
  }
}
