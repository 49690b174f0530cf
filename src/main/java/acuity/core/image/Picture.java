package acuity.core.image;

import acuity.core.task.Parallel;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** One view of a scene: a raster for each colour channel, all of one shape. */
public record Picture(List<Raster> channels) {
  public Picture {
    channels = List.copyOf(channels);
    for (Raster channel : channels) {
      channel.requireShapeOf(channels.get(0));
    }
  }

  public static Picture of(Raster... channels) {
    return new Picture(List.of(channels));
  }

  /** A picture whose channels are made one after the other. */
  public static Picture generate(int channelCount, IntFunction<Raster> channel) {
    return new Picture(IntStream.range(0, channelCount).mapToObj(channel).toList());
  }

  /** A picture of zeros. */
  public static Picture blank(Shape shape, int channelCount) {
    return new Picture(Parallel.map(channelCount, c -> new Raster(shape)));
  }

  public Shape shape() {
    return channels.get(0).shape();
  }

  public int channelCount() {
    return channels.size();
  }

  public Raster channel(int index) {
    return channels.get(index);
  }

  /** Applies an operation to each channel in turn. */
  public Picture map(UnaryOperator<Raster> operation) {
    return new Picture(channels.stream().map(operation).toList());
  }

  public Picture copy() {
    return map(Raster::copy);
  }

  /** A new raster with the mean of the channels. */
  public Raster grey() {
    return Pointwise.mean(channels);
  }

  /** A new picture holding this one less another. */
  public Picture minus(Picture other) {
    return generate(channelCount(), c -> Pointwise.difference(channel(c), other.channel(c)));
  }
}
