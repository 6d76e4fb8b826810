package io.kspectra.cli;

/** Lets the tests of other packages run a command in this JVM. */
public final class CommandOutput {
  private CommandOutput() {}

  /** What a successful command prints. Each {} in {@code line} stands for the next value. */
  public static String of(String line, Object... values) {
    return Call.of(line, values).succeeded();
  }
}
