package acuity.core.solver;

import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;

/** Minimises a function of one variable by Brent's method. */
public final class LineSearch {
  private LineSearch() {}

  /** A local minimiser within an interval, to the given tolerance. */
  public static double minimise(
      DoubleUnaryOperator cost, double from, double to, double tolerance) {
    return new BrentOptimizer(1e-12, tolerance / 2)
        .optimize(
            MaxEval.unlimited(),
            new UnivariateObjectiveFunction(cost::applyAsDouble),
            GoalType.MINIMIZE,
            new SearchInterval(from, to))
        .getPoint();
  }
}
