package acuity.command;

import acuity.api.Acuity;
import acuity.api.MicroscopeOptions;
import acuity.api.Result;
import acuity.auto.job.Axis;
import acuity.auto.microscope.Instrument;
import acuity.auto.microscope.MicroscopeTask;
import acuity.auto.microscope.Wavelengths;
import acuity.command.data.Hyperstack;
import acuity.command.data.Library;
import acuity.command.data.Stacks;
import acuity.command.data.Tables;
import acuity.command.spec.Cites;
import acuity.command.spec.EvidenceOutputs;
import acuity.command.spec.ImageCommand;
import acuity.command.spec.Option;
import acuity.core.task.Progress;
import acuity.core.text.Choices;
import acuity.io.read.OpticsHeader;
import ij.ImagePlus;
import ij.measure.ResultsTable;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Restores a fluorescence microscope's stacks without a PSF file. */
@Plugin(
    type = Command.class,
    label = "Deconvolve Microscope Stack...",
    description =
        "Restores a widefield or confocal Z stack, and finds the lens's aberrations from the"
            + " specimen. Optics left at auto come from the file.",
    visible = false,
    headless = true)
@Cites({
  "Richardson, Journal of the Optical Society of America 62, 1972; Lucy, Astronomical Journal 79, 1974.",
  "Born and Wolf, Principles of Optics, 7th edition, Cambridge University Press, 1999."
})
public final class DeconvolveMicroscope extends ImageCommand {
  @Parameter(
      label = "Microscope",
      description = "The kind of microscope; auto is the file's, or else widefield.",
      choices = {"auto", "widefield", "confocal"},
      persist = false)
  String microscope = Option.AUTO;

  @Parameter(
      label = "Numerical aperture",
      description = "The NA that is engraved on the objective; auto is the file's.",
      min = "0.01",
      max = "1.7",
      required = false,
      persist = false)
  @Nullable Double na;

  @Parameter(
      label = "Immersion index",
      description = "1 for air, 1.33 for water, about 1.52 for oil; auto is the file's.",
      min = "1",
      max = "2",
      required = false,
      persist = false)
  @Nullable Double immersionIndex;

  @Parameter(
      label = "Emission (nm)",
      description = "The wavelength of each channel, such as 460,520; auto is the file's.",
      persist = false)
  String wavelength = Option.AUTO;

  @Parameter(
      label = "Pixel size (nm)",
      description = "Measured in the sample; auto is the image's.",
      min = "1",
      max = "100000",
      required = false,
      persist = false)
  @Nullable Double pixelSize;

  @Parameter(
      label = "Z step (nm)",
      description = "The distance between slices; auto is the image's.",
      min = "1",
      max = "1000000",
      required = false,
      persist = false)
  @Nullable Double stepSize;

  @Parameter(
      label = "Find the aberrations",
      description = "Fits spherical aberration, coma and astigmatism. Off takes an ideal lens.",
      style = Option.ADVANCED,
      persist = false)
  boolean aberrations = true;

  @Parameter(
      label = "Excitation (nm)",
      description =
          "The confocal laser of each channel; auto is the file's, or 0.94 of the emission.",
      style = Option.ADVANCED,
      persist = false)
  String excitation = Option.AUTO;

  @Parameter(
      label = "Pinhole (Airy units)",
      description = "The diameter of the confocal pinhole.",
      min = "0.05",
      max = "20",
      style = Option.ADVANCED,
      persist = false)
  double pinhole = 1;

  @Parameter(
      label = "Iterations",
      description = "More are sharper and noisier; auto runs as many as the photons allow.",
      min = "1",
      max = "100000",
      style = Option.ADVANCED,
      required = false,
      persist = false)
  @Nullable Integer iterations;

  @Parameter(
      label = "Smoothing (factor)",
      description = "More than 1 is smoother, and evens out grain.",
      min = "0.001",
      max = "1000",
      style = Option.ADVANCED,
      persist = false)
  double smoothing = 1;

  @Parameter(
      label = EvidenceOutputs.LABEL,
      description = EvidenceOutputs.DESCRIPTION,
      style = Option.ADVANCED,
      persist = false)
  boolean evidence = false;

  @Parameter(
      label = EvidenceOutputs.HTML_LABEL,
      description = EvidenceOutputs.HTML,
      style = Option.FILE + "," + Option.ADVANCED,
      persist = false)
  String html = "";

  @Parameter(type = ItemIO.OUTPUT, description = "The PSF of each channel, as it was used.")
  @Nullable ImagePlus psf;

  @Parameter(type = ItemIO.OUTPUT, description = EvidenceOutputs.RESIDUAL)
  @Nullable ImagePlus residual;

  @Parameter(type = ItemIO.OUTPUT, description = EvidenceOutputs.PLOT)
  @Nullable ImagePlus convergencePlot;

  @Parameter(
      type = ItemIO.OUTPUT,
      description =
          "For each channel and time point: the aberrations in waves, the sampling that the optics"
              + " ask for in nm, and what was run.")
  ResultsTable report = Tables.withColumns(MicroscopeTask.REPORT);

  @Override
  protected void execute(Hyperstack input, Progress progress) {
    reportTo(html, input);
    OpticsHeader header = OpticsHeader.of(input.image());
    int channels = input.size(Axis.C);
    String kind =
        microscope.equals(Option.AUTO)
            ? Objects.requireNonNullElse(header.microscope(), Option.AUTO)
            : microscope;
    MicroscopeOptions options =
        MicroscopeOptions.AUTO
            .withMicroscope(Choices.parse(MicroscopeOptions.Kind.class, kind))
            .withNa(na != null ? na : header.aperture())
            .withImmersionIndex(immersionIndex != null ? immersionIndex : header.immersionIndex())
            .withWavelength(
                or(
                    Wavelengths.parse(Instrument.WAVELENGTH, wavelength),
                    header.emissions(channels)))
            .withExcitation(
                or(
                    Wavelengths.parse(Instrument.EXCITATION, excitation),
                    header.excitations(channels)))
            .withPixelSize(pixelSize)
            .withStepSize(stepSize)
            .withAberrations(aberrations)
            .withPinhole(pinhole)
            .withIterations(iterations)
            .withSmoothing(smoothing)
            .withEvidence(evidence || !html.isBlank());
    Result result =
        show(Acuity.deconvolveMicroscope(Library.observations(input), options, progress::show));
    psf = Stacks.of(Library.take(result.image("psf")));
    Library.fill(report, result.table("report"));
    residual = EvidenceOutputs.residual(result, input);
    convergencePlot = EvidenceOutputs.plot(result);
  }

  private static double[] or(double[] given, List<Double> recorded) {
    return given.length > 0 ? given : recorded.stream().mapToDouble(Double::doubleValue).toArray();
  }
}
