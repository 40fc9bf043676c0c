"""The unit of a column: given, stated in the header, or plain from the size of the values."""

import numpy as np

from ..._arguments import Floats
from ..tables.names import PER_SECOND, POSSIBLE, evident_unit
from ..tables.source import Options

UNITS = ("s", "ms", "bpm")


def could_be_rate(median: float) -> bool:
    return 20 <= median < 250


def to_seconds(
    values: Floats, options: Options, stated: str | None, *, of_times: bool = False
) -> tuple[Floats, str]:
    """Convert intervals, or the differences ``of_times``, to seconds, and say how."""
    median = float(np.median(values))
    given, rate = options.unit, options.rate
    # One rate may be given for a whole study, in which only some files count samples.
    if rate and not stated and not (evident_unit(median) == "s" and rate > 75):
        unit, how, per_second = f"samples at {rate:g} Hz", "as given", rate
    else:
        fine = (each for each in ("µs", "ns") if 0.1 <= median / PER_SECOND[each] <= 3)
        found = given or stated or evident_unit(median) or (next(fine, None) if of_times else None)
        if found is None:
            problem = "are not human heartbeat intervals in s or in ms"
            if could_be_rate(median) and not of_times:
                problem = "are ambiguous: beats a minute, or a small animal's milliseconds"
            raise ValueError(f"values around {median:g} {problem}. {_remedy(median, of_times)}")
        unit, per_second = found, PER_SECOND.get(found, 1024)
        how = "as given" if given else "from the header" if stated else "inferred from the values"
        how += "; the rate was not needed" if rate else ""
    with np.errstate(divide="ignore", over="ignore"):
        seconds = 60 / values if unit == "bpm" else values / per_second
    if not is_possible(typical := float(np.median(seconds))):
        remedy = _remedy(median, of_times, can_count=not stated)
        raise ValueError(
            f"with the unit {unit} ({how}) the typical interval would be {typical:g} s, which is "
            f"no heartbeat; set another unit or rate. {remedy}"
        )
    caveat = "; each row is taken as one beat" if unit == "bpm" else ""
    return seconds, f"unit: {unit}, {how}{caveat}"


def is_possible(seconds: float) -> bool:
    return POSSIBLE[0] <= seconds <= POSSIBLE[1]


def _remedy(median: float, of_times: bool, can_count: bool = True) -> str:
    """Name only the options that would make a heartbeat of this median."""
    ways = [f"set unit to {each}" for each in ("s", "ms") if is_possible(median / PER_SECOND[each])]
    if could_be_rate(median) and not of_times:
        ways += ["set unit to bpm if each row is one beat (an averaged rate cannot give intervals)"]
    if median > 10 and can_count:
        ways += ["set rate to the sampling rate in Hz if they count samples or a clock's ticks"]
    remedy = "; or ".join(ways) or "give the intervals in s or in ms"
    return remedy[0].upper() + remedy[1:]
