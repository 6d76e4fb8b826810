// The multiples of the chosen point's frequency.

/** @typedef {import("./windows.js").Spectrum} Spectrum */

const MOST_HARMONICS = 40;

/** Among a few points, one counts as a harmonic if it is off by no more than this share. */
const NEAR = 1e-3;

/**
 * Each has its order, its frequency, and the point that lies there or -1.
 * @param {Spectrum} spectrum
 * @param {number} chosen
 */
export function harmonics(spectrum, chosen) {
  const { x } = spectrum;
  const base = fundamental(spectrum, chosen);
  if (!(Math.abs(base) > 0)) return [];
  return Array.from({ length: MOST_HARMONICS }, (_, n) => {
    const at = (n + 1) * base;
    const nearest = n === 0 ? chosen : spectrum.nearest(at);
    const off = Math.abs(x[nearest] - at) > NEAR * Math.abs(at);
    const beyond = at < x[0] || at > x[x.length - 1];
    return { order: n + 1, at, point: off && (spectrum.few || beyond) ? -1 : nearest, beyond };
  }).filter(({ point, beyond }) => point >= 0 || !beyond);
}

/**
 * A line seldom lies on a bin, and at the tenth harmonic its offset is tenfold. So this is the
 * frequency that a measure found beside the point, or else the top of a parabola through the
 * logarithms of a peak and its neighbours.
 * @param {Spectrum} spectrum
 * @param {number} i
 */
function fundamental({ x, magnitude, few, header }, i) {
  if (few) return x[i];
  const found = header.measures.find(({ hz }) => hz !== null && hz > x[i - 1] && hz < x[i + 1])?.hz;
  const [left, top, right] = [i - 1, i, i + 1].map((n) => Math.log(magnitude[n]));
  const offset = top > left && top >= right ? (right - left) / (2 * (2 * top - left - right)) : 0;
  return found ?? x[i] + ((offset * (x[i + 1] - x[i - 1])) / 2 || 0);
}
