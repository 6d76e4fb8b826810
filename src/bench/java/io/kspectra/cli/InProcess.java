package io.kspectra.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kspectra.cli.print.Terminal;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;

/**
 * A command that has run in this JVM, for a benchmark.
 *
 * @param seconds from its first output to its end
 */
public record InProcess(String output, double seconds) {
  public static InProcess run(String... args) {
    var out =
        new ByteArrayOutputStream() {
          long firstNanos;

          @Override
          public synchronized void write(byte[] bytes, int from, int length) {
            firstNanos = size() == 0 ? System.nanoTime() : firstNanos;
            super.write(bytes, from, length);
          }
        };
    if (Main.run(new Terminal(new PrintStream(out, false, UTF_8), System.err, false, false), args)
        != 0) {
      throw new AssertionError("kspectra " + String.join(" ", args) + " failed");
    }
    double seconds = (System.nanoTime() - out.firstNanos) / 1e9;
    return new InProcess(out.toString(UTF_8), seconds);
  }
}
