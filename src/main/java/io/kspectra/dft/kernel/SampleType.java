package io.kspectra.dft.kernel;

/** The type of a stored, little-endian number. */
public enum SampleType {
  INT16(2),
  INT32(4),
  FLOAT32(4),
  FLOAT64(8);

  private final int bytes;

  SampleType(int bytes) {
    this.bytes = bytes;
  }

  /** The size of one number. */
  public int bytes() {
    return bytes;
  }
}
