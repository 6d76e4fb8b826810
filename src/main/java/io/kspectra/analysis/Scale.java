package io.kspectra.analysis;

/** What a spectrum's magnitude is. */
public enum Scale {
  AMPLITUDE,
  PSD,
  NONE
}
