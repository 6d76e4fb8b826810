package io.kspectra.dft;

/** What is removed from the covered samples before the taper. */
@Internal
public enum Detrend {
  NONE,
  MEAN,
  /** The least-squares line. */
  LINEAR
}
