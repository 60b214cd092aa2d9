"""Directions in degrees, tens of degrees, radians or words."""

import re
from collections.abc import Iterable
from functools import cache

import numpy as np

from windlab.reading.channels import Channel
from windlab.reading.columns import Column
from windlab.reading.formats.words import kinds, says, without, words
from windlab.reading.tables.cells import Cells, as_text, distinct, number_in, to_numbers
from windlab.reading.tables.text import fold

_CARDINALS = {"n": 0, "e": 90, "s": 180, "w": 270}


@cache
def _compass(language: str) -> dict[str, int]:
    return {w: a for key, a in _CARDINALS.items() for w in words(f"compass.{language}.{key}")}


def _bearing(text: str, language: str) -> float | None:
    """Of a point such as NNE, north-northeast or 北北東. The order of its parts does not matter."""
    parts = _compass(language)
    found = re.compile("|".join(sorted(parts, key=len, reverse=True)))
    rest = re.sub(r"[\W_]", "", without(fold(text), "compass_filler"))
    angles = [parts[part] for part in found.findall(rest)]
    if found.sub("", rest) or not 0 < len(angles) <= 3 or len(set(angles)) > 2:
        return None
    if max(angles) - min(angles) == 180:
        return None
    turned = [360 if angle == 0 and 270 in angles else angle for angle in angles]
    return round(sum(turned) / len(turned) / 22.5) * 22.5 % 360


def compass_points(texts: Iterable[str]) -> dict[str, float] | None:
    """By the language that explains most. None if two explain as much and differ, as O can."""
    spelt = [text for text in texts if 0 < len(text) < 60 and not re.search(r"\d", text)][:200]
    readings = [
        {text: angle for text in spelt if (angle := _bearing(text, language)) is not None}
        for language in (kinds("compass") if spelt else ())
    ]
    most = max(map(len, readings), default=0)
    best = [reading for reading in readings if len(reading) == most] or [{}]
    return best[0] if all(reading == best[0] for reading in best) else None


def read_directions(column: Column, cells: Cells, zero_is_none: bool) -> Channel:
    """Where the wind comes from, from 0 up to 360, and NaN for markers and variable wind."""
    values, faults = to_numbers(cells)
    name, objection, warnings = column.name, None, []
    if faults.any():
        points = compass_points(distinct(as_text(cells.filter(faults > 0)))[0])
        if points is None:
            objection = "its O may be east or west"
        known = dict.fromkeys(words("no_direction") + words("calm"), np.inf)
        values, faults = to_numbers(
            cells, lambda t: (points or {}).get(t, known.get(fold(t), number_in(t)))
        )
        zero_is_none = zero_is_none and not points
    seen = np.unique(values[:100_000][(np.abs(values[:100_000]) <= 360)])
    seen = seen[(seen >= -np.pi) & ~np.isin(seen, (88, 99, 99.9))]
    whole, top = bool((seen == seen.round()).all()), seen.max(initial=0)
    # Too few values could all lie near north by chance.
    small = seen.size >= 6 and top <= 36 and np.isfinite(values).sum() >= 20
    scale = (
        10 if says(column.label, "tens") else 180 / np.pi if says(column.label, "radians") else 1
    )
    if small and scale == 1:
        if says(column.label, "degrees") or (whole and top <= 16) or not (whole or top < 6.3):
            objection = f"its values reach only {top:g}, so they are hardly degrees"
        else:
            scale, unit = (10, "tens of degrees") if whole else (180 / np.pi, "radians")
            warnings.append(f"{name} reaches only {top:g}, so it is taken to be in {unit}.")
    with np.errstate(invalid="ignore"):
        if zero_is_none or (scale == 10 and 36 in seen):
            values[values == 0] = np.nan
        markers = (
            ~np.isfinite(values)
            | np.isin(np.abs(values), (990, 999, 9999))
            | (values < -180)
            | (values > 900)
        )
        markers |= np.isin(values, (88, 99)) & (scale != 1)
        degrees = values * scale
        # Turbines often log from -180 to 180, which a few negative markers do not imitate.
        signed = np.unique(degrees[(degrees < 0) & (degrees >= -180.1)]).size > 3
        valid = (degrees >= (-180.1 if signed else 0)) & (degrees <= 360.5)
        odd = int((~valid & ~markers & ~(degrees < 0)).sum() + (faults > 0).sum())
        turn = 180 if says(column.label, "towards") else 0
        degrees = (np.where(valid, np.minimum(degrees, 360), np.nan) + turn) % 360
    if odd > 0.25 * valid.sum():
        objection = objection or f"{odd:,} of its values are no directions in its unit"
    elif odd:
        warnings.append(
            f"{odd:,} values of {name} are doubtful or no directions, and are left out."
        )
    if turn:
        warnings.append(f"{name} says where the wind goes, and is turned to where it comes from.")
    return Channel(column, degrees, objection=objection, warnings=tuple(warnings))
