package acuity.validation;

import acuity.command.identify.IdentifyChannelBlur;
import acuity.command.spec.Outcome;
import acuity.core.image.Picture;
import acuity.core.image.Raster;
import acuity.core.psf.PsfModels;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;

/** Al-Suwailem's tables 6.1 and 6.2: the size of the blur in each colour. */
public final class AlSuwailemChannels implements PaperTable {
  private static final String[] MOTION = {
    "7.1/7.0/7.1 | 7.5/7.5/7.6",
    "7.2/7.3/7.2 | 8.2/8.1/8.1",
    "7.3/7.3/7.3 | 8.5/8.5/8.5",
    "7.5/7.4/7.5 | 9.0/8.9/9.0",
    "7.8/7.8/7.9 | 9.3/9.3/9.4"
  };
  private static final String[] DEFOCUS = {
    "4.5/4.6/4.6 | 5.0/4.9/5.0",
    "4.8/4.8/4.8 | 5.2/5.2/5.3",
    "5.1/5.0/5.0 | 5.7/5.8/5.8",
    "5.1/5.1/5.2 | 6.2/6.2/6.1",
    "5.3/5.2/5.3 | 6.3/6.2/6.2"
  };

  @Override
  public String run(Path data) {
    Picture scene = BlurTrial.middle(data.resolve("classic/kodak/kodim05.png"), 256);
    return """
        ## Al-Suwailem, tables 6.1 and 6.2: blur size in each colour

        Sizes for red/green/blue from `identify-channel-blur`. The thesis's pictures are not
        available, so the middle 256x256 pixels of kodim05 (Eastman Kodak) stand in. The default is
        closer to the truth than the published figures, but the published **advantage of coupling the
        channels does not reproduce**, and the published preset collapses towards no blur.

        Horizontal motion of 10 pixels:

        """
        + table(scene, "horizontal", PsfModels.line(10, 0), MOTION)
        + "\nDefocus with a diameter of 7 pixels:\n\n"
        + table(scene, "defocus", PsfModels.disc(7), DEFOCUS);
  }

  private static String table(Picture scene, String kind, Raster psf, String[] published) {
    StringBuilder text =
        new StringBuilder(
            PaperTable.header(
                "SNR (dB)",
                "Published, independent",
                "Published, multichannel",
                "Independent",
                "Default (joint)",
                "Published preset"));
    for (int i = 0; i < published.length; i++) {
      BlurTrial trial = BlurTrial.of(scene, psf, 10 * (i + 1));
      text.append(
          PaperTable.row(
              10 * (i + 1),
              published[i],
              sizes(trial, kind, "coupling", "independent"),
              sizes(trial, kind, "coupling", "joint"),
              sizes(trial, kind, "preset", "published")));
    }
    return text.toString();
  }

  private static String sizes(BlurTrial trial, String kind, String key, String value) {
    Outcome outcome = trial.run(IdentifyChannelBlur.class, "kind", kind, "largest", 20, key, value);
    return Arrays.stream(outcome.table("blur").getColumn("size"))
        .mapToObj(size -> String.format(Locale.ROOT, "%.1f", size))
        .collect(Collectors.joining("/"));
  }
}
