package io.kspectra.promises;

import static io.kspectra.promises.Installation.FRAMES;
import static io.kspectra.promises.Installation.REJECTED;
import static io.kspectra.promises.Installation.SPECTRA;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.kspectra.avro.Spectrum;
import io.kspectra.client.SignalPublisher;
import io.kspectra.client.SpectrumReader;
import io.kspectra.testing.Spectra;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Today's processor finishes the windows that the release left open. */
@Tag("faults")
class UpgradeIT {
  private Installation site;

  @BeforeAll
  static void freezeIfAsked(@TempDir Path directory) throws Exception {
    if (Frozen.FREEZING) {
      try (Installation release = new Installation(directory)) {
        send(release, OpenWindows::sendFirstPart);
        release.process(release.configure(OpenWindows.ANALYSES), FRAMES);
        FrozenState.freeze(release);
      }
    }
  }

  @BeforeEach
  void install(@TempDir Path directory) throws Exception {
    site = new Installation(directory);
  }

  @AfterEach
  void uninstall() {
    site.close();
  }

  @Test
  void fromTheStoreAlone() throws Exception {
    FrozenState.restoreStore(site);
    send(site, OpenWindows::sendSecondPart);
    finish(site.configure(OpenWindows.ANALYSES));
  }

  /** The second start shows that what the first one migrated has reached the changelog too. */
  @Test
  void fromTheChangelogAloneAndAgainHalfway() throws Exception {
    FrozenState.restoreChangelog(site);
    Path config = site.configure(OpenWindows.ANALYSES);
    send(site, OpenWindows::sendSecondPart);
    site.process(config, FRAMES);
    Utils.delete(site.stateDirectory().toFile());
    finish(config);
  }

  @Test
  void withAnInputAdded() throws Exception {
    FrozenState.restoreStore(site);
    send(site, OpenWindows::sendSecondPart);
    String inputs = "inputs: [{name: new, topic: empty, values: v, rate: 1}]\n";
    site.createTopic("empty", Map.of());
    finish(site.configure(inputs + OpenWindows.ANALYSES));
  }

  private void finish(Path config) throws Exception {
    send(site, OpenWindows::sendLastPart);
    site.process(config, FRAMES);
    OpenWindows.check(spectra());
    assertThat(site.read(REJECTED))
        .extracting(UpgradeIT::rejection)
        .containsExactlyInAnyOrderElementsOf(
            OpenWindows.signals().stream().map(signal -> signal + " LATE").toList());
  }

  private List<Spectrum> spectra() throws Exception {
    try (SpectrumReader reader = SpectrumReader.fromBeginning(site.settings(), SPECTRA)) {
      return Spectra.take(reader, site.read(SPECTRA).size());
    }
  }

  private static String rejection(ConsumerRecord<byte[], byte[]> record) {
    byte[] reason = record.headers().lastHeader("kspectra.reason").value();
    return new String(record.key(), UTF_8) + " " + new String(reason, UTF_8);
  }

  private static void send(Installation site, Consumer<SignalPublisher> part) {
    try (SignalPublisher publisher = new SignalPublisher(site.settings(), FRAMES)) {
      part.accept(publisher);
    }
  }
}
