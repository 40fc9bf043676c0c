"""Heartbeat intervals from files as people have them.

`files` lists the formats: `fit`, WFDB and the other `devices`. Anything else comes as a table.
`waveforms` lets it in only if it has a heart's `behaviour`. `columns` finds the intervals and the
clock, and `intervals` makes the recording, with `units`, `clocks` and `gaps`.
"""

from ..tables.files import WaveformError
from .files import read_rr

__all__ = ["WaveformError", "read_rr"]
