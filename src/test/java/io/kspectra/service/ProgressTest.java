package io.kspectra.service;

import static org.assertj.core.api.Assertions.assertThat;

import io.kspectra.service.Positions.Position;
import io.kspectra.service.Progress.Backlog;
import io.kspectra.service.Progress.Stall;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProgressTest {
  private static final TopicPartition A = new TopicPartition("frames", 0);
  private static final TopicPartition B = new TopicPartition("frames", 1);

  private long seconds;
  private final Progress progress = new Progress(() -> TimeUnit.SECONDS.toNanos(seconds));

  @Test
  void findsOneStuckPartitionBesideOneThatMoves() {
    for (; seconds < 100; seconds++) {
      progress.update(Map.of(A, new Backlog(seconds, 5000), B, new Backlog(20, 3000)));
    }
    assertThat(progress.lag()).isEqualTo(4901 + 2980);
    assertThat(progress.longestStall().map(Stall::sentence))
        .hasValue("frames-1 has been stuck at offset 20 for 100 s, with a lag of 2980.");
  }

  @Test
  void countsFromWhenRecordsBeganToWait() {
    progress.update(Map.of(A, new Backlog(7, 7)));
    seconds = 1000;
    assertThat(progress.longestStall()).isEmpty();
    progress.update(Map.of(A, new Backlog(7, 8)));
    assertThat(progress.longestStall().map(Stall::duration)).hasValue(Duration.ZERO);
  }

  @Test
  void remembersAStallThroughARestartButNotWhileAnotherHasThePartition() {
    progress.update(Map.of(A, new Backlog(7, 8)));
    seconds = 50;
    progress.update(Map.of());
    assertThat(progress.longestStall()).isEmpty();
    assertThat(progress.lag()).isZero();
    progress.update(Map.of(A, new Backlog(7, 9)));
    assertThat(progress.longestStall().map(Stall::duration)).hasValue(Duration.ofSeconds(50));
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "fetched but not committed,          10, 19, 20, 15, 15",
    "only markers after the commit,      10, 19, 23, 20, 23",
    "no commit yet,                      10, 19, 20, -1, 10",
    "nothing to read since it started,   -1, -1, 40, -1, 40",
    "restoring with no position yet,     -1, -1, -1, 15, 15"
  })
  void knowsWhereWorkRemains(
      String name, long first, long last, long next, long committed, long done) {
    assertThat(new Position(first, last, next).doneUntil(committed)).isEqualTo(done);
  }
}
