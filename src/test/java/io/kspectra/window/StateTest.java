package io.kspectra.window;

import static io.kspectra.window.Rig.samples;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.kspectra.state.Encoder;
import io.kspectra.state.StoredFormat;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** How much is stored and written. */
class StateTest {
  private final SplittableRandom random = new SplittableRandom(5);

  @Test
  void aPlansStateDoesNotGrowWithTheWindow() {
    List<Long> sizes = new ArrayList<>();
    for (int length : new int[] {100_001, 1_000_001}) {
      Rig rig = new Rig(analysis(length, "0.1", "{plan: [{spacing: uniform, count: 1001}]}"));
      feed(rig, length - 1, length / 100, n -> random.nextGaussian());
      sizes.add(rig.storedBytes());
    }
    // 8 bytes for each sample and for each offset in the definition, and 52 for each panel.
    assertThat(sizes.get(1)).isEqualTo(sizes.get(0)).isLessThan(48_000);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 100, 32_768})
  void adaptiveStateIsBoundedForNoise(int frameSize) {
    Rig rig = new Rig(analysis(1L << 40, "3", "{maxKept: 512}"));
    for (int first = 0; first < 70_000; first += frameSize) {
      rig.add(Rig.frame(first, samples(frameSize, n -> random.nextGaussian())));
      assertThat(rig.storedBytes()).isLessThan(8000);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"{}", "{plan: [{spacing: uniform, count: 3}]}"})
  void stateIsBoundedWhenEveryOtherSampleIsAGap(String selection) {
    Rig rig = new Rig(analysis(1L << 30, "3", selection));
    feed(rig, 200_000, 1000, n -> n % 2 == 0 ? 1 : Double.NaN);
    assertThat(rig.storedBytes()).isLessThan(300_000);
  }

  @ParameterizedTest
  @ValueSource(strings = {"{maxKept: 1000000}", "{plan: [{spacing: uniform, count: 100001}]}"})
  void whatAFrameWritesDoesNotGrowWithTheWindow(String selection) {
    Rig rig = new Rig(analysis(400_001, "3", selection));
    rig.add(Rig.frame(0, 1));
    rig.engine.save();
    for (int first = 1; first < 300_000; first += 64) {
      rig.bytesWritten = 0;
      rig.add(Rig.frame(first, samples(64, n -> random.nextGaussian())));
      rig.engine.save();
      assertThat(rig.bytesWritten).isBetween(100L, 3000L);
    }
    assertThat(rig.largestValue).isLessThan(300_000);
  }

  @Test
  void signalsThatDoNotFitTheHeapAreReadBack() {
    Rig rig = new Rig(analysis(3000, "0.5", "{maxKept: 300}"));
    rig.limitHeap(20_000);
    double[][][] f = new double[20][1][];
    for (double[][] signal : f) {
      signal[0] = samples(3000, n -> random.nextGaussian());
    }
    for (int from = 0; from < 3000; from += 250) {
      for (int s = 0; s < f.length; s++) {
        rig.add("s" + s, Rig.slice(0, f[s], from, from + 250));
      }
    }
    assertThat(rig.bytesWritten).isPositive();
    assertThat(rig.results).hasSize(f.length);
    for (int s = 0; s < f.length; s++) {
      Truth.checkBound(rig.results.get(s), f[s], "signal " + s);
    }
  }

  @Test
  void aLaterFormatIsRefused() {
    Rig rig = new Rig(analysis(10, "0", "{}"));
    rig.put(new byte[] {'M'}, new Encoder().putInt(StoredFormat.VERSION + 1).toBytes());
    assertThatThrownBy(rig::start).hasMessageContaining("run a newer one");
  }

  @Test
  void anOptionThatALaterVersionStoredIsRefusedByName() {
    Rig rig = new Rig(analysis(10, "0", "{}"));
    rig.add(Rig.frame(0, 1));
    rig.engine.save();
    Map.Entry<byte[], byte[]> definition = rig.entries.ceilingEntry(new byte[] {'D'});
    byte[] option = new Encoder().putString("whitening").putInt(0).toBytes();
    byte[] stored = definition.getValue();
    rig.put(
        definition.getKey(),
        ByteBuffer.allocate(stored.length + option.length).put(stored).put(option).array());
    assertThatThrownBy(rig::start).hasMessageContainingAll("whitening", "run a newer one");
  }

  private static void feed(Rig rig, int count, int frameSize, IntToDoubleFunction f) {
    for (int first = 0; first < count; first += frameSize) {
      rig.add(Rig.frame(first, samples(frameSize, f)));
      rig.engine.save();
    }
  }

  private static String analysis(long length, String k, String selection) {
    return "window: {length: %d}, points: {unit: rad, values: [%s]}, selection: %s"
        .formatted(length, k, selection);
  }
}
