"""What a column's name says about it. The words themselves are in formats/vocabulary."""

import re
from functools import lru_cache

from windlab.reading.formats.words import kinds, pattern, plain, says, without
from windlab.reading.heights import kind_of_height
from windlab.reading.units import speed_unit_in, without_speed_units

SPEEDS = ("speed", "perhaps speed")
TIME_PARTS = ("year", "month", "day", "day_of_year", "hour", "minute", "second")
# "Min" is a minimum, unless it is the "10 min" of an average. "Sd" may be glued to a name.
_MINIMUM_OR_SPREAD = re.compile(
    r"(?<![\d\s_/-])min(?![a-z])|(?<!\d[\s_-])(?<![\da-z/])min(?![a-z])|\d{2}m[\s_]?min|^min(?!ut)"
    r"|(?:speed|spd|ws)[\s_]?\d*[\s_]min(?![a-z])(?!.*(?:avg|aver|mean))"
    r"|(?:speed|spd|\dm[nsew]?)(?:sd|dev|ti)$|^ch\d+sd"
)
_BARE_COMPONENT = re.compile(
    r"(?:(?:mean|avg)[\s_]?)?([uv])(?:[\s_.-]?(?:\d+\s?m?|wind|wnd|grd|avg|mean))*[\s_]*(?:[(\[]|m/?s|$)"
)


@lru_cache(maxsize=4096)
def role_of(name: str, more: str = "") -> str | None:
    """What a column holds, by its name and whatever `more` the header says of it.

    The roles are the keys below `whole_name` and `time_part` in the vocabulary, and: speed,
    perhaps speed, gust, other statistic, direction, temperature, pressure, sea-level pressure,
    quality, height, elevation and stamp.
    """
    folded = plain(f"{name} {more}".strip())
    bare = without(re.sub(r"\s*[(\[].*", "", plain(name)), "time_zone").strip(" #._")
    for part in TIME_PARTS:
        if pattern(f"time_part.{part}").fullmatch(bare):
            return part
    # In a nested name the last part counts, and `x.value` is `x` itself.
    last = bare.removesuffix(".value").rpartition(".")[2]
    for whole in kinds("whole_name"):
        if pattern(f"whole_name.{whole}").fullmatch(
            without(last, "identifier").strip(" _") or last
        ):
            return whole
    if says(folded, "quality"):
        return "quality"
    if says(last, "unit_word") and not speed_unit_in(folded):
        return "unit"
    role = _quantity(folded)
    if role and says(folded, "not_a_reading"):
        return None
    if role in (*SPEEDS, None) and says(folded, "gust") and (role or says(folded, "gust_alone")):
        return "gust"
    if role and (says(folded, "gust", "other_statistic") or _MINIMUM_OR_SPREAD.search(folded)):
        return "other statistic"
    if role is None and says(folded, "stamp"):
        return "stamp"
    if role is None or (
        role in SPEEDS
        and says(last, "height")
        and not re.search(r"\d", folded)
        and not speed_unit_in(folded)
        and not says(folded, "hub")
    ):
        return {"sensor": "height", "plain": "height", "ground": "elevation"}.get(
            kind_of_height(folded) or ""
        )
    return role


def _quantity(folded: str) -> str | None:
    if says(folded, "temperature"):
        return None if says(folded, "not_air") else "temperature"
    if says(folded, "pressure"):
        sea_level = "sea-level pressure" if says(folded, "sea_level") else "pressure"
        return None if says(folded, "not_air_pressure") else sea_level
    if says(folded, "not_wind"):
        return None
    in_speed_unit = speed_unit_in(folded) and not says(folded, "stamp")
    if says(folded, "direction") or re.match(r"dd(?![a-z/.-])", folded):
        return "direction"
    if says(folded, "degrees") and not in_speed_unit:
        return "direction" if says(folded, "wind", "speed", "direction_in_degrees") else None
    if says(folded, "speed"):
        return "speed"
    return "perhaps speed" if says(folded, "wind") or in_speed_unit else None


def names_a_speed(name: str) -> bool:
    """Whether this could head a speed column; a bare unit belongs to the row below the header."""
    return role_of(name) in SPEEDS and bool(words_of(name) - {"0", "1"})


def component_of(name: str, more: str = "") -> str | None:
    """`u` or `v`, if the name could be that of a wind component."""
    if bare := _BARE_COMPONENT.match(plain(name)):
        return None if "%" in name + more else bare[1]
    folded = plain(f"{name} {more}")
    if says(folded, "not_wind", "gust", "other_statistic"):
        return None
    return "u" if says(folded, "eastward") else "v" if says(folded, "northward") else None


def words_of(name: str) -> set[str]:
    """The words that tell one speed column from another."""
    folded = without(without_speed_units(plain(name)), "mean")
    return set(re.findall(r"[^\W\d_]+|\d+", folded))
