"""Units as files spell them, and conversions to m/s, °C and hPa."""

import re
from functools import cache

import numpy as np

from windlab.arrays import Array
from windlab.errors import unknown
from windlab.reading.formats.words import kinds, words
from windlab.reading.tables.text import fold
from windlab.rounding import KMH, KNOT, MPH

SPEED_UNITS = {
    "m/s": 1.0, "knots": KNOT, "mph": MPH, "km/h": KMH, "ft/s": 0.3048, "cm/s": 0.01,
    "0.1 m/s": 0.1, "0.1 knots": KNOT / 10, "0.1 km/h": KMH / 10, "0.1 mph": MPH / 10,
}  # fmt: skip

_RATIOS = {
    "km/h": ("km", "h"), "mph": ("mi", "h"), "ft/s": ("ft", "s"), "cm/s": ("cm", "s"),
    "m/s": ("m", "s"),
}  # fmt: skip


@cache
def _patterns() -> dict[str, re.Pattern[str]]:
    per = rf"(?:\s*/\s*|[ _](?:{'|'.join(words('per'))})[ _]|_)"
    patterns = {}
    for unit in ("km/h", "mph", "knots", "ft/s", "cm/s", "m/s"):
        spellings = [*words(f"speed_unit.{unit}")] if unit in kinds("speed_unit") else []
        if ratio := _RATIOS.get(unit):
            length, time = (
                "|".join(words(c)) for c in (f"length.{ratio[0]}", f"duration.{ratio[1]}")
            )
            spellings += [
                f"(?:{length}){per}(?:{time})",
                rf"(?:{length})[ .]?(?:{time})\W{{0,2}}-1",
            ]
        # After a digit, "mS" and "m_S" are a height and a boom that points south.
        patterns[unit] = re.compile(
            r"(0[.,]1\s*|1/10\s*|tenths? (?:of )?(?:an? )?)?(?<![^\W\d_])(?!(?<=\d)m_?s)"
            rf"(?:{'|'.join(reversed(spellings))})(?![^\W\d_])"
        )
    return patterns


def speed_unit_in(text: str) -> str | None:
    folded = fold(text)
    for unit, pattern in _patterns().items():
        if found := pattern.search(folded):
            return f"0.1 {unit}" if found[1] and f"0.1 {unit}" in SPEED_UNITS else unit
    return None


def without_speed_units(folded: str) -> str:
    for pattern in _patterns().values():
        folded = pattern.sub(" ", folded)
    return folded


def given_speed_unit(text: str) -> str:
    unit = speed_unit_in(text)
    if unit is None or without_speed_units(fold(text)).strip():
        raise unknown("site.unit", text, SPEED_UNITS)
    return unit


def to_celsius(values: Array, label: str) -> Array | None:
    """Temperatures in °C, with impossible ones as NaN; None if the scale cannot be told."""
    folded = fold(label)
    if re.search(r"\b0[.,]1 ?(°|deg|gra|c\b)", folded):
        values = np.where(np.abs(values) < 900, values / 10, np.nan)
    known = values[(values > -90) & (values < 340) & (values != 99) & (values != 99.9)]
    if not known.any():
        return None
    if np.median(known) > 200:
        values = values - 273.15
    elif re.search(r"fahrenheit|(°|deg|[(\[_ ]) ?f\b|tmpf", folded):
        values = (values - 32) / 1.8
    elif np.quantile(known, 0.99) > 52:
        return None
    return np.where((values > -90) & (values < 60), values, np.nan)


def to_hectopascal(values: Array, label: str) -> Array | None:
    """Pressures in hPa. Air pressure varies so little that its size gives the unit away."""
    # A number near 1 is in atm only if the label says so. Else it is in bar, or is "1,013" hPa.
    unit = 1013.25 if re.search(r"(?<![a-z])atm(ospheres)?(?![a-z])", fold(label)) else 1000
    values = np.where((values > 0.5) & (values < 1.1), values * unit, values)
    known = values[(values > 0) & ~np.isin(values, (999.9, 9999, 9999.9, 99999, 999999))]
    if not known.size:
        return None
    # hPa, Pa, 0.1 hPa, kPa, inHg
    for factor in (1, 0.01, 0.1, 10, 33.8639):
        if 550 < np.median(known) * factor < 1080:
            scaled = np.where(np.isin(values, (9999, 99999)), np.nan, values * factor)
            return np.where((scaled > 500) & (scaled < 1100), scaled, np.nan)
    return None
