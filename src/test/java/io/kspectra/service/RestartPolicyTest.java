package io.kspectra.service;

import static io.kspectra.service.RestartPolicy.Verdict.FATAL;
import static io.kspectra.service.RestartPolicy.Verdict.RESTART;
import static io.kspectra.service.RestartPolicy.Verdict.TOO_OFTEN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchIllegalStateException;

import io.kspectra.registry.SchemaRefusedException;
import java.io.IOException;
import java.util.List;
import org.apache.kafka.clients.producer.MockProducer;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.InvalidTxnStateException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.UnsupportedVersionException;
import org.apache.kafka.streams.errors.StreamsException;
import org.junit.jupiter.api.Test;

class RestartPolicyTest {
  private long nanos;
  private final RestartPolicy policy = new RestartPolicy(() -> nanos);

  @Test
  void restartsAfterALostTransactionButNotTooOften() {
    for (int period = 0; period < 2; period++) {
      nanos += RestartPolicy.PERIOD.toNanos() + 1;
      for (int n = 0; n < RestartPolicy.LIMIT; n++) {
        assertThat(judge(new InvalidTxnStateException(""))).isEqualTo(RESTART);
      }
    }
    assertThat(judge(new InvalidTxnStateException(""))).isEqualTo(TOO_OFTEN);
  }

  @Test
  void doesNotCountAnOutage() {
    for (int n = 0; n < 100; n++) {
      assertThat(judge(new TimeoutException("not present in metadata"))).isEqualTo(RESTART);
      assertThat(judge(new ConfigException("No resolvable bootstrap urls"))).isEqualTo(RESTART);
    }
  }

  @Test
  void restartsAfterAClientsIllegalStateButNotAfterOurs() {
    assertThat(judge(catchIllegalStateException(new MockProducer<>()::commitTransaction)))
        .isEqualTo(RESTART);
    assertThat(judge(new IllegalStateException("of ours"))).isEqualTo(FATAL);
  }

  @Test
  void exitsForWhatARetryCannotMend() {
    List<Throwable> causes =
        List.of(
            new IOException("No space left on device"),
            new SchemaRefusedException(""),
            new UnsupportedVersionException(""),
            new ConfigException(""),
            new NoClassDefFoundError(),
            new ArithmeticException());
    assertThat(causes).allSatisfy(cause -> assertThat(judge(cause)).isEqualTo(FATAL));
  }

  private RestartPolicy.Verdict judge(Throwable cause) {
    return policy.judge(new StreamsException("In a stream thread", cause));
  }
}
