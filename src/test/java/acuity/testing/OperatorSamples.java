package acuity.testing;

import acuity.core.operator.Operator;
import java.util.List;
import java.util.Random;

/** Examples for the one adjoint test, which finds every public class that implements this. */
public interface OperatorSamples {
  /** Small operators with seeded sizes and parameters. */
  List<Operator> operators(Random random);
}
