package io.kspectra.files;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.kspectra.files.binary.BinarySource;
import io.kspectra.files.text.TextSource;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Map;

/** Opens a sample file with the reader that its content calls for, whatever its name. */
public final class SampleFiles {
  /** The first bytes of files that users may well try, with what to do instead. */
  private static final Map<String, String> OTHER_FORMATS =
      Map.of(
          "\037\213", "gzip: unpack it, or pipe it through zcat and give - as the file",
          "PK\003\004", "a zip archive, such as .xlsx or .npz: save the samples as CSV or .npy",
          "fLaC", "FLAC: convert it to WAV");

  private SampleFiles() {}

  /** Reads a file or a named pipe, in frames of at most frameSize samples. */
  public static SampleSource open(Path file, ReadOptions options, int frameSize)
      throws IOException {
    return open(ByteInput.of(file), options, frameSize);
  }

  /** Reads a stream, which the source then owns. */
  public static SampleSource open(InputStream stream, ReadOptions options, int frameSize)
      throws IOException {
    return open(ByteInput.of(stream), options, frameSize);
  }

  private static SampleSource open(ByteInput input, ReadOptions options, int frameSize)
      throws IOException {
    try {
      if (frameSize < 1) {
        throw new IllegalArgumentException("frameSize is " + frameSize + ": it must be positive.");
      }
      return detect(input, options, frameSize);
    } catch (IOException | RuntimeException e) {
      input.close();
      throw e;
    }
  }

  private static SampleSource detect(ByteInput input, ReadOptions options, int frameSize)
      throws IOException {
    String head = new String(input.peek(12), ISO_8859_1);
    SampleSource binary = BinarySource.open(input, options, frameSize);
    if (binary != null) {
      return binary;
    }
    for (Map.Entry<String, String> other : OTHER_FORMATS.entrySet()) {
      if (head.startsWith(other.getKey())) {
        throw InputException.of(
            "The input looks like %s. If it is bare numbers after all, give --raw.",
            other.getValue());
      }
    }
    return new TextSource(input, options, frameSize);
  }
}
