package acuity.core.operator;

import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.testing.OperatorSamples;
import acuity.testing.Rasters;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

public final class CoreSamples implements OperatorSamples {
  @Override
  public List<Operator> operators(Random random) {
    Shape plane = new Shape(8 + random.nextInt(20), 8 + random.nextInt(20));
    Shape volume = new Shape(plane.width(), plane.height(), 3 + random.nextInt(4));
    Shape kernel = new Shape(1 + random.nextInt(6), 1 + random.nextInt(6));
    Raster solid = Rasters.random(new Shape(kernel.width(), kernel.height(), 2), 1);
    Homography turn = Homography.rotation(30 * random.nextDouble(), 4, 5);
    List<Operator> all = new ArrayList<>(Difference.gradient(volume));
    all.add(new Difference(plane, -1, 1, 0));
    all.add(new Convolution(solid, volume));
    all.add(Convolution.wrapped(solid, volume, volume));
    all.add(new Mask(Rasters.random(plane, 2)));
    all.add(Separable.binning(plane, new Shape(3, 3), 1 + random.nextDouble()));
    all.add(Separable.gaussian(plane, 3).then(new Convolution(Rasters.random(kernel, 3), plane)));
    for (Interpolation method : Interpolation.values()) {
      all.add(method.enlargement(volume, 1 + random.nextDouble()));
      all.add(method.translation(plane, random.nextGaussian(), random.nextGaussian()));
      all.add(Warp.of(plane, new Shape(9, 11), turn, method));
    }
    return all;
  }
}
