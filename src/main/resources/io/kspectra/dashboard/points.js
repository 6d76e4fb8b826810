// The table of a window's points: all of a few, else the strongest peaks; or the harmonics.

import { element, setChildren, setText } from "./dom.js";
import { degrees, percent } from "./format.js";
import { harmonics } from "./harmonics.js";

/** @typedef {import("./view.js").View} View */

const PEAKS_LISTED = 8;
const HARMONICS_LISTED = 15;

/** @param {View} view */
export function showPoints(view) {
  const { shown, point, options } = view;
  const { title, rows } = listed(view);
  setText("table-title", title);
  const headings = ["Point", "Frequency", shown.magnitudeTitle, "Against chosen", ...(shown.hasPhases ? ["Phase"] : [])];
  setChildren("table-head", headings.map((heading) => element("th", {}, heading)));
  setChildren("table", rows.map(({ i, name }) => {
    const button = element("button", { "data-key": String(i), "aria-pressed": String(i === point) }, name);
    const ratio = shown.magnitude[i] / shown.magnitude[point];
    const cells = [button, shown.frequency(i), shown.reading(i), options.y === "db" ? shown.decibels(ratio) : percent(ratio), degrees(shown.phase(i)[0])];
    return element("tr", {}, ...cells.slice(0, headings.length).map((cell) => element("td", {}, cell)));
  }));
}

/** @param {View} view */
function listed({ shown, point, options }) {
  const multiples = options.harmonics ? harmonics(shown, point).filter((each) => each.point >= 0) : [];
  if (multiples.length) {
    return { title: "Harmonics", rows: multiples.slice(0, HARMONICS_LISTED).map((each) => ({ i: each.point, name: `${each.order}×` })) };
  }
  const points = shown.few ? [...shown.x.keys()] : shown.peaks().slice(0, PEAKS_LISTED);
  return {
    title: shown.few ? "Points" : "Strongest peaks",
    rows: points.map((i, rank) => ({ i, name: shown.labels[i] || `${shown.few ? "Point" : "Peak"} ${rank + 1}` })),
  };
}
