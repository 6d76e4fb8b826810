// A window as the server sends it, and what the views ask of one.

import { count, frequency, measured, number, plusMinus, reading, time, timeTick } from "./format.js";

/**
 * @typedef {object} Header the fields of a Spectrum record that are not columns of numbers
 * @property {number} epoch
 * @property {number} firstIndex
 * @property {number} length
 * @property {string | null} time
 * @property {number | null} sampleRate
 * @property {string} unit
 * @property {string[]} labels
 * @property {string} scale
 * @property {string} transform
 * @property {string} taper
 * @property {string} errorKind
 * @property {number} kept
 * @property {boolean} complete
 * @property {number} covered
 * @property {{from: number, until: number}[]} gaps
 * @property {string} closedBy
 * @property {number} averages
 * @property {import("./measures.js").Measure[]} measures
 * @property {number} jitter
 * @property {string[]} warnings
 */

/** @typedef {{id: string, largeError: boolean, header: Header, columns: string}} Packed */

const COLUMNS = 7;

/** Up to this many points are shown one by one, for a line would suggest values between them. */
const FEW_POINTS = 32;
const FEW_LABELLED_POINTS = 64;

/** One window, with its points in rising order of frequency. With `emit: measures` it has none. */
export class Spectrum {
  /** @param {Packed} packed */
  constructor({ id, largeError, header, columns }) {
    const text = atob(columns);
    const bytes = new Uint8Array(text.length);
    for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
    const all = new Float64Array(bytes.buffer);
    const points = all.length / COLUMNS;
    const [k, hz, re, im, magnitude, error, magnitudeError] =
      Array.from({ length: COLUMNS }, (_, c) => all.subarray(c * points, (c + 1) * points));

    this.id = id;
    this.header = header;
    this.largeError = largeError;
    this.flagged = largeError || !header.complete || header.warnings.length > 0;
    this.millis = Date.parse(header.time ?? "");
    this.seconds = header.sampleRate ? header.length / header.sampleRate : NaN;
    this.packedBytes = bytes.length;
    this.inHertz = hz.every(Number.isFinite);
    const x = this.inHertz ? hz : k;
    const order = [...x.keys()].filter((i) => Number.isFinite(x[i])).sort((a, b) => x[a] - x[b]);
    const sorted = (/** @type {Float64Array} */ column) => new Float64Array(order.map((i) => column[i]));
    this.x = sorted(x);
    this.re = sorted(re);
    this.im = sorted(im);
    this.error = sorted(error);
    this.magnitude = sorted(magnitude);
    this.magnitudeError = sorted(magnitudeError);
    this.labels = header.labels.length ? order.map((i) => header.labels[i] ?? "") : [];
    this.few = order.length <= (this.labels.length ? FEW_LABELLED_POINTS : FEW_POINTS);
    /** Averaging and `emit: magnitudes` leave none. */
    this.hasPhases = re.some(Number.isFinite);
    this.peak = extent(this.magnitude)[1];
    const positive = this.magnitude.filter((value) => value > 0).sort();
    /** Where the noise of a dense grid lies: below this, colours would be wasted on its dips. */
    this.floor = positive[this.few ? 0 : positive.length >> 3] ?? NaN;
  }

  /**
   * The point nearest a frequency.
   * @param {number} x
   */
  nearest(x) {
    let low = 0;
    let high = this.x.length - 1;
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (this.x[middle] < x) low = middle;
      else high = middle;
    }
    return this.x[high] - x < x - this.x[low] ? high : low;
  }

  /**
   * The point at a frequency, allowing only for rounding, or -1.
   * @param {number} x
   */
  indexOf(x) {
    const i = this.nearest(x);
    return Math.abs(this.x[i] - x) <= 1e-14 * Math.abs(x) ? i : -1;
  }

  /**
   * The point with the label, or else the frequency, that point `i` has in the other window; or -1.
   * @param {Spectrum} other
   * @param {number} i
   */
  counterpart(other, i) {
    const byLabel = other.labels[i] ? this.labels.indexOf(other.labels[i]) : -1;
    return byLabel >= 0 ? byLabel : this.indexOf(other.x[i]);
  }

  /** The local maxima, strongest first. */
  peaks() {
    const m = this.magnitude;
    return [...m.keys()]
      .filter((i) => m[i] > (m[i - 1] ?? -1) && m[i] >= (m[i + 1] ?? -1))
      .sort((a, b) => m[b] - m[a]);
  }

  /**
   * The phase and its error, in radians; NaN where the error leaves room for any phase.
   * @param {number} i
   */
  phase(i) {
    const share = this.error[i] / Math.hypot(this.re[i], this.im[i]);
    return share < 1 ? [Math.atan2(this.im[i], this.re[i]), Math.asin(share)] : [NaN, NaN];
  }

  /** @param {number} i */
  frequency(i) {
    return frequency(this.x[i], this.inHertz);
  }

  /** @param {number} i */
  name(i) {
    return this.labels[i] ? `${this.labels[i]} · ${this.frequency(i)}` : this.frequency(i);
  }

  /**
   * A point's magnitude in words. An unscaled sum, such as that of a series, is wanted in full.
   * @param {number} i
   */
  reading(i) {
    const [value, error] = [this.magnitude[i], this.magnitudeError[i]];
    return this.header.scale === "NONE" ? `${measured(value, error)} ${plusMinus(error)}` : reading(value, error);
  }

  /** @param {number} magnitude or a ratio of two */
  decibels(magnitude) {
    return magnitude > 0 ? `${number(Math.round(10 * this.decibelsPerDecade * Math.log10(magnitude)) / 10)} dB` : "none";
  }

  get decibelsPerDecade() {
    return this.header.scale === "PSD" ? 10 : 20;
  }

  get decibelUnit() {
    return `dB re 1 ${this.magnitudeUnit}`.trim();
  }

  /** When the window starts. */
  get start() {
    return this.header.time ? `${time(this.header.time, this.seconds)} UTC` : `index ${count(this.header.firstIndex)}`;
  }

  get magnitudeName() {
    return { AMPLITUDE: "Amplitude", PSD: "Power density" }[this.header.scale] ?? "Magnitude";
  }

  get magnitudeUnit() {
    const { scale, unit, sampleRate } = this.header;
    if (scale === "AMPLITUDE") return `${unit} peak`.trim();
    if (scale !== "PSD") return unit;
    const squared = /^\p{L}*$/u.test(unit) ? `${unit || "units"}²` : `(${unit})²`;
    return `${squared}/${sampleRate ? "Hz" : "(cycle/sample)"}`;
  }

  get magnitudeTitle() {
    return this.magnitudeUnit ? `${this.magnitudeName} (${this.magnitudeUnit})` : this.magnitudeName;
  }

  /**
   * Whether the two can share axes; a change of configuration or of source can end that.
   * @param {Spectrum} other
   */
  comparable(other) {
    return this.x.length > 0 && other.x.length > 0
      && this.inHertz === other.inHertz
      && this.magnitudeTitle === other.magnitudeTitle
      && this.header.transform === other.header.transform;
  }
}

/**
 * The least and the greatest of the finite values; Infinity and -Infinity if there are none.
 * @param {Iterable<number>} values
 */
export function extent(values) {
  let least = Infinity;
  let greatest = -Infinity;
  for (const value of values) {
    if (Number.isFinite(value)) {
      least = Math.min(least, value);
      greatest = Math.max(greatest, value);
    }
  }
  return [least, greatest];
}

/**
 * Where the windows lie along an axis, and their short names: by time if all have one, else by
 * first index. Where those do not rise, as after a new epoch, they are spaced evenly.
 * @param {Spectrum[]} windows
 */
export function timeline(windows) {
  const timed = windows.every((each) => Number.isFinite(each.millis));
  const starts = windows.map((each) => (timed ? each.millis : each.header.firstIndex));
  const rising = starts.every((start, i) => i === 0 || start > starts[i - 1]);
  const [first, last] = extent(starts);
  return {
    title: timed ? "Window start (UTC)" : "First index",
    places: rising ? starts : [...starts.keys()],
    names: starts.map((start) => (timed ? timeTick(start, last - first) : count(start))),
  };
}
