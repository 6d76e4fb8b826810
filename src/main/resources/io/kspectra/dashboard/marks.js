// Reasons to doubt what is shown: short flags for the lists, and sentences above a series.

import { byId, element, setNotice } from "./dom.js";
import { age, count, errorSize } from "./format.js";

/** @typedef {import("./server.js").Entry} Entry */
/** @typedef {import("./windows.js").Spectrum} Spectrum */

const GAPS_NAMED = 5;

const WARNINGS = new Map([
  ["COLLISION", "two different readings fell on one place of the grid, and the first counted. Is the rate too low?"],
  ["CLOCK_JUMP", "the frames' times disagree with their indices, so samples may be missing unnoticed."],
  ["CONFLICT", "an index came twice with different samples, and the first counted."],
  ["RATE_VARIES", "the frames gave slightly different rates, and the first stands."],
  ["NO_WHOLE_SEGMENT", "every segment had a gap, so this window has no result."],
]);

/**
 * The gravest first.
 * @param {Entry} entry
 */
export function flags({ overdue, warned, complete, largeError }) {
  return Object.entries({ overdue, warning: warned, incomplete: !complete, "large error": largeError })
    .filter(([, raised]) => raised)
    .map(([name]) => element("span", { class: name === "overdue" ? "flag overdue" : "flag" }, name));
}

/** @param {Entry | null} series */
export function showAge(series) {
  setNotice("age", series ? `updated ${age(series.ageSeconds)}` : "");
  byId("age").classList.toggle("overdue", Boolean(series?.overdue));
  setNotice("overdue", series?.overdue
    ? `Overdue: the last news of this signal came ${age(series.ageSeconds)}. Its sensor, the link or the processor may be down.`
    : "");
}

/** @param {import("./view.js").View} view */
export function showMarks({ shown, windowLost }) {
  const { complete, warnings } = shown.header;
  setNotice("lost", windowLost ? "The dashboard no longer holds the window that the address named. This is the latest." : "");
  setNotice("warnings", warnings.map((name) => `${name}: ${WARNINGS.get(name) ?? "the processor doubts these samples."}`).join("\n"));
  setNotice("incomplete", complete ? "" : incomplete(shown));
  setNotice("large-error", shown.largeError && !warnings.includes("NO_WHOLE_SEGMENT") ? howLarge(shown) : "");
}

/** @param {Spectrum} spectrum */
function incomplete({ header: { covered, length, gaps } }) {
  const named = gaps.slice(0, GAPS_NAMED).map(({ from, until }) => (until - from > 1 ? `${count(from)}–${count(until - 1)}` : count(from)));
  const missing = gaps.reduce((sum, { from, until }) => sum + until - from, 0);
  // A record lists only its first gaps.
  const rest = `${missing < length - covered ? "over " : ""}${gaps.length - GAPS_NAMED}`;
  const more = gaps.length > GAPS_NAMED ? `; and ${rest} more` : "";
  return `Incomplete: ${count(covered)} of ${count(length)} samples counted.`
    + (named.length ? ` Missing indices: ${named.join("; ")}${more}.` : "");
}

/** @param {Spectrum} spectrum */
function howLarge({ magnitude, magnitudeError, peak, header }) {
  if (!magnitude.length) return "Large error: that of a measure is over 1% of its value, or unknown.";
  if (![...magnitudeError, ...magnitude].every(Number.isFinite)) return "Large error: some points have no magnitude or no error.";
  const worst = Math.max(...magnitudeError);
  const share = worst < peak ? `reaches ${errorSize((100 * worst) / peak)}% of` : "is no less than";
  return `Large error: the ${header.errorKind.toLowerCase()} ${share} the largest magnitude.`;
}
