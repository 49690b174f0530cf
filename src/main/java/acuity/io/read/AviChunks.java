package acuity.io.read;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;

/**
 * The headers and the frames of an AVI file's first video stream. Every chunk must fit its list.
 */
final class AviChunks {
  private static final int DEEPEST = 8;
  private static final int HEADER_BYTES = 40;

  /** Where a frame's data lie. */
  record Chunk(long start, long length) {}

  final List<Chunk> frames = new ArrayList<>();

  /** The stream's header, and its format, which is a bitmap header with any palette after it. */
  ByteBuffer header = ByteBuffer.allocate(0);

  ByteBuffer format = ByteBuffer.allocate(0);

  private int streams;
  private String videoId = "";
  private int dropped;

  AviChunks(InputFile file) throws IOException {
    // A file beyond 1 GB continues in further RIFF lists.
    for (long at = 0; file.text(at, 4).equals("RIFF"); ) {
      at = read(file, at, file.size(), 0);
    }
    if (header.limit() < HEADER_BYTES || format.limit() < HEADER_BYTES) {
      throw file.damaged("it describes no video");
    }
    if (frames.size() + dropped < header.getInt(32)) {
      throw file.damaged("it has " + frames.size() + " of its " + header.getInt(32) + " frames");
    }
  }

  /** Reads one chunk, and returns where the next starts. */
  private long read(InputFile file, long at, long end, int depth) throws IOException {
    String id = file.text(at, 4);
    long length = Integer.toUnsignedLong(file.bytes(at + 4, 4, ByteOrder.LITTLE_ENDIAN).getInt());
    long start = at + 8;
    if (start + length > end || depth > DEEPEST) {
      throw file.damaged("a chunk is longer than what holds it");
    }
    if (id.equals("RIFF") || id.equals("LIST")) {
      for (long inner = start + 4; inner + 8 <= start + length; ) {
        inner = read(file, inner, start + length, depth + 1);
      }
    } else if (id.equals("strh")) {
      if (videoId.isEmpty() && file.text(start, 4).equals("vids")) {
        videoId = (streams < 10 ? "0" : "") + streams;
        header = file.bytes(start, length, ByteOrder.LITTLE_ENDIAN);
      }
      streams++;
    } else if (id.equals("strf") && !videoId.isEmpty() && format.limit() == 0) {
      format = file.bytes(start, length, ByteOrder.LITTLE_ENDIAN);
    } else if (id.equals(videoId + "db") || id.equals(videoId + "dc")) {
      // An empty chunk stands for a frame that the camera dropped.
      if (length == 0) {
        dropped++;
      } else {
        frames.add(new Chunk(start, length));
      }
    }
    return start + length + length % 2;
  }
}
