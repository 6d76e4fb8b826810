// The table of all series by their latest measures.

import { fragment } from "./address.js";
import { element, setChildren, setText } from "./dom.js";
import { age, count, dotted, reading } from "./format.js";
import { flags } from "./marks.js";
import { quoted } from "./measures.js";

/** @typedef {{sort: string, order: string}} Sorting */

/**
 * A click on a heading sorts names from A, and numbers from the largest. A second one reverses it.
 * @param {Sorting} sorting
 * @param {string} sort
 * @returns {Sorting}
 */
export function sortedBy(sorting, sort) {
  const descending = sort === sorting.sort ? sorting.order !== "descending" : !["signal", "analysis"].includes(sort);
  return { sort, order: descending ? "descending" : "ascending" };
}

/**
 * @param {import("./server.js").Table} table
 * @param {Sorting} sorting
 * @param {number} matched
 */
export function showOverview({ columns, measures, rows }, sorting, matched) {
  const headings = [["signal", "Signal"], ["analysis", "Analysis"], ["age", "Updated"], ...columns.map((name) => [`measure:${name}`, name])];
  setChildren("overview-head", headings.map(([sort, title]) =>
    element("th", sort === sorting.sort ? { "aria-sort": sorting.order } : {}, element("button", { "data-key": sort }, element("bdi", {}, title)))));
  setChildren("overview-rows", rows.map(({ series, cells }) => element("tr", series.overdue ? { class: "stale" } : {},
    element("td", {}, element("a", { href: fragment(series), "data-key": fragment(series) }, element("bdi", {}, series.signal)), " ", ...flags(series)),
    element("td", {}, element("bdi", {}, series.analysis)),
    element("td", {}, age(series.ageSeconds)),
    ...cells.map((cell) => element("td", {}, ...(cell ? measureCell(cell) : []))))));
  setText("overview-about", dotted(
    rows.length < matched ? `The first ${rows.length} of ${count(matched)} series` : `${count(matched)} series`,
    columns.length < measures ? `the ${columns.length} commonest of ${count(measures)} measures; search for others` : "",
    measures || !matched ? "" : "give an analysis measures, and they appear here",
  ));
}

/** @param {import("./server.js").Cell} cell */
function measureCell(cell) {
  const { value, error, unit, at } = quoted(cell);
  const said = element("strong", {}, reading(value, error));
  return Number.isNaN(value) ? [said] : [said, " ", element("bdi", { class: "muted" }, unit), element("span", { class: "muted at" }, at)];
}
