"""What the name of a column, and the size of its values, say about it."""

import re

_INTERVALS = {"rr", "rri", "rrs", "nn", "nni", "ibi", "ibis", "ppi", "pp", "bbi", "interbeat"}
_INTERVAL_WORDS = {"interval", "intervals", "duration", "period", "beat", "heart", "heartbeat"}
_SUMMARIES = {"mean", "avg", "average", "hrv", "rmssd", "sdnn", "error", "quality", "count"}
_RATES = {"hr", "bpm", "rate", "heartrate", "pulse"}
_TIMES = {"t", "time", "times", "timestamp", "date", "datetime", "elapsed", "since", "clock"}
_COUNTS = {"n", "no", "number", "index", "beat", "id"}
_VOLTAGES = {"voltage", "volts", "mv", "uv", "µv", "μv", "microvolts", "millivolts"}
_SIGNALS = _VOLTAGES | {"amplitude", "breathing", "respiration", "rpm"}
_SENSORS = {"ecg", "ekg", "ppg", "pleth", "bvp", "cardiac", "adc", "resp", "eda", "emg", "eeg"}
_SENSORS |= {"signal", "sensor", "analog"}
_SAMPLES = {"sample", "samples", "peak", "peaks", "rpeak", "rpeaks"}
_UNITS = {
    **dict.fromkeys(["s", "sec", "secs", "second", "seconds"], "s"),
    **dict.fromkeys(["ms", "msec", "msecs", "millis", "millisecond", "milliseconds"], "ms"),
    **dict.fromkeys(["us", "µs", "μs", "usec", "micros", "microseconds"], "µs"),
    **dict.fromkeys(["ns", "nsec", "nanoseconds"], "ns"),
    "bpm": "bpm",
}
# Only for times: in "RR min", min is no unit.
_LONG_UNITS = {"min": "min", "minutes": "min", "h": "h", "hours": "h", "days": "days"}
PER_SECOND = {"s": 1, "ms": 1e3, "µs": 1e6, "ns": 1e9}
PER_SECOND |= {"min": 1 / 60, "h": 1 / 3600, "days": 1 / 86400}
# The median interval of any animal in a laboratory, in seconds.
POSSIBLE = (0.04, 10)


def evident_unit(median: float) -> str | None:
    """Return the only unit in which this median can be a heartbeat, if there is just one."""
    if POSSIBLE[0] <= median <= 3:
        return "s"
    return "ms" if 250 <= median <= 3000 else None


def names_intervals(name: str) -> bool:
    """Whether this is a name such as "RR", "R-R (ms)", "ibi_s" or "Interval"."""
    words = _words(name) - _UNITS.keys()
    if words & (_SUMMARIES | _SIGNALS) or names_rate(name):
        return False
    plain = words <= _INTERVAL_WORDS and bool(words - {"beat", "heart", "heartbeat"})
    return plain or bool(words & _INTERVALS)


def names_rate(name: str) -> bool:
    return bool(_words(name) & _RATES) and not _words(name) & {"sampling", "sample"}


def names_time(name: str) -> bool:
    return bool(_words(name) & _TIMES)


def names_signal(name: str) -> bool:
    """Whether this is a name such as "ECG [mV]" or "Breathing interval"."""
    return bool(_words(name) & _SIGNALS)


def names_voltage(name: str) -> bool:
    return bool(_words(name) & _VOLTAGES)


def names_sensor(name: str) -> bool:
    return bool(_words(name) & _SENSORS or re.fullmatch("[Aa][0-5]", name))  # an Arduino's pin


def names_samples(name: str) -> bool:
    """Whether this is a name such as "RR (samples)" or "ECG_R_Peaks", but not "Sample data"."""
    words = _words(name) - _INTERVALS - _INTERVAL_WORDS - _COUNTS - {"ecg", "r", "in"}
    return bool(words) and words <= _SAMPLES


def names_other(name: str) -> bool:
    """Whether the name is that of a rate, a time, a count, a summary or another signal."""
    return bool(_words(name) & (_RATES | _TIMES | _COUNTS | _SUMMARIES | _SIGNALS))


def unit_in(name: str) -> str | None:
    """Return the unit in a name such as "RR [ms]", "rr_s" or "RR (1/1024 s)"."""
    if re.search(r"1\s*/\s*1024", name):
        return "1/1024 s"
    units = {_UNITS[word] for word in _words(name) & _UNITS.keys()}
    return units.pop() if len(units) == 1 else None


def time_unit_in(name: str) -> str | None:
    """Return the unit in a name such as "time (min)" or "t_ns"."""
    return unit_in(name) or next((_LONG_UNITS[w] for w in _words(name) & _LONG_UNITS.keys()), None)


def _words(name: str) -> set[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", name[:200]).lower()
    spaced = re.sub(r"\b([rnp])[-_ –]\1(?![a-z])", r"\1\1", spaced).replace("inter-", "inter")
    # "µs" and "John's" stay whole words, so that neither is taken for seconds.
    return set(re.findall(r"[^\W\d_]+(?:['’]s)?", spaced.replace("interval", " interval")))
