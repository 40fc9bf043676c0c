"""Recognise an ECG file, and hand it to the reader for its format."""

import math
import os
from dataclasses import replace
from functools import partial
from pathlib import Path

from ..._arguments import check_number
from ...recording import Recording
from ..annotations import header_of
from ..tables.files import Reader
from ..tables.source import Options
from .formats import read_edf, read_wav, read_wfdb
from .samples import read_samples
from .waveform import ECG_NAME, Ecg, Wish

LOWEST_RATE, HIGHEST_RATE = 100, 400_000
_FEWEST_SAMPLES = 250  # the shortest ECG that can be analysed, at the lowest rate


def read_ecg(
    path: str | os.PathLike[str], *, rate: float | None = None, channel: str | int | None = None
) -> Recording:
    """Find the heartbeats in an ECG, and return the intervals between them.

    The file can be a WFDB record, EDF, EDF+, WAV, xlsx, ``.npy``, ``.mat``, or text with one sample
    a row, such as an export of LabChart, BIOPAC, OpenSignals, Polar Sensor Logger or Apple Watch;
    and any but WFDB can be in a zip or gzip. The lead may be inverted and carry mains hum. Each R
    peak is timed to a fraction of a sample. Noise and lost signal become gaps.

    Parameters
    ----------
    path : str or pathlib.Path
        The file. For a WFDB record, its ``.hea``, its ``.dat`` or its name with no extension.
    rate : float, optional
        Samples a second, at least 100. Needed if the file states none and has no column of times.
        It overrides the file's own.
    channel : str or int, optional
        The channel or column: its name, or its number counted from 1. The default is the first
        that is named as an ECG, or the only signal. It can also name a sheet, or a file in a zip.

    Returns
    -------
    Recording
        Not yet cleaned: it holds premature beats too. Its ``time`` counts from the first sample,
        and its ``notes`` say what was inferred and how much was left out.

    Raises
    ------
    ValueError
        If the file is damaged or ambiguous, or shows no clear heartbeats.
    OSError
        If the file cannot be opened.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> import numpy as np
    >>> from hrvlib import read_ecg
    >>> time = np.arange(0, 5, 1 / 250)
    >>> peaks = [0.5, 1.301, 2.203, 3.053, 3.876]
    >>> simulated = sum(np.exp(-(((time - peak) / 0.015) ** 2)) for peak in peaks)
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     np.savetxt(path := pathlib.Path(folder, "ecg.txt"), simulated)
    ...     read_ecg(path, rate=250).rr.round(3)
    array([0.801, 0.902, 0.85 , 0.823])
    """
    from .beats import find_beats  # slow to import, and `read_waveform` does not need it

    ecg = read_waveform(path, rate=rate, channel=channel)
    return find_beats(ecg).recording(ecg)


def read_waveform(
    path: str | os.PathLike[str], *, rate: float | None = None, channel: str | int | None = None
) -> Ecg:
    """Read the samples of one channel. The arguments are those of `read_ecg`."""
    if rate is not None:
        rate = check_number("rate (in Hz)", rate, at_least=LOWEST_RATE, at_most=HIGHEST_RATE)
    (ecg,) = read_channels(path, rate, channel, Wish(ECG_NAME, only_one=True))
    if not 0.99 * LOWEST_RATE <= ecg.rate <= HIGHEST_RATE:
        raise ValueError(
            f"{Path(path).name}: it has {ecg.rate:g} samples a second, and R peaks need "
            f"{LOWEST_RATE} to {HIGHEST_RATE:,}; choose another channel, or set rate if the file "
            "is wrong"
        )
    return replace(ecg, notes=(f"ECG at {ecg.rate:g} Hz", *ecg.notes))


def read_channels(
    path: str | os.PathLike[str], rate: float | None, channel: str | int | None, wish: Wish
) -> list[Ecg]:
    """Read the ``channel`` that is asked for, or else those that fit the ``wish``, at any rate."""
    if rate is not None:
        rate = check_number("rate (in Hz)", rate, above=0, at_most=HIGHEST_RATE)
    formats = (
        (lambda source: header_of(source.path), partial(read_wfdb, wish)),
        (lambda source: source.kind == "WAV", partial(read_wav, wish)),
        (lambda source: source.kind == "EDF", partial(read_edf, wish)),
    )
    tables = partial(read_samples, wish)
    reader = Reader(
        "the signal", "channel", wish.preferred.search, formats, tables, _FEWEST_SAMPLES
    )
    channels, name = reader.read(path, Options(column=channel, rate=rate))
    found = []
    for ecg in channels.each:
        notes, used = channels.notes + ecg.notes, rate if rate and ecg.time is None else ecg.rate
        if not 0 < used < math.inf:
            seen = f" ({'; '.join(notes)})" if notes else ""
            raise ValueError(
                f"{Path(path).name}: it gives no sampling rate{seen}; set rate, in samples a second"
            )
        if ecg.rate and abs(used / ecg.rate - 1) > 1e-3:
            notes += (f"the rate given was used in place of the file's {ecg.rate:g} Hz",)
        found.append(replace(ecg, rate=used, name=name, notes=notes))
    return found
