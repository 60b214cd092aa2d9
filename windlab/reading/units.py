"""Units of speed as files spell them, and text that looks like one but is not understood."""

import re
from functools import cache, lru_cache

from windlab.errors import unknown
from windlab.reading.formats.words import pattern, plain, says, without, words
from windlab.rounding import KMH, KNOT, MPH

SPEED_UNITS = {
    "m/s": 1.0, "knots": KNOT, "mph": MPH, "km/h": KMH, "ft/s": 0.3048, "cm/s": 0.01,
    "0.1 m/s": 0.1, "0.1 knots": KNOT / 10, "0.1 km/h": KMH / 10, "0.1 mph": MPH / 10,
}  # fmt: skip
_RATIOS = {
    "knots": ("nmi", "h"), "km/h": ("km", "h"), "mph": ("mi", "h"), "ft/s": ("ft", "s"),
    "cm/s": ("cm", "s"), "0.1 m/s": ("dm", "s"), "m/s": ("m", "s"),
}  # fmt: skip
_LETTER = r"[^\W\d_]"
_SCALED = re.compile(
    r"(?<![\d.])(?:0[.,]0*\d+|1/10+|10+ ?ths)|(?:\*|×|(?<![a-z])x) ?10+|10+ ?[*×x]|/ ?10+"
)
_RATIO = re.compile(
    rf"(?<!{_LETTER}){_LETTER}{{1,12}}(?: ?/ ?|[ _-]per[ _-]){_LETTER}+|[ .]{_LETTER}+\W{{0,2}}-1\b"
)


@cache
def _patterns() -> dict[str, re.Pattern[str]]:
    per = rf"(?:\s*/\s*|[ _-]?(?:{'|'.join(words('per'))})[ _-]?|_)"
    patterns = {}
    for unit, (length, time) in _RATIOS.items():
        over, under = ("|".join(words(key)) for key in (f"length.{length}", f"duration.{time}"))
        # After a digit, "mS" and "m_S" are a height and a boom that points south.
        ratio = rf"(?!(?<=\d)m_?s)(?:{over})(?:[ .*_]?(?:{under})\W{{0,3}}-1|{per}(?:{under}))"
        spellings = [rf"(?<!{_LETTER}){ratio}(?!{_LETTER})"]
        if words(f"speed_unit.{unit}"):
            spellings.append(rf"(?!(?<=\d)ms)(?:{pattern(f'speed_unit.{unit}').pattern})")
        patterns[unit] = re.compile("|".join(spellings))
    return patterns


@lru_cache(maxsize=4096)
def speed_unit_in(text: str) -> str | None:
    """None also for a known unit that is scaled in a way that is not understood."""
    folded = plain(text)
    for unit, spellings in _patterns().items():
        if found := spellings.search(folded):
            near = (
                folded[max(found.start() - 16, 0) : found.start()] + " " + folded[found.end() :][:9]
            )
            factor = _SCALED.search(re.sub(r"[\d.,]+ ?m\b", " ", near))
            digits = (
                "1" if says(near, "tenths") else re.sub(r"[^\d]", "", factor[0]) if factor else ""
            )
            if digits in ("001", "100", "1100") and unit == "m/s":
                return "cm/s"
            scaled = f"0.1 {unit}" if digits in ("1", "01", "10", "110") else None
            return unit if not digits else scaled if scaled in SPEED_UNITS else None
    return None


def without_speed_units(folded: str) -> str:
    for spellings in _patterns().values():
        folded = spellings.sub(" ", folded)
    return folded


def given_speed_unit(key: str, text: str) -> str:
    unit = speed_unit_in(text)
    if unit is None or re.search(
        _LETTER, without(without_speed_units(plain(text)), "tenths", "filler")
    ):
        raise unknown(key, text, SPEED_UNITS)
    return unit


def odd_unit_in(text: str, whole: bool = False) -> str | None:
    """What looks like a unit in a text with no known one. `whole` is for a unit's own cell."""
    folded = plain(text)
    if without_speed_units(folded) != folded or says(folded, "odd_unit", "tenths"):
        return text
    rest = without(folded, "speed", "wind", "mean", "second_best")
    if _RATIO.search(rest) or _SCALED.search(re.sub(r"[\d.,]+ ?m\b", " ", rest)):
        return text
    for part in [text] if whole else re.findall(r"[(\[{]([^)\]}]*)", text):
        known = without(plain(part), "speed", "wind", "mean", "second_best", "filler", "height")
        left = re.findall(rf"{_LETTER}+", re.sub(rf"{_LETTER}*\d+ ?{_LETTER}*", " ", known))
        if left and len(re.split(r"[\s_]+", part.strip())) <= 2:
            return part
    return None
