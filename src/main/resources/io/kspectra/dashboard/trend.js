// The chosen measure, or else the chosen point's magnitude, through the recent windows.

import { Axis, namedRuler } from "./axis.js";
import { Chart } from "./chart.js";
import { byId, setText } from "./dom.js";
import { dotted, frequency, frequencyUnit, reading, shortened } from "./format.js";
import { course, quoted } from "./measures.js";
import { magnitudeRuler } from "./spectrum.js";
import { extent, timeline } from "./windows.js";

/** @typedef {import("./view.js").View} View */
/** @typedef {import("./measures.js").Measure} Measure */

/**
 * @typedef {object} Subject what the trend follows
 * @property {string} name
 * @property {({value: number, error: number, text: string} | undefined)[]} readings undefined in a window that lacks it
 * @property {boolean} log
 * @property {(axis: Axis) => import("./axis.js").Ruler} ruler
 */

const MOST_DOTS = 40;

const chart = new Chart("trend");

/** @param {View} view */
export function showTrend(view) {
  const { windows, shown } = view;
  const { name, readings, log, ruler } = subject(view);
  const { title, places, names } = timeline(windows);
  const values = readings.map((each) => each?.value ?? NaN);
  const errors = readings.map((each) => each?.error ?? NaN);
  const lows = values.map((value, n) => Math.max(Math.min(0, value), value - errors[n]));
  const highs = values.map((value, n) => value + errors[n]);
  const [least, greatest] = extent([...values, ...lows, ...highs].filter((value) => value > 0 || !log));
  const y = Axis.ofTrend(least, greatest, log);
  const x = Axis.around(places[0], places[places.length - 1], false, 0.02);
  const line = {
    x: places.map((place) => x.place(place)),
    y: values.map((value) => y.clamped(value)),
    low: lows.map((value) => y.clamped(value)),
    high: highs.map((value) => y.clamped(value)),
  };
  const windowAt = (/** @type {number} */ place) =>
    line.x.reduce((best, at, n) => (Math.abs(at - place) < Math.abs(line.x[best] - place) ? n : best), 0);
  // A name centred near the right edge would be cut off.
  const ticks = names.map((label, n) => ({ at: line.x[n], label })).filter(({ at }, n) => n === 0 || at < 0.9);

  chart.show({
    x: namedRuler(title, ticks, 30 + 6.5 * Math.max(...names.map((each) => each.length))),
    y: ruler(y),
    line,
    paint(pen) {
      windows.forEach((each, n) => {
        const alone = Number.isNaN(values[n - 1] ?? NaN) && Number.isNaN(values[n + 1] ?? NaN);
        if (alone) pen.line([line.x[n], line.low[n]], [line.x[n], line.high[n]], 14, "band");
        if (each === shown) pen.dot(line.x[n], line.y[n], 5, "chosen");
        if (each.flagged) pen.dot(line.x[n], line.y[n] || 0, 3, "warn-mark");
        else if (each !== shown && (alone || windows.length <= MOST_DOTS)) pen.dot(line.x[n], line.y[n], 2.5, "accent");
      });
    },
    describe(place) {
      const n = windowAt(place);
      return `${names[n]}: ${readings[n]?.text ?? "absent"}`;
    },
    pick: (place) => view.chooseWindow(windowAt(place)),
  });
  const absent = readings.filter((each) => !each).length;
  setText("trend-about", dotted(
    shortened(name, 60),
    absent ? `absent from ${absent} of ${windows.length} windows` : "",
    windows.some((each) => each.flagged) ? "amber: gaps, warnings or a large error" : "",
  ));
}

/** @param {View} view */
function subject(view) {
  const { x, header: { measures } } = view.shown;
  const measure = measures.find(({ name }) => name === view.measure) ?? (x.length ? undefined : measures[0]);
  const hasFrequency = measure !== undefined && course(view, measure).some((each) => typeof each?.hz === "number");
  byId("of-frequency").hidden = !hasFrequency;
  if (!measure) return ofPoint(view);
  return hasFrequency && view.trendOfFrequency ? ofFrequency(view, measure) : ofMeasure(view, measure);
}

/**
 * A window without this very point leaves a gap; its neighbour would be another measurement.
 * @param {View} view
 * @returns {Subject}
 */
function ofPoint(view) {
  const { windows, shown, point } = view;
  const readings = windows.map((each) => {
    const i = each === shown ? point : each.indexOf(shown.x[point]);
    if (i < 0 || !each.comparable(shown)) return undefined;
    return { value: each.magnitude[i], error: each.magnitudeError[i], text: `${each.reading(i)} ${each.magnitudeUnit}` };
  });
  return { name: shown.name(point), readings, log: view.options.y !== "linear", ruler: (axis) => magnitudeRuler(view, axis) };
}

/**
 * @param {View} view
 * @param {Measure} measure
 * @returns {Subject}
 */
function ofMeasure(view, measure) {
  const readings = course(view, measure).map((each) => {
    if (!each) return undefined;
    const { value, error, unit, at } = quoted(each);
    return { value, error, text: `${reading(value, error)} ${unit} ${at}` };
  });
  return { name: measure.name, readings, log: false, ruler: (axis) => axis.ruler(shortened(quoted(measure).unit, 36), 30) };
}

/**
 * @param {View} view
 * @param {Measure} measure
 * @returns {Subject}
 */
function ofFrequency(view, measure) {
  const readings = course(view, measure).map((each) => each && { value: each.hz ?? NaN, error: 0, text: frequency(each.hz ?? NaN, true, 5) });
  const ruler = (/** @type {Axis} */ axis) => {
    const unit = frequencyUnit(Math.max(-axis.min, axis.max), true);
    return axis.ruler(`Frequency (${unit.name})`, 30, unit.size);
  };
  return { name: `frequency of ${measure.name}`, readings, log: false, ruler };
}
