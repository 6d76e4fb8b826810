// The page's side of /api. Every request stands alone, so a lost connection or a restart of the
// server needs no mending.

import { Spectrum } from "./windows.js";

/** @typedef {{signal: string, analysis: string}} SeriesKey */
/** @typedef {{complete: boolean, largeError: boolean, warned: boolean}} Marks of a series' latest window */
/** @typedef {SeriesKey & Marks & {windows: number, latest: string, ageSeconds: number, overdue: boolean}} Entry */
/** @typedef {{columns: string[], measures: number, rows: {series: Entry, cells: (Cell | null)[]}[]}} Table */
/** @typedef {Omit<import("./measures.js").Measure, "name">} Cell */

/**
 * @typedef {object} State
 * @property {string} topic
 * @property {{state: "CONNECTING" | "WAITING" | "LIVE" | "DOWN", detail: string}} feed
 * @property {number} skipped
 * @property {{entries: Entry[], matched: number, total: number, overdue: number}} listing
 * @property {Entry | null} series the asked one
 * @property {string[]} ids of the asked series' windows, earliest first
 */

const TIMEOUT_MILLIS = 20_000;
const BATCH_BYTES = 4 << 20;
const LARGEST_WINDOW_BYTES = 1 << 20;

/**
 * @param {string} route
 * @param {Record<string, string>} query
 */
export function address(route, query) {
  // Not from the document's own URL: fetch refuses one with a password in it.
  return new URL(`api/${route}?${new URLSearchParams(query)}`, location.origin + location.pathname).href;
}

/**
 * @param {string} route
 * @param {Record<string, string>} query
 */
async function get(route, query) {
  const response = await fetch(address(route, query), { signal: AbortSignal.timeout(TIMEOUT_MILLIS) });
  if (!response.ok) throw new Error(`It answered with status ${response.status}.`);
  return response.json();
}

/**
 * @param {string} search
 * @param {SeriesKey | undefined} series
 * @returns {Promise<State>}
 */
export function fetchState(search, series) {
  return get("state", { search, ...series });
}

/**
 * @param {string} search
 * @param {{sort: string, order: string}} sorting
 * @returns {Promise<Table>}
 */
export function fetchTable(search, sorting) {
  return get("table", { search, ...sorting });
}

/** A copy of one series. It keeps only what the server holds, so the server's budget bounds it. */
export class Mirror {
  /** @param {SeriesKey} key */
  constructor(key) {
    this.key = key;
    /** @type {Spectrum[]} earliest first */
    this.windows = [];
  }

  /**
   * Fetches one batch of what it lacks, latest first, and drops what the server has dropped.
   * @param {string[]} ids
   * @returns {Promise<boolean>} whether there is more to fetch
   */
  async catchUp(ids) {
    const held = new Map(this.windows.map((each) => [each.id, each]));
    const missing = ids.filter((id) => !held.has(id));
    const bytesEach = Math.max(1, this.windows.at(-1)?.packedBytes ?? LARGEST_WINDOW_BYTES);
    const batch = missing.slice(-Math.ceil(BATCH_BYTES / bytesEach));
    if (batch.length) {
      for (const packed of await get("windows", { ...this.key, ids: batch.join(",") })) {
        held.set(packed.id, new Spectrum(packed));
      }
    }
    this.windows = ids.flatMap((id) => held.get(id) ?? []);
    return missing.length > batch.length && batch.some((id) => held.has(id));
  }
}
