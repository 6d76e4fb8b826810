"""Writes signals, analyses and what scipy.signal makes of them to a folder, for ScipyIT."""

import itertools
import json
import sys
from pathlib import Path
from typing import Any

import numpy as np
import scipy.signal

TAPERS = {
    "none": "boxcar",
    "hann": "hann",
    "hamming": "hamming",
    "blackman-harris": "blackmanharris",
    "flattop": "flattop",
}
DETRENDS = {"none": False, "mean": "constant", "linear": "linear"}
RATE, LENGTH = 250.0, 2001
# Even and odd; the default hop, hops that do not divide, and one that leaves samples out.
SEGMENTS = [(256, None), (101, None), (200, 77), (75, 31), (60, 97)]


def averaged(x: Any, segment: int, hop: int | None, method: str, **options: Any) -> Any:
    options.update(fs=RATE, nperseg=segment, noverlap=segment - hop if hop else segment // 2)
    missing = np.isnan(x)
    if method == "mean" and not missing.any():
        return scipy.signal.welch(x, **options)[1]
    powers = scipy.signal.spectrogram(np.where(missing, 0, x), **options)[2]
    step = segment - options["noverlap"]
    whole = [not missing[s * step:s * step + segment].any() for s in range(powers.shape[1])]
    return powers[:, whole].mean(axis=1) if method == "mean" else powers[:, whole].max(axis=1)


def in_our_terms(power: Any, scale: str, length: int, is_complex: bool) -> list[float]:
    if is_complex:
        power = np.fft.fftshift(power)
    elif scale == "amplitude":
        # SciPy gives a line's mean square, which is half its amplitude squared.
        power[1:(length + 1) // 2] *= 2
    return list(power if scale == "psd" else np.sqrt(power))


def write(folder: Path, name: str, x: Any) -> None:
    is_complex = bool(np.iscomplexobj(x))
    analyses: list[dict[str, object]] = []
    expected = {}

    def add(analysis: dict[str, object], magnitudes: list[float]) -> None:
        title = json.dumps(analysis)
        analyses.append({"name": title, "window": {"length": LENGTH}, **analysis})
        expected[title] = magnitudes

    for taper, scale in itertools.product(TAPERS, ("psd", "amplitude")):
        common: dict[str, object] = {"taper": taper, "scale": scale}
        options = {
            "window": TAPERS[taper],
            "scaling": "density" if scale == "psd" else "spectrum",
            "return_onesided": not is_complex,
        }
        for (segment, hop), method, detrend in itertools.product(
            SEGMENTS, ("mean", "max"), DETRENDS
        ):
            power = averaged(x, segment, hop, method, detrend=DETRENDS[detrend], **options)
            average = {"segment": segment, "hop": hop, "method": method}
            add(
                {**common, "detrend": detrend, "average": average},
                in_our_terms(power, scale, segment, is_complex),
            )
        if np.isnan(x).any():
            continue
        power = scipy.signal.periodogram(x, RATE, detrend="linear", **options)[1]
        every = in_our_terms(power, scale, LENGTH, is_complex)
        common["detrend"] = "linear"
        add(common, every)
        # Few points take the adaptive way, or a plan's.
        zero = LENGTH // 2 if is_complex else 0
        few = {**common, "points": {"unit": "bin", "bins": {"from": 0, "to": 19}}}
        add(few, every[zero:zero + 20])
        add({**few, "selection": {"plan": [{"spacing": "uniform", "count": 301}]}},
            every[zero:zero + 20])

    np.save(folder / f"{name}.npy", x)
    (folder / f"{name}.yaml").write_text(json.dumps({"analyses": analyses}))
    (folder / f"{name}.json").write_text(json.dumps(expected))


def main(folder: Path) -> None:
    random = np.random.default_rng(1)
    n = np.arange(LENGTH)
    real = 3 + 0.004 * n + np.sin(0.59 * n) + 0.3 * random.standard_normal(LENGTH)
    gappy = real.copy()
    gappy[[300, 1111, 1112, 1113]] = np.nan
    write(folder, "real", real)
    write(folder, "smooth", 5 - 0.01 * n + np.sin(0.02 * n))
    write(folder, "gappy", gappy)
    write(folder, "complex", real + np.exp(-0.9j * n) + 0.002j * n)


main(Path(sys.argv[1]))
