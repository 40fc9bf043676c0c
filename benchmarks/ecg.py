"""`read_ecg` beside sleepecg alone, on eight records that cardiologists have labelled."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from time import process_time
from timeit import timeit

import numpy as np
import wfdb
from sleepecg import detect_heartbeats

import hrvlib
from hrvlib.datasets.physionet import fetch

from .scores import labelled_beats, true_intervals
from .timing import print_table

RECORDS = ("100", "104", "105", "108", "114", "203", "228", "232")


def fetched(name: str) -> Path:
    files = [fetch("mitdb", f"{name}.{ending}") for ending in ("hea", "dat", "atr")]
    return files[0].with_suffix("")


def sleepecg_alone(record: Path, channel: int = 1) -> hrvlib.Recording:
    lead = wfdb.rdrecord(str(record), channels=[channel - 1])
    beats = detect_heartbeats(lead.p_signal[:, 0], lead.fs) / lead.fs
    return hrvlib.Recording(np.diff(beats), beats[1:])


def counts(record: Path, channel: int) -> list[int]:
    """Return the labelled intervals, and then each detector's true and false ones."""
    labels = labelled_beats(record)
    row = [labels.size - 1]
    for found in (hrvlib.read_ecg(record, channel=channel), sleepecg_alone(record, channel)):
        true = true_intervals(found, labels)
        row += [true.sum(), (~true).sum()]
    return row


def scores(records: list[Path]) -> Iterator[list[str]]:
    first, second = (np.array([counts(each, channel) for each in records]) for channel in (1, 2))
    rows = dict(zip(RECORDS, first, strict=True))
    rows |= {"**all eight**": first.sum(axis=0), "their second leads": second.sum(axis=0)}
    for name, (labelled, *detectors) in rows.items():
        true, false = np.reshape(detectors, (2, 2)).T
        found, wrong = true / labelled, false / (true + false)
        yield [name, f"{found[0]:.1%} ({found[1]:.1%})", f"{wrong[0]:.2%} ({wrong[1]:.2%})"]


def speed(records: list[Path]) -> str:
    """Alternate the two, so that both meet the same load on the machine."""
    times = np.empty((5, len(records), 2))
    for turn, record, reader in np.ndindex(times.shape):
        work = partial((hrvlib.read_ecg, sleepecg_alone)[reader], records[record])
        times[turn, record, reader] = timeit(work, number=1, timer=process_time)
    ours, theirs = times.min(axis=0).mean(axis=0)
    return (
        f"`read_ecg` takes {ours * 1000:.0f} ms a record, {ours / theirs:.1f} times as long as "
        f"wfdb and sleepecg ({theirs * 1000:.0f} ms)."
    )


if __name__ == "__main__":
    records = [fetched(name) for name in RECORDS]
    header = ["record", "labelled intervals found", "reported intervals that are false"]
    print_table(header, scores(records))
    print(speed(records))
