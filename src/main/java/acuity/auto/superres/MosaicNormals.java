package acuity.auto.superres;

import acuity.core.image.Picture;
import acuity.core.image.Pointwise;
import acuity.core.image.Raster;
import acuity.core.operator.Difference;
import acuity.core.operator.Mask;
import acuity.core.solver.ConjugateGradient;
import acuity.core.solver.ScatteredDeblur;
import acuity.core.solver.ScatteredSamples;
import acuity.core.solver.Stop;
import java.util.List;

/**
 * The normal equations of raw frames, for a scene in principal colours. Each pixel measured one
 * primary, so it ties all components together.
 */
final class MosaicNormals implements ScatteredDeblur.Normals {
  private final List<ScatteredSamples> primaries;
  private final ColourBasis basis;
  private final Raster primary;
  private final Raster part;

  MosaicNormals(List<ScatteredSamples> primaries, ColourBasis basis) {
    this.primaries = primaries;
    this.basis = basis;
    primary = new Raster(primaries.get(0).shape());
    part = new Raster(primary.shape());
  }

  /**
   * The picture that fits the sums, with a penalty on the gradients that is higher for fainter
   * colours.
   */
  Picture smoothFit(Picture sums, Picture start, double penalty, Stop stop) {
    Picture components = basis.components(start);
    double[] penalties = basis.scales().stream().mapToDouble(scale -> penalty / scale).toArray();
    Raster scaling = Raster.stack(Picture.generate(penalties.length, this::density).channels());
    for (int k = 0; k < penalties.length; k++) {
      Pointwise.rescale(scaling.plane(k), 0.5, 4 * penalties[k]);
    }
    Pointwise.invert(scaling);
    new ConjugateGradient(scaling.shape())
        .solve(
            (input, product) -> {
              Picture planes = Picture.generate(penalties.length, input::plane);
              for (int k = 0; k < penalties.length; k++) {
                multiply(planes, k, product.plane(k));
                for (Difference axis : Difference.gradient(part.shape())) {
                  axis.apply(planes.channel(k), primary);
                  axis.adjoint(primary, part);
                  Pointwise.addScaled(product.plane(k), penalties[k], part);
                }
              }
            },
            new Mask(scaling)::apply,
            Raster.stack(basis.components(sums).channels()),
            Raster.stack(components.channels()),
            stop);
    return basis.unscaledChannels(components);
  }

  @Override
  public Raster density(int component) {
    Raster density = new Raster(primary.shape());
    for (int c = 0; c < primaries.size(); c++) {
      double share = basis.share(component, c);
      Pointwise.addScaled(density, share * share, primaries.get(c).density());
    }
    return density;
  }

  @Override
  public void multiply(Picture components, int component, Raster product) {
    product.fill(0);
    for (int c = 0; c < primaries.size(); c++) {
      primary.fill(0);
      for (int k = 0; k < components.channelCount(); k++) {
        Pointwise.addScaled(primary, basis.share(k, c), components.channel(k));
      }
      primaries.get(c).multiply(primary, 0, part);
      Pointwise.addScaled(product, basis.share(component, c), part);
    }
  }
}
