// Recent windows as rows of colour, the latest on top.

import { Axis, namedRuler } from "./axis.js";
import { Chart } from "./chart.js";
import { byId, setText } from "./dom.js";
import { number, shortened } from "./format.js";
import { byFrequency, inColumns } from "./layout.js";
import { extent, timeline } from "./windows.js";

/** @typedef {import("./view.js").View} View */
/** @typedef {import("./windows.js").Spectrum} Spectrum */

const COLOUR_DECADES = 6;
const LEAST_ROWS = 10;

/** Lightness rises all the way, so the order reads without colour vision. */
const STOPS = [[12, 14, 44], [38, 48, 128], [32, 116, 178], [48, 184, 168], [176, 224, 112], [255, 248, 196]];
const PALETTE = Uint8ClampedArray.from({ length: 4 * 256 }, (_, i) => {
  const [shade, channel] = [i >> 2, i & 3];
  const along = (shade / 255) * (STOPS.length - 1);
  const stop = Math.min(STOPS.length - 2, Math.floor(along));
  return channel === 3 ? 255 : STOPS[stop][channel] + (along - stop) * (STOPS[stop + 1][channel] - STOPS[stop][channel]);
});

const chart = new Chart("waterfall");
/** @type {HTMLCanvasElement} */ (byId("legend")).getContext("2d")?.putImageData(new ImageData(PALETTE, 256), 0, 0);

/** @param {View} view */
export function showWaterfall(view) {
  const { windows, shown } = view;
  const colours = colourAxis(windows.filter((each) => each.comparable(shown)), view.options.y !== "linear");
  const columns = shown.few ? inColumns(shown) : byFrequency(view);
  const { axis } = columns;
  const magnitudes = (/** @type {Spectrum} */ spectrum, /** @type {number} */ width) => (axis
    ? rowByFrequency(spectrum, axis, width)
    : new Float64Array(width).map((_, column) => spectrum.magnitude[columns.pointAt(spectrum, (column + 0.5) / width)] ?? NaN));
  const { title, names } = timeline(windows);
  const rows = Math.max(LEAST_ROWS, windows.length);
  const unfilled = rows - windows.length;
  const middle = (/** @type {number} */ row) => (unfilled + row + 0.5) / rows;
  const rowAt = (/** @type {number} */ y) => Math.max(0, Math.min(rows - 1, Math.floor(y * rows)) - unfilled);

  chart.show({
    x: columns.ruler,
    y: namedRuler(title, names.map((label, row) => ({ at: middle(row), label })).reverse(), 36),
    paint(pen) {
      const pixels = new ImageData(Math.max(1, Math.round(pen.width)), rows);
      windows.forEach((each, row) => {
        if (each.comparable(shown)) paintRow(pixels, windows.length - 1 - row, magnitudes(each, pixels.width), colours);
      });
      pen.image(pixels);
      for (let i = 1; !axis && i < shown.x.length; i++) pen.line([i / shown.x.length, 0], [i / shown.x.length, 1], 2, "card");
      const beside = 1 + 4 / pen.width;
      windows.forEach((each, row) => {
        const half = Math.max(0.5 / rows, 1 / pen.height);
        if (each.flagged) pen.line([beside, middle(row) - half], [beside, middle(row) + half], 4, "warn-mark");
      });
      pen.dot(1 + 10 / pen.width, middle(windows.indexOf(shown)), 3, "chosen");
    },
    describe(x, y) {
      const under = windows[rowAt(y)];
      const i = under.comparable(shown) ? columns.pointAt(under, x) : -1;
      return i < 0 ? "" : `${names[rowAt(y)]} · ${under.name(i)}: ${under.reading(i)} ${under.magnitudeUnit}`;
    },
    pick: (x, y) => view.chooseWindow(rowAt(y), columns.pointAt(windows[rowAt(y)], x)),
  });
  setText("waterfall-about", `${windows.length} windows`);
  const decibels = colours.log && view.options.y === "db";
  const highest = `${number(colours.max, 3)} ${shortened(shown.magnitudeUnit, 24)}${colours.log ? " (log)" : ""}`;
  setText("legend-low", (colours.log ? "≤ " : "") + (decibels ? shown.decibels(colours.min) : number(colours.min, 2)));
  setText("legend-high", decibels ? shown.decibels(colours.max) : highest);
}

/**
 * @param {Spectrum[]} windows
 * @param {boolean} log
 */
function colourAxis(windows, log) {
  const peak = extent(windows.map((each) => each.peak))[1];
  const least = extent(windows.map((each) => each.floor))[0];
  if (!(peak > 0)) return new Axis(0, 1, false);
  const floor = Math.min(peak / 10, Math.max(least, peak / 10 ** COLOUR_DECADES));
  return new Axis(log ? floor : 0, peak, log);
}

/**
 * A pixel shows the strongest point in it, so that no line is lost, or else the nearest.
 * @param {Spectrum} spectrum
 * @param {Axis} axis
 * @param {number} width
 */
function rowByFrequency(spectrum, axis, width) {
  const { x, magnitude } = spectrum;
  const row = new Float64Array(width).fill(NaN);
  let next = x.findIndex((value) => value >= axis.min);
  for (let column = 0; column < width && next >= 0 && next < x.length; column++) {
    const end = axis.value((column + 1) / width);
    if (x[next] > end && next > 0) row[column] = magnitude[spectrum.nearest(axis.value((column + 0.5) / width))];
    for (; x[next] <= end; next++) {
      if (!(row[column] >= magnitude[next])) row[column] = magnitude[next];
    }
  }
  return row;
}

/**
 * @param {ImageData} pixels
 * @param {number} line
 * @param {Float64Array} magnitudes NaN leaves a pixel blank
 * @param {Axis} colours
 */
function paintRow(pixels, line, magnitudes, colours) {
  const shades = new Uint32Array(PALETTE.buffer);
  const row = new Uint32Array(pixels.data.buffer, 4 * line * pixels.width, pixels.width);
  magnitudes.forEach((magnitude, column) => {
    row[column] = shades[Math.round(255 * colours.clamped(magnitude))] ?? 0;
  });
}
