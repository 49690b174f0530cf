package acuity.imagej;

import acuity.auto.job.Message;
import acuity.command.data.Headers;
import acuity.command.data.Hyperstack;
import acuity.command.data.Rendering;
import acuity.command.spec.Declaration;
import acuity.command.spec.Option;
import acuity.command.spec.Outcome;
import acuity.core.image.Region;
import acuity.core.image.TexturedWindow;
import acuity.core.task.BadInputException;
import acuity.core.task.Parallel;
import acuity.core.task.Progress;
import acuity.io.read.OpticsHeader;
import ij.CompositeImage;
import ij.ImagePlus;
import ij.ImageStack;
import ij.process.ImageProcessor;
import java.awt.Rectangle;
import java.awt.image.BufferedImage;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * A command run on a small part of its input.
 *
 * @param overlaid whether the result shows the same area, unlike a PSF
 */
record Preview(BufferedImage before, BufferedImage after, boolean overlaid, String findings) {
  private static final int USUAL_SIDE = 256;
  private static final int LARGEST_SIDE = 512;
  private static final int MOST_FRAMES = 32;

  /** Options that write files or only add results. */
  private static final Set<String> LEFT_OUT = Set.of("html", "evidence", Option.SAVE);

  static Preview of(Declaration declaration, Map<Option, String> texts, ImagePlus image) {
    Map<Option, String> settings = new LinkedHashMap<>(texts);
    settings.forEach(
        (option, text) -> {
          if (option.kind() == Option.Kind.TABLE && !text.isEmpty()) {
            throw new BadInputException("A table describes the whole image, not a part of it.");
          }
          if (option.key().equals("grid") && !text.equals("1")) {
            throw new BadInputException("A grid describes the whole image, not a part of it.");
          }
        });
    settings.keySet().removeIf(option -> LEFT_OUT.contains(option.key()));
    Option bayer = declaration.option("bayer");
    if (settings.getOrDefault(bayer, Option.AUTO).equals(Option.AUTO)) {
      // The part has no header.
      Headers.bayer(Hyperstack.of(image), warning -> {})
          .ifPresent(found -> settings.put(bayer, found.name()));
    }
    ImagePlus part = part(image);
    Outcome outcome = Settings.apply(declaration, settings, part).perform(Progress.NONE);
    boolean isPsf =
        declaration.name().equals("identify-blur") && !outcome.images().containsKey("restored");
    ImagePlus result = outcome.images().getOrDefault("restored", outcome.image(Outcome.MAIN));
    if (result.getStackSize() >= part.getStackSize()
        && result.getNSlices() * result.getNFrames() > 1) {
      // The reference never moves, so a registration shows best on the last frame.
      boolean last = declaration.name().equals("register");
      int z = last ? part.getNSlices() : Math.min(image.getZ(), part.getNSlices());
      int t = last ? part.getNFrames() : Math.min(image.getT(), part.getNFrames());
      part.setPositionWithoutUpdate(1, z, t);
      result.setPositionWithoutUpdate(1, z, t);
    }
    String findings =
        outcome.messages().stream().map(Message::toString).collect(Collectors.joining("\n"));
    return new Preview(Rendering.of(part), Rendering.of(result), !isPsf, findings);
  }

  /** A copy of the selection or of a textured window, with at most a few dozen frames. */
  private static ImagePlus part(ImagePlus image) {
    Hyperstack input = Hyperstack.of(image);
    Region area =
        input
            .selection()
            .orElseGet(
                () ->
                    TexturedWindow.of(
                        input.plane(0, image.getZ() - 1, image.getT() - 1), USUAL_SIDE));
    // An even corner keeps the pattern of raw frames.
    Rectangle box =
        new Rectangle(
            area.x() / 2 * 2,
            area.y() / 2 * 2,
            Math.min(LARGEST_SIDE, area.width()),
            Math.min(LARGEST_SIDE, area.height()));
    int frames =
        image.getNSlices() > 1
            ? Math.min(image.getNFrames(), 2)
            : Math.min(image.getNFrames(), MOST_FRAMES);
    int slices = Math.min(image.getNSlices(), input.hasDepth() ? 2 * MOST_FRAMES : MOST_FRAMES);
    ImageStack stack = new ImageStack(box.width, box.height, image.getProcessor().getColorModel());
    for (int t = 1; t <= frames; t++) {
      for (int z = 1; z <= slices; z++) {
        for (int c = 1; c <= image.getNChannels(); c++) {
          Parallel.checkCancelled();
          ImageProcessor plane = image.getStack().getProcessor(image.getStackIndex(c, z, t));
          plane.setRoi(box);
          stack.addSlice(null, plane.crop().getPixels());
        }
      }
    }
    ImagePlus part = new ImagePlus(image.getTitle(), stack);
    part.setDimensions(image.getNChannels(), slices, frames);
    part.setCalibration(image.getCalibration());
    part.setProperty("Info", OpticsHeader.of(image).lines());
    if (image instanceof CompositeImage composite) {
      CompositeImage coloured = new CompositeImage(part, composite.getMode());
      coloured.setLuts(composite.getLuts());
      return coloured;
    }
    part.getProcessor().setMinAndMax(image.getProcessor().getMin(), image.getProcessor().getMax());
    return part;
  }
}
