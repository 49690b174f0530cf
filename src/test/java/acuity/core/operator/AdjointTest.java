package acuity.core.operator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import acuity.core.image.Raster;
import acuity.core.image.Statistics;
import acuity.testing.OperatorSamples;
import acuity.testing.Rasters;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class AdjointTest {
  private static final List<OperatorSamples> SAMPLES =
      new ClassFileImporter()
              .withImportOption(location -> location.contains("Samples.class"))
              .importPackages("acuity")
              .stream()
              .filter(type -> type.isAssignableTo(OperatorSamples.class) && !type.isInterface())
              .map(AdjointTest::create)
              .toList();

  private static OperatorSamples create(JavaClass type) {
    try {
      return type.reflect().asSubclass(OperatorSamples.class).getConstructor().newInstance();
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  @Property(tries = 10, seed = "1")
  void everyAdjointIsTheTranspose(@ForAll long seed) {
    assertThat(SAMPLES).isNotEmpty();
    for (OperatorSamples samples : SAMPLES) {
      for (Operator operator : samples.operators(new Random(seed))) {
        Raster x = Rasters.random(operator.inputShape(), seed + 1);
        Raster y = Rasters.random(operator.outputShape(), seed + 2);
        assertThat(Statistics.dot(operator.apply(x), y))
            .as(operator.getClass().getSimpleName())
            .isCloseTo(Statistics.dot(x, operator.adjoint(y)), within(1e-3));
      }
    }
  }
}
