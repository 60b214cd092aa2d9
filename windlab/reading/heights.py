"""Heights as names and notes state them."""

import re

from windlab.reading.formats.words import pattern, plain, says, without, words
from windlab.reading.units import without_speed_units

FOOT = 0.3048
HIGHEST = 2000
_NUMBER = r"(?<![\d.,])(\d+(?:[.,]\d+)?)"
# A boom's side or a statistic may be glued on, as in Spd80mN. "10 mn" is ten minutes.
_METRES = (
    r"m(?![^\W\d_])|(?<=\d)m(?!in|ax|ean|oy|ed|b|m|n\b(?<=[ _]10mn)|n\b(?<=[ _]\dmn)|[a-z]{7})"
)
_BARE = re.compile(r"(@|^[uv]|^si|§)[\s_.-]*(\d+(?:\.\d+)?)(?![\d:])[\s_-]?([^\W\d_]*)")


def _without_others(text: str) -> str:
    folded = without_speed_units(plain(text))
    return re.sub(rf"\d+[ _-]?(?:{pattern('time_span').pattern})", " ", folded)


def height_in(text: str) -> float | None:
    """The height in m that a name such as `Spd80mN`, `WS-50`, `u100` or `speed 30 ft` states."""
    folded = _without_others(text)
    metres, feet = ("|".join(w for w in words(f"length.{u}") if w != "m") for u in ("m", "ft"))
    units = rf"(?:(?P<feet>{feet}|')|(?P<cm>cm)|(?:{metres})|{_METRES})"
    if stated := re.search(rf"{_NUMBER}[ _-]?{units}", folded):
        factor = FOOT if stated["feet"] else 0.01 if stated["cm"] else 1
        height = float(stated[1].replace(",", ".")) * factor
    elif (bare := _bare(folded)) and _is_aside(bare[3]):
        # Small numbers count sensors.
        height = float(bare[2]) if float(bare[2]) >= 10 or bare[1] == "@" else 0
    else:
        return None
    return round(height, 6) if 0 < height <= HIGHEST else None


def odd_height_in(text: str) -> str | None:
    """What looks like a height in a text that states none in a known way, such as `30 yd`."""
    folded = _without_others(text)
    found = re.search(rf"\d+[ _]?(?:{pattern('odd_height').pattern})", folded)
    return found[0] if found else None


def _bare(folded: str) -> re.Match[str] | None:
    marked = pattern("before_height").sub("§", without(folded, "mean"))
    return _BARE.search(marked)


def _is_aside(word: str) -> bool:
    return len(word) < 2 or says(word, "filler", "gust", "other_statistic", "second_best")


def kind_of_height(folded: str) -> str | None:
    """`sensor`, `ground` for the elevation, or `plain` where the words could mean either."""
    if says(folded, "height") and says(folded, "speed"):
        return "sensor"
    if says(folded, "other_height", "temperature", "pressure", "direction"):
        return None
    if says(folded, "elevation"):
        return "ground"
    if not says(folded, "height"):
        return None
    return "sensor" if says(folded, "of_sensor", "wind") else "plain"


def in_metres(value: float, folded: str) -> float:
    """`folded` is the text around a length, which may name its unit."""
    return round(value * FOOT, 6) if says(folded, "length.ft") or folded.endswith("'") else value
