// Polls the server, follows what the address names, and redraws what has changed.

import { describe, fragment, readAddress, restore, seriesIn, writeAddress } from "./address.js";
import { bindControls, showControls } from "./controls.js";
import { showDetails, showPoint, showWindow } from "./details.js";
import { byId, onClickIn, setText } from "./dom.js";
import { showAge, showMarks } from "./marks.js";
import { showTiles } from "./measures.js";
import { showOverlay } from "./overlay.js";
import { showOverview, sortedBy } from "./overview.js";
import { showPoints } from "./points.js";
import { address, fetchState, fetchTable, Mirror } from "./server.js";
import { showDisconnected, showFeed, showList } from "./sidebar.js";
import { showSpectrum } from "./spectrum.js";
import { showTrend } from "./trend.js";
import { View } from "./view.js";
import { showWaterfall } from "./waterfall.js";

const POLL_MILLIS = 1000;

const search = /** @type {HTMLInputElement} */ (byId("search"));
/** @type {Partial<import("./view.js").Options>} */
const options = {};

/** The address as the user gave it. */
let named = new URLSearchParams();
let sorting = { sort: "", order: "" };
/** @type {Mirror | undefined} absent while the table of all series is shown */
let mirror;
/** @type {View | undefined} */
let view;
/** @type {import("./server.js").State | undefined} absent while the server does not answer */
let state;
let pollWanted = false;
let wake = () => {};
let frame = 0;

function followAddress() {
  named = readAddress();
  const key = seriesIn(named);
  mirror = key && new Mirror(key);
  view = undefined;
  search.value = named.get("search") ?? search.value;
  if (named.get("sort")) sorting = { sort: named.get("sort") ?? "", order: named.get("order") ?? "ascending" };
  pollSoon();
}

function pollSoon() {
  pollWanted = true;
  wake();
}

/** Brings the page up to date with the server. */
async function poll() {
  const [polled, sorted] = [mirror, sorting];
  let table;
  let more = false;
  try {
    state = await fetchState(search.value, polled?.key);
    // A server that has just restarted holds nothing yet, which is no reason to blank the page.
    const starting = state.ids.length === 0 && state.feed.state !== "LIVE";
    if (!polled) table = await fetchTable(search.value, sorted);
    else if (!starting && !view?.paused) more = await polled.catchUp(state.ids);
    if (!starting && await view?.overlay.refresh(view.paused)) drawSoon();
  } catch {
    state = undefined;
    showDisconnected();
    return;
  }
  if (polled !== mirror) return;
  if (more) pollWanted = true;
  if (!location.hash && state.listing.total === 1 && state.listing.matched === 1) {
    history.replaceState(null, "", fragment(state.listing.entries[0]));
    followAddress();
    return;
  }
  // A window that the address names may be in the last batch.
  if (more && !view && (named.has("window") || named.has("overlay"))) return;
  if (table) showOverview(table, sorted, state.listing.matched);
  if (!view?.paused) follow(mirror?.windows.filter((each) => each.x.length + each.header.measures.length > 0) ?? []);
  showState();
}

/** @param {import("./windows.js").Spectrum[]} windows */
function follow(windows) {
  const latest = windows.find(({ id }) => id === state?.series?.latest) ?? windows.at(-1);
  if (!latest) {
    view = undefined;
  } else if (!view) {
    view = new View(windows, latest, options, drawSoon);
    restore(view, named);
    named = new URLSearchParams();
    pollSoon();
  } else if (latest !== view.latest || windows.length !== view.windows.length || windows.some((each, i) => each !== view?.windows[i])) {
    view.update(windows, latest);
  }
}

function showState() {
  if (!state) return;
  showFeed(state, view?.paused ?? false);
  showList(state, mirror?.key);
  const { signal = "", analysis = "" } = mirror?.key ?? {};
  const empty = state.listing.total === 0;
  byId("empty").hidden = Boolean(view) || !empty;
  byId("waiting").hidden = Boolean(view) || !mirror || empty;
  byId("overview").hidden = Boolean(mirror) || empty;
  if (!view) byId("series").hidden = true;
  setText("waiting-for", `Waiting for ${signal} · ${analysis}`);
  document.title = view ? `${signal} · ${analysis} · kspectra` : "kspectra";
  const searched = { search: search.value || undefined };
  if (!mirror && (sorting.sort || search.value || location.hash)) writeAddress({ ...sorting, order: sorting.order || undefined, ...searched });
  if (!view || !mirror) return;
  writeAddress({ ...mirror.key, ...describe(view), ...searched });
  showAge(state.series);
  showWindow(view, state.series?.ageSeconds ?? 0);
  showOverlay(view, mirror.key, state.listing.entries);
  showDownloads(view.shown, mirror.key, state.ids.includes(view.shown.id));
}

/**
 * @param {import("./windows.js").Spectrum} shown
 * @param {import("./server.js").SeriesKey} key
 * @param {boolean} held
 */
function showDownloads(shown, key, held) {
  const points = shown.x.length > 0;
  byId("csv-history").setAttribute("href", address("csv", key));
  byId("csv-measures").setAttribute("href", address("csv", { ...key, of: "measures" }));
  byId("csv-measures").hidden = shown.header.measures.length === 0;
  byId("csv-history").hidden = !points;
  const link = byId("csv-window");
  link.hidden = !points;
  link.title = held ? "This window, as CSV" : "The server no longer holds this window.";
  if (held) link.setAttribute("href", address("csv", { ...key, ids: shown.id }));
  else link.removeAttribute("href");
}

function drawSoon() {
  cancelAnimationFrame(frame);
  frame = requestAnimationFrame(draw);
}

function draw() {
  if (!view || !mirror) return;
  const [points, several] = [view.shown.x.length > 0, view.windows.length > 1];
  const visible = { series: true, "spectrum-card": points, "table-card": points, "waterfall-card": points && several, "trend-card": several, "only-window": !several };
  for (const [id, shown] of Object.entries(visible)) byId(id).hidden = !shown;
  setText("signal", mirror.key.signal);
  setText("analysis", mirror.key.analysis);
  showState();
  const parts = [showControls, showMarks, showTiles, showDetails];
  if (points) parts.push(showSpectrum, showPoint, showPoints);
  if (points && several) parts.push(showWaterfall);
  if (several) parts.push(showTrend);
  for (const show of parts) show(view);
}

/** One request at a time, so that answers cannot overtake each other. */
async function keepPolling() {
  for (;;) {
    pollWanted = false;
    if (!document.hidden) await poll().catch(reportError);
    if (!pollWanted) {
      await new Promise((resolve) => {
        wake = () => resolve(undefined);
        setTimeout(wake, POLL_MILLIS);
      });
    }
  }
}

bindControls((action) => view && action(view));
onClickIn("overview-head", (sort) => {
  sorting = sortedBy(sorting, sort);
  pollSoon();
});
byId("overlay").addEventListener("change", pollSoon);
search.addEventListener("input", pollSoon);
addEventListener("hashchange", followAddress);
document.addEventListener("visibilitychange", pollSoon);
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", drawSoon);
followAddress();
keepPolling();
