// A window's measures: how each reads, and a tile for each with its trend.

import { Axis } from "./axis.js";
import { byId, element, setChildren } from "./dom.js";
import { frequency, number, reading } from "./format.js";
import { extent, timeline } from "./windows.js";

/** @typedef {import("./view.js").View} View */
/** @typedef {{name: string, value: number | null, error: number | null, unit: string, hz: number | null, kind: string}} Measure */

/** A tile's line has no scale, so it spans at least this share of the value: a steady one looks flat. */
const LEAST_SPAN = 0.02;

/**
 * A measure as its users quote it: distortion in per cent, and an amplitude as peak or RMS.
 * @param {Omit<Measure, "name">} measure
 */
export function quoted({ value, error, unit, hz, kind }) {
  const factor = kind === "THD" ? 100 : 1;
  const sense = { RMS: "RMS", PEAK: "peak" }[kind] ?? "";
  const said = unit.toLowerCase().endsWith(sense.toLowerCase());
  return {
    value: factor * (value ?? NaN),
    error: factor * (error ?? NaN),
    unit: kind === "THD" ? "%" : `${unit} ${said ? "" : sense}`.trim(),
    at: hz === null ? "" : `${kind === "THD" ? "of" : "at"} ${frequency(hz, true, 5)}`,
  };
}

/**
 * A measure in each window. A window where it is absent or has another unit gives undefined.
 * @param {View} view
 * @param {Measure} like
 */
export function course({ windows }, like) {
  return windows.map(({ header }) => header.measures.find(({ name, unit, kind }) => name === like.name && unit === like.unit && kind === like.kind));
}

/** @param {View} view */
export function showTiles(view) {
  const { measures } = view.shown.header;
  byId("tiles").hidden = measures.length === 0;
  setChildren("tiles", measures.map((measure) => {
    const { value, error, unit, at } = quoted(measure);
    const values = course(view, measure).map((each) => (each ? quoted(each).value : NaN));
    const [least, greatest] = extent(values);
    const range = number(least) !== number(greatest) ? `${number(least)} to ${number(greatest)}` : "";
    return element("button", { class: "card", "data-key": measure.name, "aria-pressed": String(measure.name === view.measure) },
      element("span", { class: "name" }, element("bdi", {}, measure.name), " ", element("span", { class: "muted" }, at)),
      element("span", { class: "value" }, element("strong", {}, reading(value, error)), " ", element("bdi", {}, Number.isNaN(value) ? "" : unit)),
      sparkline(view, values),
      element("span", { class: "muted range" }, range));
  }));
}

/**
 * @param {View} view
 * @param {number[]} values of each window; NaN breaks the line
 */
function sparkline({ windows, shown }, values) {
  const { places } = timeline(windows);
  const x = Axis.around(places[0], places[places.length - 1], false, 0.03);
  const [least, greatest] = extent(values);
  const y = Axis.ofTrend(least, greatest, false, LEAST_SPAN);
  // A step of no length draws a dot, so a lone value shows too.
  const step = (/** @type {number} */ n, /** @type {boolean} */ joined) =>
    (Number.isNaN(values[n]) ? "" : `${joined ? "L" : "M"}${x.place(places[n]).toFixed(3)} ${(1 - y.place(values[n])).toFixed(3)}h0`);
  return element("svg", { viewBox: "0 0 1 1", preserveAspectRatio: "none", "aria-hidden": "true" },
    element("path", { d: values.map((_, n) => step(n, Number.isFinite(values[n - 1]))).join("") }),
    element("path", { class: "now", d: step(windows.indexOf(shown), false) }));
}
