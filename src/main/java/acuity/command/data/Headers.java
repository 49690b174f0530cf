package acuity.command.data;

import acuity.auto.job.Axis;
import acuity.auto.job.FloatStack;
import acuity.auto.job.Scales;
import acuity.core.image.Bayer;
import acuity.io.fits.FitsHeader;
import acuity.io.fits.WorldCoordinates;
import acuity.io.read.Readers;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What the FITS header in an image's info text means for a command. */
public final class Headers {
  private Headers() {}

  /** The pattern of raw frames. A warning tells why one that is named is not used. */
  public static Optional<Bayer> bayer(Hyperstack input, Consumer<String> warn) {
    FitsHeader header = FitsHeader.in(input.image().getInfoProperty());
    if (!header.isRaw() || input.size(Axis.C) > 1) {
      return Optional.empty();
    }
    boolean fits = header.fits(input.image());
    if (!fits || header.bayer().isEmpty()) {
      warn.accept(
          "The raw frames are taken as grey, because their colour pattern %s %s."
              .formatted(
                  header.text("BAYERPAT"),
                  fits
                      ? "is not one of Bayer's. Convert them to RGB first"
                      : "is for another image size. If they are still raw, set bayer"));
    }
    return header.bayer().filter(unused -> fits);
  }

  /**
   * The input's info text for a result, with world coordinates on the result's grid.
   *
   * @param reference the position, from 0, of the slice or frame whose view the result has
   */
  public static @Nullable String info(Hyperstack input, int reference, FloatStack result) {
    String info = Readers.info(input.image(), reference * input.image().getNChannels());
    FitsHeader header = FitsHeader.in(info);
    if (!header.fits(input.image())) {
      return info;
    }
    Scales from = input.scales();
    Scales to = result.scales();
    double factor = from.x().step() / to.x().step();
    WorldCoordinates.move(
        header,
        result.shape(),
        factor,
        to.x().origin() - factor * from.x().origin(),
        to.y().origin() - factor * from.y().origin());
    return header.info();
  }
}
