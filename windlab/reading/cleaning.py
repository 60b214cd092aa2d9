"""From cells to speeds, with a reason for each reading that is left out."""

import re
from collections.abc import Sequence

import numpy as np

from windlab.arrays import Array
from windlab.reading.formats.words import words
from windlab.reading.tables.cells import MARKED, TEXT, Cells, number_in, to_numbers
from windlab.reading.tables.text import fold

#: No mean wind near the ground has been measured above this, m/s.
FASTEST = 80.0
#: Index 0 is a valid reading.
REASONS = ("", "missing", "negative", "impossible", "unreadable", "marked as doubtful")
VALID, MISSING, NEGATIVE, IMPOSSIBLE, UNREADABLE, DOUBTFUL = range(6)
_MARKERS = (
    888.8, 999, 999.9, 999.99, 6999, 7999, 8888, 9998, 9999, 9999.9, 32767, 65535, 99999, 999999,
)  # fmt: skip
# In m/s these are impossible anyway; in other units they can be a real storm.
_DOUBTFUL_MARKERS = (99, 99.9, 99.99)


def _speed_in(text: str) -> float | None:
    """A reading such as `<0.5` is below the instrument's start, and so a calm."""
    calm = fold(text) in words("calm") or re.fullmatch(r"<=? ?[01]([.,]\d+)?", text)
    return 0 if calm else number_in(text)


def clean_speeds(
    cells: Cells, factor: Array | float, markers: Sequence[float] = ()
) -> tuple[Array, Array]:
    """Speeds in m/s, NaN where left out; and an index into REASONS for each."""
    values, faults = to_numbers(cells, _speed_in)
    return _judge(values * factor, _is_marker(values, factor, markers), faults)


def clean_components(
    u: Cells, v: Cells, factor: Array | float, markers: Sequence[float]
) -> tuple[Array, Array, Array]:
    """As `clean_speeds`, and the directions that the wind blows from."""
    (east, bad_east), (north, bad_north) = to_numbers(u), to_numbers(v)
    missing = _is_marker(east, factor, markers) | _is_marker(north, factor, markers)
    speeds, reasons = _judge(
        np.hypot(east, north) * factor, missing, np.maximum(bad_east, bad_north)
    )
    return speeds, reasons, np.degrees(np.arctan2(-east, -north)) % 360


def _is_marker(values: Array, factor: Array | float, declared: Sequence[float]) -> Array:
    markers = ~np.isfinite(values) | np.isin(values, declared)
    large = np.flatnonzero(np.abs(values) >= 99)
    markers[large] |= np.isin(np.abs(values[large]), _MARKERS) | (values[large] < 0)
    for marker in _DOUBTFUL_MARKERS:
        suspects = large[values[large] == marker]
        if suspects.size:
            # A real 99 has neighbours: more readings lie a little below it than on it.
            neighbours = np.count_nonzero((values >= 80) & (values < 99))
            if neighbours < suspects.size or marker * np.min(factor) > FASTEST:
                markers[suspects] = True
    return markers


def _judge(speeds: Array, markers: Array, faults: Array) -> tuple[Array, Array]:
    reasons = np.zeros(speeds.size, dtype=np.int8)
    reasons[speeds < 0] = NEGATIVE
    reasons[speeds > FASTEST] = IMPOSSIBLE
    reasons[markers] = MISSING
    reasons[faults == TEXT] = UNREADABLE
    reasons[faults == MARKED] = DOUBTFUL
    return np.where(reasons == VALID, np.abs(speeds), np.nan), reasons


def tally(reasons: Array) -> dict[str, int]:
    counts = np.bincount(reasons, minlength=len(REASONS)).tolist()
    return {reason: count for reason, count in zip(REASONS[1:], counts[1:], strict=True) if count}
