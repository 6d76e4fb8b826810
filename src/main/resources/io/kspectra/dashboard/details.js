// The shown window in words and numbers: when it was, the chosen point, and how it was computed.

import { element, setChildren, setNotice, setText } from "./dom.js";
import { age, count, counted, degrees, dotted, duration, errorSize, frequency, measured, number, percent, plusMinus } from "./format.js";
import { quoted } from "./measures.js";
import { TAPERS } from "./spectrum.js";

/** @typedef {import("./view.js").View} View */
/** @typedef {import("./windows.js").Spectrum} Spectrum */

/** Jitter is named at a point where it can turn a sample's phase by more than this many radians. */
const NOTABLE_TURN = 0.01;

/** Samples that are this much older than their spectrum come from a backlog or a recording. */
const NOTABLE_LAG_SECONDS = 60;

/** @type {Record<string, string>} how far a tone half a bin from a point falls, with each taper */
const SCALLOPING = { NONE: "36%", HANN: "15%", HAMMING: "18%", BLACKMAN_HARRIS: "9%", FLATTOP: "0.1%" };

/** @type {Record<string, string>} */
const CLOSED_BY = {
  FILLED: "when filled",
  GRACE: "after the grace period",
  IDLE: "when the signal fell idle",
  END: "at the signal's end",
  EPOCH: "by a new epoch",
  LIMIT: "as too many windows were open",
};

/**
 * @param {View} view
 * @param {number} ageSeconds of the series
 */
export function showWindow({ shown, latest }, ageSeconds) {
  const { length, sampleRate, averages } = shown.header;
  const ended = (Date.now() - shown.millis) / 1000 - (shown.seconds || 0);
  setText("window", dotted(
    shown.start,
    sampleRate ? `${duration(shown.seconds)} at ${frequency(sampleRate, true)}` : `${counted(length, "sample")}, no sample rate`,
    averages ? counted(averages, "average") : "",
    shown === latest && ended > ageSeconds + NOTABLE_LAG_SECONDS ? `recorded ${age(ended)}` : "",
  ));
}

/** @param {View} view */
export function showPoint(view) {
  const { shown, point: i } = view;
  const { x, magnitude, magnitudeError, header } = shown;
  const [phase, phaseError] = shown.phase(i);
  const cycle = 1 / Math.abs(x[i]);
  const inDecibels = view.options.y === "db" && magnitude[i] > 0 ? ` (${shown.decibels(magnitude[i])})` : "";
  setChildren("readout", facts({
    "Chosen point": shown.name(i),
    Period: x[i] !== 0 && (shown.inHertz ? duration(cycle) : `${number(2 * Math.PI * cycle)} samples`),
    [shown.magnitudeTitle]: shown.reading(i) + inDecibels,
    Overlay: overlaid(view),
    Phase: shown.hasPhases && degrees(phase) + (phaseError > 1e-3 ? ` ${plusMinus((phaseError * 180) / Math.PI)}°` : ""),
    "Computation error": limit(magnitudeError[i], header.errorKind),
    "Timing jitter": jitterAt(shown, i),
  }));
  const scalloping = header.scale === "AMPLITUDE" && header.transform === "FOURIER" && SCALLOPING[header.taper];
  const taper = header.taper === "NONE" ? "no" : `the ${TAPERS[header.taper]}`;
  setNotice("point-note", header.scale === "NONE" ? "" : "The error (shaded) is the computation's alone, not that of noise or leakage."
    + (scalloping ? ` A tone half a bin from the point reads ${scalloping} low with ${taper} taper.` : ""));
}

/** @param {View} view */
export function showDetails({ shown, point: i }) {
  const { re, im, error, magnitudeError, header } = shown;
  const { epoch, firstIndex, length, covered, kept, errorKind, closedBy, averages, jitter, measures } = header;
  const efficiency = length / kept;
  setChildren("facts", [
    ...facts({
      "First index": count(firstIndex) + (epoch ? ` of epoch ${epoch}` : ""),
      Samples: covered < length ? `${count(covered)} of ${count(length)}` : count(length),
      Closed: CLOSED_BY[closedBy] ?? "by an unknown rule",
      Averaged: averages > 0 && counted(averages, "segment"),
      "Timing jitter": jitter > 0 && `up to ${errorSize(jitter)} samples`,
      Kept: counted(kept, "value"),
      Efficiency: kept > 0 && `${efficiency < 100 ? number(efficiency, 3) : count(Math.round(efficiency))}× (samples ÷ kept)`,
      "Unscaled sum at the point": shown.hasPhases
        && `${measured(re[i], error[i])} ${im[i] < 0 ? "−" : "+"} ${measured(Math.abs(im[i]), error[i])} i ${plusMinus(error[i])}`,
      "Computation errors": errorKind === "BOUND" ? "bounds, rounding included" : "estimates, for a smooth signal",
      // Not extent(), which would pass over an unknown error.
      "Largest error of a point": magnitudeError.length > 0 && limit(Math.max(...magnitudeError), errorKind, shown.magnitudeUnit),
    }),
    ...measures.flatMap((each) => facts({ [`Error of ${each.name}`]: limit(quoted(each).error, errorKind, quoted(each).unit) })),
  ]);
}

/**
 * @param {number} error
 * @param {string} errorKind
 * @param {string} [unit]
 */
function limit(error, errorKind, unit = "") {
  return Number.isFinite(error) ? `${errorKind === "BOUND" ? "at most" : "about"} ${errorSize(error)} ${unit}` : "unknown";
}

/**
 * The overlay at the chosen point, and how far the shown window lies above it.
 * @param {View} view
 */
function overlaid(view) {
  const { shown, point } = view;
  const other = view.overlay.drawable(view);
  if (!other) return false;
  const i = other.counterpart(shown, point);
  if (i < 0) return "no such point";
  const ratio = shown.magnitude[point] / other.magnitude[i];
  const change = view.options.y === "db" ? shown.decibels(ratio) : percent(ratio - 1);
  return other.reading(i) + (Number.isFinite(ratio) ? ` (shown: ${ratio > 1 ? "+" : ""}${change})` : "");
}

/**
 * A reading that is out of place by j samples is out of phase by k × j.
 * @param {Spectrum} spectrum
 * @param {number} i
 */
function jitterAt({ x, inHertz, header: { jitter, sampleRate } }, i) {
  const turn = jitter * Math.abs(inHertz ? (2 * Math.PI * x[i]) / (sampleRate ?? NaN) : x[i]);
  return turn > NOTABLE_TURN && `up to ${errorSize((turn * 180) / Math.PI)}° of phase here, beyond that error`;
}

/** @param {Record<string, string | false>} named those that are false are left out */
function facts(named) {
  return Object.entries(named).flatMap(([name, text]) => (text === false ? [] : element("div", {}, element("dt", {}, name), element("dd", {}, text))));
}
