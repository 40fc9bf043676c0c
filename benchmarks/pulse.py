"""`read_pulse` beside NeuroKit2, on phone recordings with a chest strap as the reference."""

import sys
import warnings
from collections.abc import Iterator
from pathlib import Path

import neurokit2
import numpy as np

import hrvlib
from hrvlib.datasets.downloads import mirror

from .scores import Agreement, agreement
from .timing import print_table

RATE = 100
REFUSED = Agreement(0, np.nan, np.nan)


def ours(file: Path, strap: np.ndarray) -> Agreement:
    try:
        return agreement(hrvlib.read_pulse(file), strap)
    except ValueError:
        return REFUSED


def by_neurokit(file: Path) -> Iterator[hrvlib.Recording]:
    """Yield the intervals of each colour that is lit. NeuroKit2 needs even, upright samples."""
    time, *colours = np.loadtxt(file, delimiter=",", skiprows=1).T
    grid = np.arange(0, time[-1], 1000 / RATE)
    for colour in (each for each in colours if each.mean() > 1):
        wave = neurokit2.ppg_clean(-np.interp(grid, time, colour), sampling_rate=RATE)
        beats = neurokit2.ppg_findpeaks(wave, sampling_rate=RATE)["PPG_Peaks"] / RATE
        yield hrvlib.Recording(np.diff(beats), beats[1:])


def theirs(file: Path, strap: np.ndarray) -> Agreement:
    """Give NeuroKit2 every help: hrvlib's cleaning, and the colour that suits the strap best."""
    scores = [agreement(hrvlib.clean(each), strap) for each in by_neurokit(file)]
    return min(scores, key=lambda score: abs(score.rmssd_error))


def cells(score: Agreement, sign: str = "+") -> list[str]:
    if score is REFUSED:
        return ["refused", "–", "–"]
    return [
        f"{score.matched:.0%}",
        f"{1000 * score.error:.1f}",
        f"{1000 * score.rmssd_error:{sign}.1f}",
    ]


def beside(first: Agreement, second: Agreement, *, sign: str = "+") -> list[str]:
    return [f"{a} ({b})" for a, b in zip(cells(first, sign), cells(second, sign), strict=True)]


def rows(folders: list[Path]) -> Iterator[list[str]]:
    scores = []
    for folder in folders:
        strap = np.loadtxt(folder / "RR.txt") / 1000
        scores.append([reader(folder / "PPG.csv", strap) for reader in (ours, theirs)])
        yield [folder.name.removeprefix("subject_"), *beside(*scores[-1])]
    first, second = (Agreement(*each) for each in np.nanmedian(np.abs(scores), axis=0))
    yield ["**median**", *beside(first, second, sign="")]


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    root = mirror()
    if subjects := sorted(root.resolve().parent.glob("camera/subject_*")) if root else []:
        header = ["person", "intervals matched", "error (ms)", "RMSSD minus the strap's (ms)"]
        print_table(header, rows(subjects))
    else:
        print("No folder camera beside HRVLIB_DATA, so the pulse's table stays.", file=sys.stderr)
