package io.kspectra.streams;

import static io.kspectra.streams.Instance.QUICK_START;
import static org.assertj.core.api.Assertions.assertThat;

import io.kspectra.avro.Spectrum;
import io.kspectra.testing.Cluster;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Processes that are killed, stopped, frozen and joined by others, with windows open. */
@Tag("faults")
class CrashIT {
  private static final Cluster CLUSTER = Cluster.shared();

  private static final int AVERAGED_WINDOW = 9000;
  private static final int SEGMENT = 64;
  private static final String WITH_AVERAGE =
      Wave.ANALYSES
          + """
            - name: averaged
              signals: "welch-*"
              window: {length: 9000, grace: 1h, idle: 1h}
              average: {segment: 64}
              points: {unit: bin, values: [3, 7, 20]}
          """;

  @TempDir private Path directory;

  @Test
  void losesNothingToSigkillWithOrWithoutItsStateDirectory() throws Exception {
    try (Pipeline pipeline = new Pipeline(CLUSTER.settings(), "killed", 2);
        FlakyRegistry registry = new FlakyRegistry(CLUSTER.registryUrl())) {
      Path state = directory.resolve("state");
      Map<String, String> kafka =
          Map.of("group.instance.id", "pod-0", "schema.registry.url", registry.url());
      Traffic traffic = new Traffic(pipeline);
      // One averaged window spans both kills, which fall inside segments.
      Wave averaged = new Wave("welch-a");
      for (boolean keepsState : List.of(true, false)) {
        try (Instance killed = new Instance(pipeline, state, kafka, WITH_AVERAGE, QUICK_START)) {
          killed.awaitReady();
          pipeline.send(averaged, keepsState ? 0 : 3001, keepsState ? 3001 : 6007);
          traffic.stallInTransaction(killed, registry);
          killed.assertNoStackTrace();
        }
        registry.mend();
        if (!keepsState) {
          Utils.delete(state.toFile());
        }
      }
      try (Instance last = new Instance(pipeline, state, kafka, WITH_AVERAGE, QUICK_START)) {
        last.awaitReady();
        pipeline.send(averaged, 6007, AVERAGED_WINDOW);
        traffic.finishAndCheck();
        assertThat(last.complaints()).isEmpty();
      }
      assertThat(averaged.of(pipeline.spectra()))
          .singleElement()
          .satisfies(spectrum -> assertAverage(averaged, spectrum));
    }
  }

  /** Compares with the root of the mean squared amplitude of the half-overlapped segments. */
  private static void assertAverage(Wave wave, Spectrum spectrum) {
    int segments = (AVERAGED_WINDOW - SEGMENT) / (SEGMENT / 2) + 1;
    assertThat(spectrum.getAverages()).isEqualTo(segments);
    assertThat(spectrum.getK()).hasSize(3);
    for (int point = 0; point < 3; point++) {
      double k = spectrum.getK().get(point);
      double power = 0;
      for (int segment = 0; segment < segments; segment++) {
        double re = 0;
        double im = 0;
        for (int n = 0; n < SEGMENT; n++) {
          double sample = wave.sample(segment * SEGMENT / 2 + n);
          re += sample * Math.cos(k * n);
          im += sample * Math.sin(k * n);
        }
        power += (re * re + im * im) / segments;
      }
      double error = spectrum.getMagnitudeError().get(point);
      assertThat(error).isBetween(0.0, 1e-5);
      assertThat(Math.abs(spectrum.getMagnitude().get(point) - 2 * Math.sqrt(power) / SEGMENT))
          .isBetween(0.0, error + 1e-13);
    }
  }

  @Test
  void handsItsWindowsToASecondInstance() throws Exception {
    Map<String, String> kafka = Map.of("num.standby.replicas", "1", "num.stream.threads", "1");
    try (Pipeline pipeline = new Pipeline(CLUSTER.settings(), "shared", 2);
        Instance first = new Instance(pipeline, directory.resolve("first"), kafka)) {
      Traffic traffic = new Traffic(pipeline);
      pipeline.settle();
      try (Instance second = new Instance(pipeline, directory.resolve("second"), kafka)) {
        // One of the first's active tasks becomes a standby, between two frames of a window.
        traffic.flowUntil(() -> first.partitions() == 1 && second.partitions() == 1);
        pipeline.settle();
        assertThat(first.complaints()).isEmpty();
        assertThat(second.complaints()).isEmpty();

        // It wakes up believing that it still has its partition.
        traffic.send(20);
        first.signal("STOP");
        traffic.flowUntil(() -> second.partitions() == 2);
        first.signal("CONT");
        traffic.flowUntil(() -> first.partitions() == 1 && second.partitions() == 1);

        traffic.send(20);
        first.close();
        traffic.flowUntil(() -> second.partitions() == 2);
        traffic.finishAndCheck();
        first.assertNoStackTrace();
        second.terminate();
        assertThat(second.complaints()).isEmpty();
      }
    }
  }

  @Test
  void stopsCleanlyOnSigtermAndFinishesOpenWindowsUnderTheirOldDefinition() throws Exception {
    try (Pipeline pipeline = new Pipeline(CLUSTER.settings(), "changed", 2)) {
      Path state = directory.resolve("state");
      Traffic traffic = new Traffic(pipeline);
      // So seldom that the commit on closing is the one that saves the last frames.
      Map<String, String> seldom = Map.of("commit.interval.ms", "7000");
      try (Instance before = new Instance(pipeline, state, seldom)) {
        before.awaitReady();
        traffic.send(5);
        Pipeline.patiently()
            .until(() -> before.get("/metrics").metric("kspectra_frames_total") == 6 * 6);
        before.terminate();
        assertThat(before.complaints()).isEmpty();
        pipeline.settle();
      }
      String other =
          """
          analyses:
            - {name: adaptive, window: {length: 500, grace: 1ms}, points: {unit: rad, values: [0.3]}}
          """;
      try (Instance after = new Instance(pipeline, state, Map.of(), other, QUICK_START)) {
        assertThat(traffic.sent()).isEqualTo(1550);
        traffic.waves.forEach(wave -> pipeline.send(wave, 1550, 2500));
        traffic.waves.forEach(wave -> pipeline.awaitSpectra(wave, 4));
        after.terminate();
        assertThat(after.complaints()).isEmpty();
      }
      List<Spectrum> spectra = pipeline.spectra();
      for (Wave wave : traffic.waves) {
        wave.assertWindows(spectra.stream().filter(s -> s.getLength() == 1000).toList(), 2);
        List<Spectrum> later = wave.of(spectra).stream().filter(s -> s.getLength() == 500).toList();
        assertThat(later)
            .extracting(Spectrum::getFirstIndex)
            .containsExactlyInAnyOrder(1500L, 2000L);
        assertThat(later).extracting(Spectrum::getCovered).containsExactlyInAnyOrder(450L, 500L);
        later.forEach(wave::assertSums);
      }
    }
  }
}
