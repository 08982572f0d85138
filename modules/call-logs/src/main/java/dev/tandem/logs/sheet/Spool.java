package dev.tandem.logs.sheet;

import dev.tandem.files.UserError;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** Copies a stream to a file that only this user can read, and that goes when Tandem ends. */
final class Spool {
  private static final int BUFFER_BYTES = 1 << 16;

  private final String name;
  private final InputStream in;
  private final byte[] buffer = new byte[BUFFER_BYTES];
  private long line = 1;

  private Spool(String name, InputStream in) {
    this.name = name;
    this.in = in;
  }

  static Path copy(String name, InputStream in) {
    return new Spool(name, in).copy();
  }

  /** The error for an archive that cannot be unpacked. */
  static UserError damaged(String name, Exception cause) {
    return new UserError(name + " is damaged or cut short; download or export it again", cause);
  }

  private Path copy() {
    try {
      Path file = Files.createTempFile("tandem-", ".table");
      file.toFile().deleteOnExit();
      try (OutputStream out = Files.newOutputStream(file)) {
        for (int count = fill(); count >= 0; count = fill()) {
          out.write(buffer, 0, count);
        }
      }
      return file;
    } catch (IOException e) {
      Path folder = Path.of(System.getProperty("java.io.tmpdir"));
      throw UserError.cannot("keep a copy of " + name + " in", folder, e);
    }
  }

  private int fill() {
    try {
      int count = in.read(buffer);
      for (int i = 0; i < count; i++) {
        line += buffer[i] == '\n' ? 1 : 0;
      }
      return count;
    } catch (Allowance.UsedUp e) {
      throw new UserError("%s:%s: %s".formatted(name, line, e.getMessage()), e);
    } catch (IOException e) {
      throw damaged(name, e);
    }
  }
}
