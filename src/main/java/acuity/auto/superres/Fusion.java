package acuity.auto.superres;

import acuity.core.image.Bayer;
import acuity.core.image.Picture;
import acuity.core.solver.ScatteredSamples;
import acuity.core.task.BadInputException;
import acuity.core.task.Progress;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * All frames as weighted samples of the blurred scene.
 *
 * @param samples one set for all channels, or one for each primary of raw frames
 * @param shares for each view, the part of its measured pixels that agreed with the template
 * @param frames how many whole frames the weights add up to
 */
record Fusion(List<ScatteredSamples> samples, List<Double> shares, double frames) {
  /**
   * Streams the frames once. Each pixel's weight falls with the local difference between its frame
   * and the template, beyond what the tolerance allows. The reference anchors what the result
   * shows.
   */
  static Fusion of(Burst burst, Alignment aligned, Grid grid, Progress progress) {
    List<View> views = aligned.views();
    Template template = aligned.template();
    int sets = burst.mosaic() == null ? 1 : Bayer.CHANNELS;
    List<ScatteredSamples> sum =
        Stream.generate(() -> new ScatteredSamples(grid.canvas(), burst.channelCount() / sets))
            .limit(sets)
            .toList();
    Samples samples = new Samples(burst);
    Agreement agreement = new Agreement(template);
    Tolerance tolerance = aligned.tolerance();
    if (aligned.frames() > 1 && !aligned.local()) {
      // The template is too smooth for stars and thin lines. The reference shows by how much.
      View reference =
          views.stream()
              .filter(view -> view.index() == burst.referenceIndex())
              .findAny()
              .orElseThrow();
      samples.load(reference, template.grid());
      tolerance = tolerance.allowing(agreement.compare(samples, reference.softness()));
    }
    List<Double> shares = new ArrayList<>();

    double weight = 0;
    for (View view : views) {
      samples.load(view, template.grid());
      Agreement.Totals totals =
          agreement.weigh(
              samples, view.softness(), tolerance, view.index() == burst.referenceIndex());
      samples.moveTo(grid);
      samples.addTo(sum);
      shares.add(totals.share());

      weight += totals.kept();
      progress.report((double) shares.size() / views.size());
    }
    if (!(weight > 0)) {
      throw new BadInputException("The frames hold no measured pixel. Give frames with data.");
    }
    return new Fusion(sum, shares, weight / burst.shape().count());
  }

  boolean isRaw() {
    return samples.size() > 1;
  }

  /** The live weighted sums of each channel. */
  Picture sums() {
    return new Picture(samples.stream().flatMap(set -> set.sums().channels().stream()).toList());
  }
}
