// Axes map values to [0, 1], and uPlot sees only that. Its own scales give up on the ranges met
// here, such as 1e-40, or a trend that moves in its 15th digit.

import { number } from "./format.js";

/** @typedef {{at: number, label: string}} Tick */
/** @typedef {{title: string, ticks: (pixels: number) => Tick[]}} Ruler */

/** A log axis shows at most this many decades, which is more than a double resolves. */
const DECADES = 18;

export class Axis {
  /**
   * @param {number} min positive on a log axis
   * @param {number} max greater than min
   * @param {boolean} log
   */
  constructor(min, max, log) {
    this.min = min;
    this.max = max;
    this.log = log;
    this.start = log ? Math.log10(min) : min;
    this.span = (log ? Math.log10(max) : max) - this.start;
  }

  /**
   * An axis with a margin about the values. It is linear if a log axis could not hold them.
   * @param {number} least
   * @param {number} greatest
   * @param {boolean} log
   * @param {number} margin as a share of the span
   * @returns {Axis}
   */
  static around(least, greatest, log, margin) {
    if (!(least <= greatest && Number.isFinite(greatest - least))) return new Axis(0, 1, false);
    if (greatest - least <= Math.max(1e-12 * Math.abs(greatest), 1e-300)) {
      const half = Math.abs(greatest) > 1e-290 ? Math.abs(greatest) / 10 : 1;
      return new Axis(greatest - half, greatest + half, log && greatest > half);
    }
    const tight = new Axis(least, greatest, log && least > 0);
    return new Axis(tight.value(-margin), tight.value(1 + margin), tight.log);
  }

  /**
   * An axis for a value over time. It never magnifies the sixth digit into a swing.
   * @param {number} least
   * @param {number} greatest
   * @param {boolean} log
   * @param {number} [leastSpan] as a share of the value
   */
  static ofTrend(least, greatest, log, leastSpan = 1e-4) {
    const lacking = Math.max(0, leastSpan * Math.abs(greatest) - (greatest - least)) / 2;
    const padded = Axis.around(least - lacking, greatest + lacking, log, 0.1);
    return new Axis(least >= 0 ? Math.max(0, padded.min) : padded.min, padded.max, padded.log);
  }

  /**
   * An axis for magnitudes: from zero, or else from a whole decade, so that it seldom jumps.
   * @param {number} leastPositive
   * @param {number} greatest
   * @param {boolean} log
   */
  static ofMagnitudes(leastPositive, greatest, log) {
    if (!(greatest > 1e-280 && greatest < 1e305)) return new Axis(0, 1, false);
    if (!log) {
      const step = roundStep(greatest / 5);
      return new Axis(0, step * Math.ceil((1.12 * greatest) / step), false);
    }
    const high = Math.log10(greatest);
    const low = Math.max(Math.ceil(Math.log10(Math.min(leastPositive, greatest)) - 1.1), Math.ceil(high) - DECADES);
    return new Axis(10 ** low, 10 ** (Math.ceil(2 * (high + 0.1 * (high - low))) / 2), true);
  }

  /**
   * Where a value lies; -Infinity for what is not positive on a log axis.
   * @param {number} value
   */
  place(value) {
    return ((this.log ? Math.log10(Math.max(value, 0)) : value) - this.start) / this.span;
  }

  /**
   * As `place`, but at the axis's end for what lies beyond it.
   * @param {number} value
   */
  clamped(value) {
    return Math.min(1, Math.max(0, this.place(value)));
  }

  /** @param {number} place */
  value(place) {
    const value = this.start + place * this.span;
    return this.log ? 10 ** value : value;
  }

  /**
   * @param {string} title
   * @param {number} spacing the pixels that a tick needs
   * @param {number} [unit] ticks are multiples of this
   * @returns {Ruler}
   */
  ruler(title, spacing, unit = 1) {
    const ticks = (/** @type {number} */ pixels) => {
      const most = Math.max(2, pixels / spacing);
      const [min, max] = [this.min / unit, this.max / unit];
      const values = this.log && this.span >= 1 ? logTicks(min, max, most) : linearTicks(min, max, most);
      return values.map((value) => ({ at: this.place(value * unit), label: number(value, 14) }));
    };
    return { title, ticks };
  }

  /**
   * A log axis, read in decibels.
   * @param {string} title
   * @param {number} spacing the pixels that a tick needs
   * @param {number} perDecade 20 for amplitudes, 10 for powers
   */
  decibelRuler(title, spacing, perDecade) {
    return new Axis(perDecade * this.start, perDecade * (this.start + this.span), false).ruler(title, spacing);
  }
}

/**
 * A ruler with named places, of which it shows those that have room.
 * @param {string} title
 * @param {Tick[]} all in order of precedence
 * @param {number} spacing the pixels that a tick needs
 * @returns {Ruler}
 */
export function namedRuler(title, all, spacing) {
  const ticks = (/** @type {number} */ pixels) => {
    /** @type {Tick[]} */
    const shown = [];
    for (const tick of all) {
      if (shown.every(({ at }) => Math.abs(at - tick.at) * pixels >= spacing)) shown.push(tick);
    }
    return shown;
  };
  return { title, ticks };
}

/** @param {number} least @returns the first of 1, 2, 5, 10, 20... that is no less */
function roundStep(least) {
  const decade = 10 ** Math.floor(Math.log10(least));
  return decade * ([1, 2, 5].find((factor) => factor * decade >= least) ?? 10);
}

/** @param {number} min @param {number} max @param {number} most */
function linearTicks(min, max, most) {
  const step = roundStep((max - min) / most);
  const first = Math.ceil(min / step - 1e-9);
  const length = Math.floor(max / step + 1e-9) - first + 1;
  return Array.from({ length }, (_, i) => (first + i) * step);
}

/** @param {number} min @param {number} max @param {number} most */
function logTicks(min, max, most) {
  const decades = Math.log10(max) - Math.log10(min);
  const stride = Math.ceil(decades / most);
  const factors = 3 * decades <= most || decades < 2 ? [1, 2, 5] : [1];
  const values = [];
  for (let power = stride * Math.floor(Math.log10(min) / stride); power <= Math.log10(max) + 1e-9; power += stride) {
    values.push(...factors.map((factor) => Number(`${factor}e${power}`)));
  }
  return values.filter((value) => value >= min * (1 - 1e-9) && value <= max * (1 + 1e-9));
}
