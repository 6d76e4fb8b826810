package io.kspectra.promises;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Collection;
import java.util.List;
import java.util.TreeSet;

/** The files in which the release recorded what it did. They are never edited. */
final class Frozen {
  static final Path DIRECTORY = Path.of("src/test/resources/frozen/release");
  static final boolean FREEZING = Boolean.getBoolean("freeze");

  private Frozen() {}

  /** The lines that the release gave where this code gives {@code today}. */
  static List<String> lines(String name, Collection<String> today) throws IOException {
    if (FREEZING) {
      write(name, today);
    }
    return read(name);
  }

  /** Today's code may add facts, but must keep all of the release's. */
  static void assertKept(String name, Collection<String> facts) throws IOException {
    TreeSet<String> today = new TreeSet<>(facts);
    assertThat(lines(name, today).stream().filter(fact -> !today.contains(fact)))
        .as("What the release had, by %s, and today's code lacks", name)
        .isEmpty();
  }

  /** The release's columns must come first, in their order. */
  static void assertColumnsKept(String name, String csv) throws IOException {
    String header = csv.lines().findFirst().orElseThrow();
    assertThat(header.split(",")).startsWith(lines(name, List.of(header)).get(0).split(","));
  }

  static List<String> read(String name) throws IOException {
    List<String> lines = Files.readAllLines(DIRECTORY.resolve(name));
    assertThat(lines).as(name).isNotEmpty();
    return lines;
  }

  static void write(String name, Collection<String> lines) throws IOException {
    Path file = DIRECTORY.resolve(name);
    Files.createDirectories(file.getParent());
    Files.write(file, lines, StandardOpenOption.CREATE_NEW);
  }
}
