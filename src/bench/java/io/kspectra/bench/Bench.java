package io.kspectra.bench;

import io.kspectra.dft.kernel.Simd;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.kafka.common.utils.Utils;

/** What bin/bench runs. A wrong result ends it with an exception; a missed target only shows. */
public final class Bench {
  /** Lets another JVM load the Vector API as bin/kspectra does, without a warning. */
  static final String VECTORS = "--add-exports=java.base/jdk.internal.module=ALL-UNNAMED";

  private static final List<String> PARTS =
      List.of("engine", "scale", "file", "kafka", "latency", "signals");

  private Bench() {}

  public static void main(String[] args) throws Exception {
    List<String> parts = args.length == 0 ? PARTS : List.of(args);
    if (!PARTS.containsAll(parts)) {
      System.err.println("Name any of: " + String.join(" ", PARTS));
      System.exit(2);
    }
    System.out.printf(
        "JDK %s, %d cores, %s%n",
        Runtime.version(), Runtime.getRuntime().availableProcessors(), Simd.describe());
    Path directory = Files.createTempDirectory("kspectra-bench");
    try {
      if (parts.contains("engine")) {
        EngineRows.print();
      }
      if (parts.contains("scale")) {
        ScaleRows.print();
      }
      if (parts.contains("file")) {
        FileRow.print(directory);
      }
      if (parts.stream().anyMatch(PARTS.subList(3, 6)::contains)) {
        try (Broker broker = new Broker(directory)) {
          if (parts.contains("kafka")) {
            new ThroughputRows(broker).print();
          }
          if (parts.contains("latency")) {
            new LatencyRow(broker).print();
          }
          if (parts.contains("signals")) {
            new ManySignalsRow(broker).print();
          }
        }
      }
    } finally {
      Utils.delete(directory.toFile());
    }
  }
}
