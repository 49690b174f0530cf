package acuity.auto.microscope;

import acuity.auto.deconvolve.DeconvolveTask;
import acuity.auto.deconvolve.DeconvolveVerdict;
import acuity.auto.deconvolve.Deconvolver;
import acuity.auto.deconvolve.PhotonDeconvolver;
import acuity.auto.job.Axis;
import acuity.auto.job.Evidence;
import acuity.auto.job.FloatStack;
import acuity.auto.job.Journal;
import acuity.auto.job.Key;
import acuity.auto.job.Planes;
import acuity.auto.job.ResultStack;
import acuity.auto.job.Scales;
import acuity.auto.job.Spacing;
import acuity.auto.job.Values;
import acuity.core.image.Picture;
import acuity.core.image.Raster;
import acuity.core.image.Shape;
import acuity.core.image.Statistics;
import acuity.core.task.Progress;
import acuity.model.Quality;
import acuity.model.optics.Aberrations;
import acuity.model.optics.Microscope;
import acuity.model.optics.Voxel;
import acuity.model.restore.Exposure;
import acuity.model.restore.Impulses;
import acuity.model.restore.PhotonSearch;
import acuity.model.restore.Residuals;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Finds each channel's PSF on its first time point, and restores every time point with it. */
public final class MicroscopeTask {
  public static final Key<Boolean> ABERRATIONS = Key.flag("aberrations", true);
  public static final List<String> REPORT =
      List.of(
          "channel",
          "frame",
          "wavelength",
          "spherical",
          "coma_x",
          "coma_y",
          "astigmatism",
          "astigmatism_oblique",
          "nyquist_pixel",
          "nyquist_step",
          "background",
          "iterations",
          "noise",
          "residual");

  private final Planes input;
  private final Values options;
  private final Journal journal;
  private final Instrument instrument;
  private final Shape stack;
  private final List<Channel> channels = new ArrayList<>();
  private final ResultStack results;
  private final Evidence evidence;

  private record Channel(
      Microscope optics, Aberrations aberrations, Raster psf, Deconvolver.Settings settings) {}

  private MicroscopeTask(Planes input, Values options, Journal journal) {
    this.input = input;
    this.options = options;
    this.journal = journal;
    instrument = Instrument.of(input, options, journal);
    stack = new Shape(input.planeShape().width(), input.planeShape().height(), input.size(Axis.Z));
    results = new ResultStack(input, 1);
    evidence = new Evidence(input, options, journal);
  }

  public static void run(Planes input, Values options, Journal journal, Progress progress) {
    new MicroscopeTask(input, options, journal).run(progress);
  }

  private void run(Progress progress) {
    int count = input.size(Axis.C);
    int frames = input.size(Axis.T);
    Deconvolver.Settings settings =
        new Deconvolver.Settings(
            Deconvolver.Method.PHOTONS,
            Quality.NORMAL,
            options.find(DeconvolveTask.ITERATIONS),
            options.get(Key.SMOOTHING),
            DeconvolveTask.spareMemory(input, options, 1, count * frames),
            false);
    MicroscopeVerdict.sampling(instrument, journal);
    double split = 1.0 / (1 + frames);
    for (int c = 0; c < count; c++) {
      channels.add(calibrate(c, settings, progress.part(0, split).step(c, count)));
    }
    for (int i = 0; i < frames * count; i++) {
      restore(i % count, i / count, progress.part(split, 1).step(i, frames * count));
    }
    journal.image(Journal.MAIN, results.build());
    journal.image("psf", psfs());
    evidence.finish();
  }

  private Channel calibrate(int c, Deconvolver.Settings settings, Progress progress) {
    Microscope optics = instrument.channels().get(c);
    Shape shape = instrument.psfShape(stack);
    Raster psf = optics.psf(shape, instrument.voxel(), Aberrations.NONE);
    Aberrations aberrations = Aberrations.NONE;
    if (options.get(ABERRATIONS) && !AberrationFit.suits(stack)) {
      journal.note("The stack is too small to show aberrations, so the ideal PSF was used.");
    } else if (options.get(ABERRATIONS)) {
      AberrationFit.Found found =
          AberrationFit.of(repaired(c, 0, psf), optics, instrument.voxel(), progress.part(0, 0.9));
      MicroscopeVerdict.aberrations(found, input.size(Axis.C) > 1 ? c + 1 : 0, journal);
      aberrations = found.aberrations();
      psf = optics.psf(shape, instrument.voxel(), aberrations);
    }
    if (input.size(Axis.T) == 1) {
      return new Channel(optics, aberrations, psf, settings);
    }
    // Intensities can be compared over time only if all time points are sharpened alike.
    Exposure first = Exposure.of(Picture.of(repaired(c, 0, psf)), psf);
    PhotonSearch.Plan plan = PhotonDeconvolver.plan(first, settings, progress.part(0.9, 1));
    return new Channel(optics, aberrations, psf, settings.following(plan));
  }

  private Raster repaired(int c, int t, Raster psf) {
    Raster volume = input.volume(c, t);
    DeconvolveVerdict.explainImpulses(Impulses.repair(volume, List.of(psf)), journal);
    return volume;
  }

  private void restore(int c, int t, Progress progress) {
    Channel channel = channels.get(c);
    Exposure frame = Exposure.of(Picture.of(repaired(c, t, channel.psf())), channel.psf());
    Deconvolver.Result result = Deconvolver.restore(List.of(frame), channel.settings(), progress);
    Deconvolver.Part part = result.parts().get(0);
    MicroscopeVerdict.fit(part, journal);
    Aberrations terms = channel.aberrations();
    journal.addRow(
        "report",
        REPORT,
        c + 1,
        t + 1,
        channel.optics().emission(),
        terms.spherical(),
        terms.comaX(),
        terms.comaY(),
        terms.astigmatism(),
        terms.obliqueAstigmatism(),
        channel.optics().nyquistPixel(),
        stack.depth() > 1 ? channel.optics().nyquistStep() : Double.NaN,
        Statistics.min(result.image().channel(0)),
        part.changes().size(),
        frame.noise(),
        Objects.requireNonNull(part.residual()));
    evidence.add(
        residuals -> residuals.put(c, 0, t, Residuals.map(frame, result.image()).channel(0)),
        part.changes());
    results.put(c, 0, t, result.image().channel(0));
  }

  private FloatStack psfs() {
    ResultStack psfs = new ResultStack(input, 1);
    psfs.put(0, 0, new Picture(channels.stream().map(Channel::psf).toList()));
    Voxel voxel = instrument.voxel();
    Spacing depth = stack.depth() > 1 ? spacing(voxel.depth(), input.scales().z()) : Spacing.PIXELS;
    return psfs.build()
        .with(
            new Scales(
                spacing(voxel.width(), input.scales().x()),
                spacing(voxel.height(), input.scales().y()),
                depth,
                Spacing.PIXELS));
  }

  /** A length in the unit of the image, or in micrometres if that is no length. */
  private static Spacing spacing(double nanometres, Spacing own) {
    String unit = Double.isNaN(own.nanometres()) ? "µm" : own.unit();
    return new Spacing(nanometres / Spacing.nanometresPer(unit), unit, 0);
  }
}
