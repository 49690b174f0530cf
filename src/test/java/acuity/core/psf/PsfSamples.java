package acuity.core.psf;

import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.core.operator.Operator;
import acuity.testing.OperatorSamples;
import acuity.testing.Rasters;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** The space-variant blur, with odd and even PSFs, for the adjoint test. */
public final class PsfSamples implements OperatorSamples {
  @Override
  public List<Operator> operators(Random random) {
    int columns = 1 + random.nextInt(4);
    int rows = 1 + random.nextInt(3);
    Shape support = new Shape(1 + random.nextInt(6), 1 + random.nextInt(6));
    List<Raster> psfs =
        Stream.generate(() -> Rasters.random(support, random.nextLong()))
            .limit((long) columns * rows)
            .toList();
    Shape frame = new Shape(4 + random.nextInt(20), 3 + random.nextInt(20));
    return List.of(new VaryingConvolution(new PsfGrid(columns, rows, psfs), frame));
  }
}
