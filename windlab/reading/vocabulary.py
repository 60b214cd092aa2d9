"""What a column's name says about it, in the common languages. Names are folded first."""

import re

from windlab.reading.formats.words import kinds, pattern, says, words
from windlab.reading.tables.text import fold
from windlab.reading.units import speed_unit_in, without_speed_units

# "Min" is a minimum, unless it is the "10 min" of an average. "Sd" may be glued to a name.
_MINIMUM_OR_SPREAD = re.compile(
    r"(?<![\d\s_-])min(?![a-z])|(?<!\d[\s_-])(?<![\da-z])min(?![a-z])|\d{2}m[\s_]?min|^min(?!ut)"
    r"|(?:speed|spd|ws)[\s_]?\d*[\s_]min(?![a-z])|(?:speed|spd|\dm[nsew]?)(?:sd|dev|ti)$"
)
_BARE_COMPONENT = re.compile(r"([uv])(?:[\s_]?(?:\d+\s?m?|wind|wnd|grd))*[\s_]*(?:[(\[]|m/?s|$)")


def role_of(name: str) -> str | None:
    """`speed`, `perhaps speed`, `direction`, `temperature`, `pressure`, `station`, a part of the
    time, `stamp`, or `other statistic` for a gust, an extreme or a standard deviation."""
    folded = fold(name)
    bare = re.sub(r"\s*[(\[].*|\s+(?:utc|lst|local)$", "", folded)
    for part in kinds("time_part"):
        if bare in words(f"time_part.{part}"):
            return part
    if pattern("station").fullmatch(
        re.sub(rf"[ _]?(?:{'|'.join(words('identifier'))})$", "", bare)
    ):
        return "station"
    role = _quantity(folded)
    if role and says(folded, "not_a_reading"):
        return None
    if (role or speed_unit_in(name)) and is_other_statistic(folded):
        return "other statistic"
    if role is None and says(folded, "stamp"):
        return "stamp"
    return role


def _quantity(folded: str) -> str | None:
    if says(folded, "temperature"):
        return None if says(folded, "not_air") else "temperature"
    if says(folded, "pressure"):
        return None if says(folded, "not_station_pressure") else "pressure"
    # A last letter W is a boom's side, where a first one is the vertical wind.
    if says(re.sub(r"(?<=.)[ _]w(?![a-z])", " ", folded), "not_wind"):
        return None
    if says(folded, "direction") or re.match(r"dd(?![a-z/.-])", folded):
        return "direction"
    if says(folded, "speed"):
        return "speed"
    in_speed_unit = speed_unit_in(folded) and not says(folded, "stamp")
    return "perhaps speed" if says(folded, "wind") or in_speed_unit else None


def names_a_speed(name: str) -> bool:
    """Whether this could head a speed column; a bare unit belongs to the row below the header."""
    return role_of(name) in ("speed", "perhaps speed") and bool(words_of(name) - {"0", "1"})


def is_other_statistic(text: str) -> bool:
    return bool(_MINIMUM_OR_SPREAD.search(fold(text))) or says(fold(text), "other_statistic")


def component_of(name: str) -> str | None:
    """`u` or `v`, if the name could be that of a wind component."""
    folded = fold(name)
    if bare := _BARE_COMPONENT.match(folded):
        return bare[1]
    return "u" if says(folded, "eastward") else "v" if says(folded, "northward") else None


def height_in(name: str) -> float | None:
    """The height in m that a name such as `Spd80mN`, `WS_50` or `u100` states."""
    folded = without_speed_units(fold(name))
    stated = re.search(
        r"(\d+(?:[.,]\d+)?)[ _]?(met(?:er|re)s?|feet|ft|m(?!in|ax|ean|b|m|[a-z]{7}))", folded
    )
    if stated:
        height = float(stated[1].replace(",", ".")) * (0.3048 if stated[2][0] == "f" else 1)
    elif bare := re.search(
        r"(?:^[uv]|^si|ws|wd|speed|spd|dir|direction|@)[ _]?(\d+)(?![ _]?(?:min|h|\d))", folded
    ):
        # Small numbers count sensors.
        height = float(bare[1]) if int(bare[1]) >= 10 else 0
    else:
        return None
    return height if 0 < height <= 2000 else None


def words_of(name: str) -> set[str]:
    """The words that tell one speed column from another."""
    return set(
        re.findall(r"[^\W\d_]+|\d+", pattern("mean").sub(" ", without_speed_units(fold(name))))
    )
