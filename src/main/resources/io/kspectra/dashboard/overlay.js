// A second spectrum behind the shown one: an earlier window, or the latest of another series.

import { fragment, seriesIn } from "./address.js";
import { byId, element, setChildren, setNotice } from "./dom.js";
import { age, dotted, shortened } from "./format.js";
import { fetchState, Mirror } from "./server.js";

/** @typedef {import("./view.js").View} View */
/** @typedef {import("./windows.js").Spectrum} Spectrum */

const menu = /** @type {HTMLSelectElement} */ (byId("overlay"));

export class Overlay {
  /** @param {string} choice empty, `previous`, `window=ID` or `signal=S&analysis=A` */
  constructor(choice) {
    const named = new URLSearchParams(choice);
    const key = seriesIn(named);
    this.choice = choice;
    this.windowId = named.get("window");
    this.mirror = key && new Mirror(key);
    /** @type {Spectrum | undefined} held here, so that it outlives the server's history */
    this.kept = undefined;
    /** @type {import("./server.js").Entry | null | undefined} of the other series, once asked for */
    this.series = undefined;
  }

  /**
   * Fetches the other series' latest window.
   * @param {boolean} paused
   * @returns {Promise<boolean>} whether there is something new to draw
   */
  async refresh(paused) {
    if (!this.mirror || (paused && this.kept)) return false;
    const before = this.kept;
    this.series = (await fetchState(this.mirror.key.signal, this.mirror.key)).series;
    await this.mirror.catchUp(this.series ? [this.series.latest] : []);
    this.kept = this.mirror.windows[0];
    return this.kept !== before;
  }

  /**
   * The chosen window, even if it cannot be drawn.
   * @param {View} view
   * @returns {Spectrum | undefined}
   */
  find({ windows, shown }) {
    if (this.choice === "previous") return windows[windows.indexOf(shown) - 1];
    this.kept ??= windows.find(({ id }) => id === this.windowId);
    return this.kept;
  }

  /** @param {View} view */
  drawable(view) {
    const found = this.find(view);
    return found?.comparable(view.shown) ? found : undefined;
  }
}

/**
 * What is chosen in the menu. Its first and shown windows stand for whichever those are now.
 * @param {View} view
 */
export function chosenOverlay({ windows, shown }) {
  const kept = { first: windows[0], shown }[menu.value];
  return kept ? `window=${kept.id}` : menu.value;
}

/**
 * @param {View} view
 * @param {import("./server.js").SeriesKey} own
 * @param {import("./server.js").Entry[]} listed
 */
export function showOverlay(view, own, listed) {
  const { choice, mirror, series } = view.overlay;
  const found = view.overlay.find(view);
  const option = (/** @type {string} */ value, /** @type {string} */ text) => element("option", { value }, shortened(text, 60));
  const others = listed.filter((entry) => fragment(entry) !== fragment(own))
    .sort((a, b) => Number(b.analysis === own.analysis) - Number(a.analysis === own.analysis));
  const name = mirror ? dotted(mirror.key.signal, mirror.key.analysis) : "";
  const offered = ["", "previous", ...others.map((entry) => fragment(entry).slice(1))].includes(choice);
  setChildren("overlay", [
    option("", "No overlay"),
    option("previous", "Previous window"),
    option("first", "Earliest window"),
    option("shown", "Keep this window"),
    element("optgroup", { label: "Latest of" }, ...others.map((entry) => option(fragment(entry).slice(1), dotted(entry.signal, entry.analysis)))),
    ...(offered ? [] : [option(choice, name || "Kept window")]),
  ]);
  if (menu.value !== choice) menu.value = choice;

  const drawn = Boolean(view.overlay.drawable(view));
  const stale = series?.overdue ? `overdue: ${age(series.ageSeconds)}` : "";
  let about = "";
  if (found && drawn) about = dotted(name, found.start, stale, found.flagged ? "has gaps, warnings or a large error" : "");
  else if (found) about = "The overlay is not drawn: it has no points, or another unit or scale.";
  else if (choice && (!mirror || series !== undefined)) about = "The overlay is not drawn: the dashboard holds no such window.";
  setNotice("overlay-about", about);
  byId("overlay-about").classList.toggle("drawn", drawn);
}
