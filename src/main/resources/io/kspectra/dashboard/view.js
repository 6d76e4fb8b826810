// What the user has chosen of one series: a window, a point, a zoom, the axes, an overlay and a trend.

import { Axis } from "./axis.js";
import { Overlay } from "./overlay.js";
import { extent } from "./windows.js";

/** @typedef {import("./windows.js").Spectrum} Spectrum */
/** @typedef {"logX" | "bars" | "harmonics" | "phase"} Switch */
/** @typedef {Record<Switch, boolean> & {y: "linear" | "log" | "db"}} Options */

export class View {
  /**
   * @param {Spectrum[]} windows earliest first; at least one
   * @param {Spectrum} latest one of them
   * @param {Partial<Options>} chosen the options that the user has set, shared by all series
   * @param {() => void} changed
   */
  constructor(windows, latest, chosen, changed) {
    this.windows = windows;
    this.latest = latest;
    this.chosen = chosen;
    this.changed = changed;
    this.shown = latest;
    this.paused = false;
    this.point = strongest(latest);
    this.pointChosen = false;
    /** Outlives a window that lacks it, where the nearest point stands in. */
    this.chosenFrequency = this.shown.x[this.point];
    /** @type {[number, number] | undefined} */
    this.zoom = undefined;
    /** Fixed by the first window, so that the axis does not flip as others arrive. */
    this.spansDecades = this.shown.peak > 20 * this.shown.floor;
    /** @type {string | undefined} the measure whose trend is shown, in place of the chosen point's */
    this.measure = latest.header.measures[0]?.name;
    this.trendOfFrequency = false;
    this.overlay = new Overlay("");
    /** Whether the address named a window that is gone. */
    this.windowLost = false;
  }

  /** @returns {Options} */
  get options() {
    const { x, few, labels, hasPhases } = this.shown;
    const crowdedNearZero = x[0] > 0 && x[x.length >> 1] < x[x.length - 1] / 10;
    const { logX = crowdedNearZero, bars = labels.length > 0, harmonics = false, phase = false } = this.chosen;
    const y = this.chosen.y ?? (this.spansDecades ? "log" : "linear");
    return { y, logX, bars: bars && few, harmonics: harmonics && !(bars && few), phase: phase && hasPhases };
  }

  /** @param {Switch} option */
  toggle(option) {
    this.chosen[option] = !this.options[option];
    this.changed();
  }

  /** @param {Options["y"]} y */
  chooseScale(y) {
    this.chosen.y = y;
    this.changed();
  }

  /** @param {string | undefined} name @param {boolean} [ofFrequency] */
  chooseMeasure(name, ofFrequency = false) {
    this.measure = name;
    this.trendOfFrequency = ofFrequency;
    this.changed();
  }

  /** @param {string} choice */
  chooseOverlay(choice) {
    this.overlay = new Overlay(choice);
    this.changed();
  }

  /** @param {Spectrum[]} windows @param {Spectrum} latest */
  update(windows, latest) {
    this.windows = windows;
    this.latest = latest;
    this.show(latest);
  }

  togglePause() {
    this.paused = !this.paused;
    if (!this.paused) this.show(this.latest);
    else this.changed();
  }

  /**
   * Pauses, or the next window would take this one's place.
   * @param {number} index
   * @param {number} [point]
   */
  chooseWindow(index, point = -1) {
    const spectrum = this.windows[index];
    if (!spectrum) return;
    this.paused = true;
    this.windowLost = false;
    this.show(spectrum);
    if (point >= 0) this.choosePoint(point);
  }

  /** @param {number} step */
  stepWindow(step) {
    this.chooseWindow(this.windows.indexOf(this.shown) + step);
  }

  /** @param {number} point */
  choosePoint(point) {
    this.point = Math.max(0, Math.min(this.shown.x.length - 1, point));
    this.chosenFrequency = this.shown.x[this.point];
    this.pointChosen = true;
    this.measure = undefined;
    if (this.zoom && (this.chosenFrequency < this.zoom[0] || this.chosenFrequency > this.zoom[1])) this.zoomBy(1);
    this.changed();
  }

  /** @param {number} from @param {number} to */
  zoomTo(from, to) {
    const { x } = this.shown;
    this.zoom = from <= x[0] && to >= x[x.length - 1] ? undefined : [from, to];
    this.changed();
  }

  /** @param {number} factor by which the span grows, about the chosen point */
  zoomBy(factor) {
    const axis = this.frequencyAxis();
    const centre = axis.place(this.shown.x[this.point]);
    if (!Number.isFinite(centre) || (factor > 1 && !this.zoom)) return;
    this.zoomTo(axis.value(centre - factor / 2), axis.value(centre + factor / 2));
  }

  unzoom() {
    this.zoomTo(-Infinity, Infinity);
  }

  frequencyAxis() {
    const { x } = this.shown;
    const log = this.options.logX && x[x.length - 1] > 0;
    const [least, greatest] = extent(log ? x.filter((value) => value > 0) : x);
    if (!this.zoom || (log && this.zoom[1] <= least)) return Axis.around(least, greatest, log, x.length > 100 ? 1e-9 : 0.05);
    return Axis.around(log ? Math.max(least, this.zoom[0]) : this.zoom[0], this.zoom[1], log, 1e-9);
  }

  /** @param {Spectrum} spectrum */
  show(spectrum) {
    if (spectrum.inHertz !== this.shown.inHertz) this.zoom = undefined;
    // A first window without magnitudes had no strongest point to offer.
    if (!this.pointChosen && !(this.shown.peak > 0) && spectrum.peak > 0) this.chosenFrequency = spectrum.x[strongest(spectrum)];
    if (spectrum.x[this.point] !== this.chosenFrequency) this.point = Math.max(0, spectrum.nearest(this.chosenFrequency));
    this.shown = spectrum;
    this.changed();
  }
}

/** @param {Spectrum} spectrum */
function strongest({ magnitude, peak }) {
  return Math.max(0, magnitude.indexOf(peak));
}
