package io.kspectra.analysis;

/** Which of a spectrum's arrays are filled. */
public enum Emit {
  ALL,
  MAGNITUDES,
  MEASURES
}
