package io.kspectra.dft.fit;

import io.kspectra.dft.fit.Stretch.Panel;
import io.kspectra.dft.fit.Stretch.Run;
import io.kspectra.dft.kernel.Kernels;
import io.kspectra.dft.kernel.Samples;
import io.kspectra.dft.sum.Scratch;

/** As many unpacked samples as stay in the first-level cache. Each thread reuses its own. */
public final class Chunk {
  /** Receives the samples in order. Offsets count from the window's start. */
  public interface Sink {
    /** The chunk's samples [from, until) are usable. They are valid during this call only. */
    void samples(Chunk chunk, long from, long until);

    /** Samples that are NaN, infinite or too large. */
    void gap(long from, long until);

    /** A power of two whose multiples the next chunk does not cross. Whole chunks fit fastest. */
    default int chunkLength() {
      return Fit.MAX_SAMPLES;
    }
  }

  private final double[][] parts;
  // Real and imaginary parts as they alternate in a frame.
  private final double[] numbers;
  private final double[] moments = new double[4];
  private long start;
  private int count;

  public Chunk(int partCount) {
    parts = new double[partCount][Fit.MAX_SAMPLES];
    numbers = partCount == 1 ? parts[0] : new double[2 * Fit.MAX_SAMPLES];
  }

  /** The first sample has {@code offset}. */
  public static void read(Samples samples, long offset, Sink sink) {
    Chunk chunk = samples.complex() ? Scratch.get().complex : Scratch.get().real;
    for (int from = 0; from < samples.count(); from += chunk.count) {
      chunk.unpack(samples, from, offset + from, sink.chunkLength());
      // One test clears the whole chunk: a single unusable sample would fail it.
      if (chunk.moments[3] < 1e299) {
        sink.samples(chunk, chunk.start, chunk.start + chunk.count);
      } else {
        chunk.split(sink);
      }
    }
  }

  public int count() {
    return count;
  }

  /** The least-squares fit of the samples [from, until). */
  public Panel fit(long from, long until, Fit.Residual residual) {
    int first = (int) (from - start);
    int length = (int) (until - from);
    boolean summed = length == count && parts.length == 1;
    Fit[] fits = new Fit[parts.length];
    for (int part = 0; part < fits.length; part++) {
      double[] f = parts[part];
      fits[part] =
          Fit.of(f, first, length, summed ? moments : Fit.moments(f, first, length), residual);
    }
    return new Panel(from, fits);
  }

  public Run copy(long from, long until) {
    return Run.copyOf(from, parts, (int) (from - start), (int) (until - from));
  }

  /** Writes one part of all the chunk's samples from out[to] on. */
  public void copyPart(int part, double[] out, int to) {
    System.arraycopy(parts[part], 0, out, to, count);
  }

  private void unpack(Samples samples, int from, long offset, int longest) {
    start = offset;
    count = Math.min(samples.count() - from, longest - (int) (offset & (longest - 1)));
    Kernels.ACTIVE.unpack(samples, from, parts.length * count, numbers, 0, moments);
    for (int i = 0; parts.length == 2 && i < count; i++) {
      parts[0][i] = numbers[2 * i];
      parts[1][i] = numbers[2 * i + 1];
    }
  }

  private void split(Sink sink) {
    for (int from = 0; from < count; ) {
      boolean usable = usable(parts, from);
      int until = from + 1;
      while (until < count && usable(parts, until) == usable) {
        until++;
      }
      if (usable) {
        sink.samples(this, start + from, start + until);
      } else {
        sink.gap(start + from, start + until);
      }
      from = until;
    }
  }

  /** Whether every part of sample i is usable. */
  static boolean usable(double[][] parts, int i) {
    return Samples.usable(parts[0][i]) && Samples.usable(parts[parts.length - 1][i]);
  }
}
