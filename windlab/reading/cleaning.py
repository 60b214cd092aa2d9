"""From cells to speeds and directions, with a reason for each reading that is left out."""

import re

import numpy as np

from windlab.arrays import Array
from windlab.reading.formats.words import words
from windlab.reading.tables.cells import Cells, to_numbers
from windlab.reading.tables.text import fold
from windlab.reading.units import SPEED_UNITS

#: No mean wind near the ground has been measured above this, m/s.
FASTEST = 80.0
#: Index 0 is a valid reading.
REASONS = ("", "missing", "negative", "impossible", "unreadable")
VALID, MISSING, NEGATIVE, IMPOSSIBLE, UNREADABLE = range(5)
_MARKERS = (999, 999.9, 999.99, 6999, 7999, 9998, 9999, 9999.9, 32767, 99999, 999999)
# In m/s these are impossible anyway; in other units they can be a real storm.
_DOUBTFUL_MARKERS = (99, 99.9, 99.99)


def clean_speeds(cells: Cells, unit: str) -> tuple[Array, Array]:
    """Speeds in m/s, NaN where left out; and an index into REASONS for each."""
    values, unreadable = to_numbers(cells, dict.fromkeys(words("calm"), 0.0))
    return _judge(values * SPEED_UNITS[unit], _is_marker(values, unit), unreadable)


def clean_components(u: Cells, v: Cells, unit: str) -> tuple[Array, Array, Array]:
    """As `clean_speeds`, and the directions that the wind blows from."""
    (east, bad_east), (north, bad_north) = to_numbers(u), to_numbers(v)
    markers = _is_marker(east, unit) | _is_marker(north, unit)
    speeds = np.hypot(east, north) * SPEED_UNITS[unit]
    return *_judge(speeds, markers, bad_east | bad_north), np.degrees(
        np.arctan2(-east, -north)
    ) % 360


def _is_marker(values: Array, unit: str) -> Array:
    markers = ~np.isfinite(values)
    large = np.flatnonzero(np.abs(values) >= 99)
    markers[large] |= np.isin(np.abs(values[large]), _MARKERS)
    for marker in _DOUBTFUL_MARKERS:
        suspects = large[np.abs(values[large]) == marker]
        if suspects.size:
            # A real 99 has neighbours: more readings lie a little below it than on it.
            neighbours = np.count_nonzero((values >= 80) & (values < 99))
            if neighbours < suspects.size or marker * SPEED_UNITS[unit] > FASTEST:
                markers[suspects] = True
    return markers


def _judge(speeds: Array, markers: Array, unreadable: Array) -> tuple[Array, Array]:
    reasons = np.zeros(speeds.size, dtype=np.int8)
    reasons[speeds < 0] = NEGATIVE
    reasons[speeds > FASTEST] = IMPOSSIBLE
    reasons[markers] = MISSING
    reasons[unreadable] = UNREADABLE
    return np.where(reasons == VALID, np.abs(speeds), np.nan), reasons


def clean_directions(cells: Cells, label: str, zero_is_none: bool) -> Array:
    """Degrees from 0 up to 360, NaN for markers and variable wind."""
    points = {word: 22.5 * index for index in range(16) for word in words(f"compass.{index}")}
    values, _ = to_numbers(cells, points)
    if re.search(r"10'?s (of )?deg|tens of deg", fold(label)):
        values = values * 10
    if zero_is_none:
        values[values == 0] = np.nan
    # Turbines often log from -180 to 180, which a few negative markers do not imitate.
    signed = np.unique(values[(values < 0) & (values >= -180)]).size > 10
    valid = (values >= (-180 if signed else 0)) & (values <= 360)
    return np.where(valid, values, np.nan) % 360
