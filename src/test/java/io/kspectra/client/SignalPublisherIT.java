package io.kspectra.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.kspectra.avro.FrameDecoder;
import io.kspectra.avro.Frames;
import io.kspectra.avro.SignalFrame;
import io.kspectra.dft.Plan;
import io.kspectra.dft.Segment;
import io.kspectra.dft.kernel.SampleType;
import io.kspectra.dft.kernel.Samples;
import io.kspectra.local.LocalBroker;
import io.kspectra.registry.RegistryClient;
import io.kspectra.signal.Frame;
import io.kspectra.signal.Rejection;
import io.kspectra.testing.Cluster;
import io.kspectra.testing.Spectra;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.kafka.common.KafkaException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SignalPublisherIT {
  private static final Instant START = Instant.parse("2026-01-01T00:00:00Z");
  private static final long START_MICROS = START.getEpochSecond() * 1_000_000;

  private final Map<String, String> settings = Cluster.shared().settings();
  private final String topic = Cluster.shared().newTopic("frames", 1);

  @Test
  void cutsSamplesIntoFramesWithTheirOwnIndexAndTime() throws Rejection {
    try (SignalPublisher publisher = new SignalPublisher(settings, topic);
        SignalWriter signal =
            publisher
                .signal("pump")
                .rate(3)
                .unit("Pa")
                .startTime(START)
                .firstIndex(100)
                .frameSize(4)
                .epoch(5)
                .open()) {
      signal.append(1, 2, 3);
      signal.append(40.001, 1e100);
      signal.skip(10);
      signal.append(new float[] {6.5f});
      signal.append(new short[] {-7, 8});
      signal.flush();
      signal.append(9);
      assertThat(signal.nextIndex()).isEqualTo(119);
    }
    List<Frame> frames = frames(5);
    assertThat(frames).map(Frame::firstIndex).containsExactly(100L, 104L, 115L, 116L, 118L);
    assertThat(frames)
        .map(frame -> frame.timeMicros() - START_MICROS)
        .containsExactly(0L, 1_333_333L, 5_000_000L, 5_333_333L, 6_000_000L);
    assertThat(numbers(frames)).containsExactly(1, 2, 3, 40.001, 1e100, 6.5, -7, 8, 9);
    assertThat(frames.get(2).samples().type()).isEqualTo(SampleType.FLOAT32);
    assertThat(frames.get(3).samples().type()).isEqualTo(SampleType.INT16);
    assertThat(frames).map(Frame::last).containsExactly(false, false, false, false, true);
    assertThat(frames)
        .allMatch(f -> f.epoch() == 5 && f.unit().equals("Pa") && f.sampleRate() == 3);
  }

  @Test
  void keepsTheLargestFramesUnderTheBrokersLimit() throws Rejection {
    double[] numbers = new Random(1).doubles(300_000).toArray();
    try (SignalPublisher publisher = new SignalPublisher(settings, topic)) {
      SignalOptions options = publisher.signal("x".repeat(256)).unit("u".repeat(256));
      options.complex().frameSize(Integer.MAX_VALUE).startTime(START).open().append(numbers);
    }
    List<Frame> frames = frames(3);
    assertThat(numbers(frames)).isEqualTo(numbers);
    assertThat(frames).map(Frame::firstIndex).containsExactly(0L, 62_500L, 125_000L);
    assertThat(frames).map(Frame::timeMicros).containsExactly(START_MICROS, null, null);
    assertThat(frames.get(2).last()).as("closing the publisher ends the signal").isTrue();
  }

  @Test
  void sendsTheLargestPlanSparselyOverSeveralFrames() throws Rejection {
    Plan plan = Plan.of(Plan.MAX_LENGTH, Segment.uniform(Plan.MAX_SIZE));
    long start = 1L << 50;
    try (SignalPublisher publisher = new SignalPublisher(settings, topic)) {
      publisher
          .signal("s")
          .complex()
          .frameSize(1 << 20)
          .open()
          .sparse(plan, start, n -> n, n -> -n);
    }
    List<Frame> frames = frames(4);
    long[] indices = Arrays.stream(plan.offsets()).map(offset -> start + offset).toArray();
    assertThat(
            frames.stream()
                .flatMapToLong(f -> IntStream.range(0, f.samples().count()).mapToLong(f::index))
                .toArray())
        .isEqualTo(indices);
    assertThat(numbers(frames))
        .isEqualTo(
            Arrays.stream(indices).flatMap(n -> LongStream.of(n, -n)).asDoubleStream().toArray());
    assertThat(frames.get(3).last()).isTrue();
    assertThat(frames.get(3).firstIndex()).isEqualTo(start + plan.length());
  }

  @Test
  void givesEachOpeningAHigherEpoch() {
    long before = Instant.now().getEpochSecond() * 1_000_000;
    long[] epochs = LongStream.generate(SignalPublisher::freshEpoch).limit(1000).toArray();
    assertThat(epochs).isSorted().doesNotHaveDuplicates();
    assertThat(epochs[0]).isGreaterThanOrEqualTo(before);
    try (SignalPublisher publisher = new SignalPublisher(settings, topic)) {
      assertThat(publisher.signal("s").open().epoch()).isGreaterThan(epochs[999]);
    }
  }

  @Test
  void refusesWhatTheProcessorWouldReject() {
    try (SignalPublisher publisher = new SignalPublisher(settings, topic)) {
      assertThatIllegalArgumentException().isThrownBy(() -> publisher.signal(""));
      assertThatIllegalArgumentException().isThrownBy(() -> publisher.signal("é".repeat(129)));
      assertThatIllegalArgumentException().isThrownBy(() -> publisher.signal("s").rate(Double.NaN));
      SignalWriter signal = publisher.signal("s").complex().firstIndex((1L << 53) - 1).open();
      assertThatIllegalArgumentException().isThrownBy(() -> signal.append(1, 2, 3));
      assertThatIllegalArgumentException().isThrownBy(() -> signal.append(1, 2, 3, 4));
      signal.close();
      assertThatIllegalStateException().isThrownBy(() -> signal.append(1, 2));
    }
  }

  @Test
  void reportsAFrameThatTheBrokerRefuses() {
    settings.put("producer.max.request.size", "4000000");
    Samples samples = Samples.of(new double[200_000], false);
    SignalFrame huge =
        Frames.toRecord(new Frame(0, samples, new long[0], null, null, "", 0, false));
    assertThatThrownBy(
            () -> {
              try (SignalPublisher publisher = new SignalPublisher(settings, topic)) {
                publisher.send("s", huge);
              }
            })
        .isInstanceOf(KafkaException.class)
        .hasMessageContaining("fewer samples");
  }

  @Test
  void reportsABrokerThatWentAwayOrNeverWasThere(@TempDir Path data) throws IOException {
    SignalPublisher publisher;
    SignalWriter signal;
    try (LocalBroker broker = LocalBroker.start(data, 0)) {
      settings.put("bootstrap.servers", broker.bootstrapServers());
      try (SignalPublisher patient = new SignalPublisher(settings, topic)) {
        patient.signal("s").open().append(0);
      }
      settings.put("delivery.timeout.ms", "2000");
      publisher = new SignalPublisher(settings, topic);
      signal = publisher.signal("s").open();
      signal.append(1);
      signal.flush();
    }
    signal.append(2);
    assertThatThrownBy(signal::flush).hasMessageContaining("Check that the broker runs");
    assertThatThrownBy(publisher::close).hasMessageContaining(settings.get("bootstrap.servers"));

    settings.putAll(Map.of("max.block.ms", "100", "default.api.timeout.ms", "100"));
    SignalPublisher late = new SignalPublisher(settings, topic);
    late.signal("s").open().append(3);
    assertThatThrownBy(late::close).hasMessageContaining("Check that the broker runs");
    assertThatThrownBy(() -> SpectrumReader.fromNow(settings, topic))
        .hasMessageContaining("did not answer");
  }

  private List<Frame> frames(int count) throws Rejection {
    FrameDecoder decoder = new FrameDecoder(new RegistryClient(settings), topic);
    List<Frame> frames = new ArrayList<>();
    try (TopicFollower follower = new TopicFollower(settings, topic, TopicFollower.EVERYTHING)) {
      for (var record : Spectra.take(follower::poll, count)) {
        frames.add(decoder.decode(record.headers(), record.value()));
      }
    }
    return frames;
  }

  private static double[] numbers(List<Frame> frames) {
    return frames.stream()
        .map(Frame::samples)
        .flatMapToDouble(
            s ->
                IntStream.range(0, s.count() * s.parts())
                    .mapToDouble(i -> s.get(i / s.parts(), i % s.parts())))
        .toArray();
  }
}
