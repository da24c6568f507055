package org.qosbind.internal.model.text;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** The one way to load a model, a catalog or a side file. Thread-safe. */
public final class InputFiles {
  private InputFiles() {}

  /**
   * The file's bytes.
   *
   * @throws IOException also for a file beyond the limit, with a message for users
   */
  public static byte[] read(Path file) throws IOException {
    if (Files.size(file) > InputLimits.FILE_BYTES) {
      throw new IOException(InputLimits.TOO_LARGE);
    }
    try (InputStream in = Files.newInputStream(file)) {
      return read(in);
    }
  }

  /** As {@link #read(Path)}, for a source that does not tell its size. Leaves it open. */
  public static byte[] read(InputStream in) throws IOException {
    byte[] content = in.readNBytes(InputLimits.FILE_BYTES);
    if (content.length == InputLimits.FILE_BYTES && in.read() >= 0) {
      throw new IOException(InputLimits.TOO_LARGE);
    }
    return content;
  }
}
