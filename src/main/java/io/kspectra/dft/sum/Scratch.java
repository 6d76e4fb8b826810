package io.kspectra.dft.sum;

import io.kspectra.dft.fit.Chunk;
import io.kspectra.dft.fit.Fit;

/** Each thread's buffers, so that no window owns any and no frame allocates any. */
public final class Scratch {
  private static final ThreadLocal<Scratch> LOCAL = ThreadLocal.withInitial(Scratch::new);

  public final Chunk real = new Chunk(1);
  public final Chunk complex = new Chunk(2);
  public final double[] scaled = new double[Fit.MAX_SAMPLES];
  final double[] block = new double[Summation.BLOCK];
  final double[] grid = new double[Nufft.gridSize(Summation.BLOCK)];

  private Scratch() {}

  public static Scratch get() {
    return LOCAL.get();
  }
}
