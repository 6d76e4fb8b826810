package io.kspectra.signal;

/** A reason to doubt a window's samples. The stored format fixes the order: add at the end. */
public enum Warning {
  /** Two different readings fell on one place of the grid, and the first counted. */
  COLLISION,
  /** The frames' times disagree with their indices. */
  CLOCK_JUMP,
  /** An index came twice with other samples. */
  CONFLICT,
  /** The frames gave slightly different rates, and the first stands. */
  RATE_VARIES,
  /** Each segment of an averaged window had a gap, so there is no result. */
  NO_WHOLE_SEGMENT
}
