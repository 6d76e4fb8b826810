// The view as the part of the address after #, so that a link shows what its sender saw.

/** @typedef {import("./view.js").View} View */
/** @typedef {import("./view.js").Options} Options */
/** @typedef {import("./server.js").SeriesKey} SeriesKey */

const SWITCHES = /** @type {const} */ (["logX", "bars", "harmonics", "phase"]);
const SCALES = /** @type {const} */ (["linear", "log", "db"]);

/** Browsers refuse an address that changes as fast as a held key repeats. */
const WRITE_MILLIS = 200;

let writing = 0;

/** @param {SeriesKey} key */
export function fragment({ signal, analysis }) {
  return `#${new URLSearchParams({ signal, analysis })}`;
}

/**
 * @param {URLSearchParams} named
 * @returns {SeriesKey | undefined}
 */
export function seriesIn(named) {
  const [signal, analysis] = [named.get("signal"), named.get("analysis")];
  return signal === null || analysis === null ? undefined : { signal, analysis };
}

export function readAddress() {
  return new URLSearchParams(location.hash.slice(1));
}

/**
 * Adds no step to the browser's history.
 * @param {Record<string, string | undefined>} values those that are undefined are left out
 */
export function writeAddress(values) {
  const before = location.hash;
  const after = `#${new URLSearchParams(Object.entries(values).flatMap(([name, value]) => (value === undefined ? [] : [[name, value]])))}`;
  clearTimeout(writing);
  if (after === before) return;
  // Meanwhile the user may have followed a link.
  writing = window.setTimeout(() => location.hash === before && history.replaceState(null, "", after), WRITE_MILLIS);
}

/**
 * What the user has chosen. Defaults are left out, so that they go on following the data.
 * @param {View} view
 */
export function describe(view) {
  const firstMeasure = view.latest.header.measures[0]?.name;
  return {
    window: view.paused ? view.shown.id : undefined,
    point: view.pointChosen ? String(view.chosenFrequency) : undefined,
    zoom: view.zoom?.join("_"),
    measure: view.measure === firstMeasure && !view.pointChosen ? undefined : view.measure,
    trend: view.measure !== undefined && view.trendOfFrequency ? "frequency" : undefined,
    overlay: view.overlay.choice || undefined,
    ...Object.fromEntries(Object.entries(view.chosen).map(([name, value]) => [name, String(value)])),
  };
}

/**
 * The reverse of `describe`. It passes over whatever makes no sense.
 * @param {View} view
 * @param {URLSearchParams} named
 */
export function restore(view, named) {
  for (const name of SWITCHES) {
    if (named.has(name)) view.chosen[name] = named.get(name) === "true";
  }
  const y = SCALES.find((scale) => scale === named.get("y"));
  if (y) view.chooseScale(y);
  if (named.has("window")) {
    view.chooseWindow(view.windows.findIndex(({ id }) => id === named.get("window")));
    view.windowLost = !view.paused;
  }
  const point = parseFloat(named.get("point") ?? "");
  if (Number.isFinite(point) && view.shown.x.length) view.choosePoint(view.shown.nearest(point));
  const [from, to] = (named.get("zoom") ?? "").split("_").map(parseFloat);
  if (from < to && Number.isFinite(to - from)) view.zoomTo(from, to);
  view.chooseMeasure(named.get("measure") ?? view.measure, named.get("trend") === "frequency");
  view.chooseOverlay(named.get("overlay") ?? "");
}
