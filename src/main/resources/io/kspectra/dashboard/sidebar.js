// The list of signals and analyses, and the state of the feed.

import { fragment } from "./address.js";
import { byId, element, setChildren, setNotice, setText } from "./dom.js";
import { age, count } from "./format.js";
import { flags } from "./marks.js";

/** @typedef {import("./server.js").State} State */
/** @typedef {import("./server.js").SeriesKey} SeriesKey */

const FEED_STATES = { CONNECTING: "Connecting to Kafka", WAITING: "Waiting for the topic", LIVE: "Live", DOWN: "Feed interrupted" };

/** The series that the list last scrolled to, so that it does so only once. */
let scrolledTo = "";

/**
 * @param {State} state
 * @param {SeriesKey | undefined} current
 */
export function showList({ listing: { entries, matched, total, overdue }, skipped }, current) {
  byId("all").setAttribute("aria-current", current ? "false" : "page");
  setNotice("overdue-count", overdue ? `${count(overdue)} overdue` : "");
  setChildren("list", entries.map((entry, i) => {
    const href = fragment(entry);
    // One stop for Tab, as there may be 200 links; the arrow keys reach the rest.
    const link = element("a", { href, "data-key": href, title: entry.signal, tabindex: i === 0 ? "0" : "-1" },
      element("bdi", {}, entry.signal), element("span", {}, ...flags(entry).slice(0, 1)),
      element("bdi", { class: "muted" }, entry.analysis), element("span", { class: "muted" }, age(entry.ageSeconds)));
    if (current && href === fragment(current)) link.setAttribute("aria-current", "page");
    return element("li", {}, link);
  }));
  const marked = byId("list").querySelector("[aria-current]");
  const address = marked?.getAttribute("href");
  if (address !== scrolledTo) marked?.scrollIntoView({ block: "nearest", inline: "nearest" });
  scrolledTo = address ?? scrolledTo;
  let summary = matched < total ? `${count(matched)} of ${count(total)} series match.` : `${count(total)} series.`;
  if (entries.length < matched) summary += ` The first ${entries.length} are listed; search for others.`;
  if (skipped) summary += ` Empty or oversized spectra skipped: ${count(skipped)}.`;
  setNotice("count", total || skipped ? summary : "");
}

/**
 * "Live" speaks for what is on the page, so it is not said over a series that is overdue.
 * @param {State} state
 * @param {boolean} paused
 */
export function showFeed({ topic, feed, series, listing }, paused) {
  const overdue = series ? series.overdue && "Overdue" : listing.overdue > 0 && `${count(listing.overdue)} overdue`;
  const caveat = feed.state === "LIVE" && (paused ? "Paused" : overdue);
  setText("topic", topic);
  showStatus(caveat || FEED_STATES[feed.state], feed.state === "LIVE" && !caveat, feed.detail);
}

export function showDisconnected() {
  showStatus("Reconnecting", false, "The dashboard's server does not answer, so what you see may be out of date. The page keeps trying.");
}

/** @param {string} status @param {boolean} live @param {string} trouble */
function showStatus(status, live, trouble) {
  setText("status", status);
  byId("status").classList.toggle("live", live);
  setNotice("trouble", trouble);
}
