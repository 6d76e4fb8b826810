package io.kspectra.signal;

/** A reason to doubt a window's samples. The stored format fixes the order: add at the end. */
public enum Warning {
  COLLISION(
      "Two different readings fell on one place of the grid, and the first counted. The input's"
          + " rate may be too low, its times too coarse, or two sources may share an id."),
  CLOCK_JUMP(
      "The frames' times disagree with their indices. The source may have restarted without a new"
          + " epoch, its clock may have been set, or its sampleRate may be wrong."),
  CONFLICT(
      "An index came twice with other samples. Two sources may share an id, or one may have"
          + " restarted without a new epoch."),
  RATE_VARIES(
      "The frames' rates differ by up to 0.1%, and the first stands. The source may be sending a"
          + " measured rate."),
  NO_WHOLE_SEGMENT(
      "Each segment of an averaged window had a gap, so there is no result. Shorten"
          + " average.segment, or fill an input's small gaps with resample: linear.");

  private final String explanation;

  Warning(String explanation) {
    this.explanation = explanation;
  }

  /** What happened and its likely cause, for a log or a terminal. */
  public String explanation() {
    return explanation;
  }
}
