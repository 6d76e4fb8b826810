package io.kspectra.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.kspectra.cli.print.Terminal;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.util.Arrays;
import java.util.List;

/** A command run in this JVM. */
record Call(int status, String out, String err) {
  /** The words of {@code line}, in which each {} stands for the next of {@code values}. */
  static Call of(String line, Object... values) {
    var next = Arrays.asList(values).iterator();
    String[] args =
        Arrays.stream(line.split(" "))
            .map(word -> word.equals("{}") ? next.next().toString() : word)
            .toArray(String[]::new);
    var out = new ByteArrayOutputStream();
    var err = new ByteArrayOutputStream();
    Terminal terminal =
        new Terminal(
            new PrintStream(out, false, UTF_8), new PrintStream(err, true, UTF_8), false, false);
    return new Call(Main.run(terminal, args), out.toString(UTF_8), err.toString(UTF_8));
  }

  String succeeded() {
    assertThat(status).as(err).isZero();
    return out;
  }

  List<JsonNode> json() throws IOException {
    return new ObjectMapper().readerFor(JsonNode.class).<JsonNode>readValues(succeeded()).readAll();
  }

  /** The cells of a table's rows, after the lines above them. */
  List<String[]> rows(int skipped) {
    return succeeded().lines().skip(skipped).map(line -> line.strip().split("  +")).toList();
  }
}
