package acuity.io.table;

import acuity.core.task.BadInputException;
import acuity.core.task.Parallel;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** The text of a table's file, in whichever encoding a spreadsheet or a logger saved it. */
final class TableText {
  private static final int MOST_MEGABYTES = 64;

  private TableText() {}

  static String read(Path file) {
    byte[] bytes;
    try (InputStream in = Files.newInputStream(file)) {
      bytes = in.readNBytes((MOST_MEGABYTES << 20) + 1);
    } catch (NoSuchFileException e) {
      throw new BadInputException("There is no table " + file + ". Check the name.", e);
    } catch (IOException e) {
      Parallel.checkCancelled();
      throw new BadInputException("Cannot read the table " + file + ". Name a readable file.", e);
    }
    if (bytes.length > MOST_MEGABYTES << 20) {
      throw new BadInputException(
          file + " is beyond the limit of " + MOST_MEGABYTES + " MB for a table. Shorten it.");
    }
    String text = decode(bytes).replace("\ufeff", "").replace("\u001a", "");
    if (text.indexOf('\0') >= 0 || text.startsWith("PK\u0003")) {
      throw new BadInputException(file + " is not a text table. Save it as CSV.");
    }
    return text;
  }

  private static String decode(byte[] bytes) {
    // Wide text shows itself by its byte-order mark, or by the zero half of its first letter.
    if (bytes.length >= 4) {
      if (bytes[0] == 0 && bytes[1] == 0) {
        return new String(bytes, Charset.forName("UTF-32BE"));
      }
      if (bytes[2] == 0 && bytes[3] == 0) {
        return new String(bytes, Charset.forName("UTF-32LE"));
      }
      if (bytes[0] == 0 || bytes[0] == (byte) 0xfe) {
        return new String(bytes, StandardCharsets.UTF_16BE);
      }
      if (bytes[1] == 0 || bytes[0] == (byte) 0xff) {
        return new String(bytes, StandardCharsets.UTF_16LE);
      }
    }
    try {
      return StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      // Numbers and our column names are the same in every legacy code page.
      return new String(bytes, StandardCharsets.ISO_8859_1);
    }
  }
}
