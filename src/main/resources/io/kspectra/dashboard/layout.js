// Where points lie across a chart: at their frequencies, or in a column each.

import { namedRuler } from "./axis.js";
import { frequencyUnit, number, shortened } from "./format.js";

/** @typedef {import("./windows.js").Spectrum} Spectrum */

/**
 * @typedef {object} Layout
 * @property {import("./axis.js").Ruler} ruler
 * @property {import("./axis.js").Axis} [axis] of frequency; columns have none
 * @property {(spectrum: Spectrum, i: number) => number} place outside [0, 1], or NaN, if off the chart
 * @property {(spectrum: Spectrum, place: number) => number} pointAt -1 if there is none
 */

const PICK_REACH = 0.008;

/**
 * @param {import("./view.js").View} view
 * @returns {Layout}
 */
export function byFrequency(view) {
  const { x, inHertz } = view.shown;
  const axis = view.frequencyAxis();
  const unit = frequencyUnit(Math.max(-axis.min, axis.max), inHertz);
  const title = `${inHertz ? "Frequency" : "k"} (${unit.name})`;
  return {
    axis,
    ruler: x.length > 1 ? axis.ruler(title, 64, unit.size) : namedRuler(title, [{ at: axis.place(x[0]), label: number(x[0] / unit.size, 7) }], 0),
    place: (spectrum, i) => axis.place(spectrum.x[i]),
    /** The strongest point within reach of the pointer, or else the nearest. */
    pointAt(spectrum, place) {
      let best = spectrum.nearest(axis.value(place));
      if (spectrum.few) return best;
      const last = spectrum.nearest(axis.value(place + PICK_REACH));
      for (let i = spectrum.nearest(axis.value(place - PICK_REACH)); i <= last; i++) {
        if (spectrum.magnitude[i] > spectrum.magnitude[best]) best = i;
      }
      return best;
    },
  };
}

/**
 * A few points get a column each, however close their frequencies.
 * @param {Spectrum} shown
 * @returns {Layout}
 */
export function inColumns(shown) {
  const points = shown.x.length;
  /** Labels are cut to their columns while that leaves something to read; numbers never are. */
  const ticks = (/** @type {number} */ pixels) => {
    const room = Math.max(6, Math.floor((pixels / points - 8) / 6.5));
    const all = [...shown.x.keys()].map((i) => ({ at: (i + 0.5) / points, label: shortened(shown.labels[i] ?? "", room) || shown.frequency(i) }));
    return namedRuler("", all, 7 + 6.5 * Math.max(...all.map(({ label }) => label.length))).ticks(pixels);
  };
  return {
    ruler: { title: "Point", ticks },
    place: (spectrum, i) => ((spectrum === shown ? i : shown.counterpart(spectrum, i)) + 0.5) / points,
    pointAt: (spectrum, place) => spectrum.counterpart(shown, Math.max(0, Math.min(points - 1, Math.floor(place * points)))),
  };
}
