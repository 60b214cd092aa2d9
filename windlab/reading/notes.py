"""What the lines above and below a table say: units, heights, the position, what a code means."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from windlab.reading.formats.words import pattern, plain, says, without
from windlab.reading.heights import HIGHEST, height_in, in_metres, kind_of_height
from windlab.reading.tables.cells import kind_of
from windlab.reading.tables.table import Table
from windlab.reading.units import odd_unit_in, speed_unit_in

_MOST_LINES = 3000
_CHANNEL = re.compile(r"(?<![a-z])ch(?:annel)?[ #:_=]*0*(\d+)")
_NUMBER = re.compile(r"(?<![^\W_])(-?\d+(?:[.,]\d+)?)")


@dataclass(frozen=True)
class Remark:
    """What the notes say of one column."""

    text: str = ""
    unit: str = ""
    height: float | None = None


def _pairs(line: str) -> Iterator[tuple[str, float]]:
    """Each number with the words before it, and its unit or the rest of the line."""
    parts = _NUMBER.split(re.sub(r"\([^)]*\)", lambda aside: re.sub(r"\d", "", aside[0]), line))
    for index in range(1, len(parts), 2):
        rest = parts[index + 1]
        if index + 2 < len(parts):  # most of it belongs to the next number
            rest = "".join(word for word in rest.split()[:1] if says(word, "length.ft", "length.m"))
        yield f"{parts[index - 1][-60:]} {rest[:30]}".strip(), float(parts[index].replace(",", "."))


class Notes:
    def __init__(self, table: Table) -> None:
        rows = [row for row in (*table.preamble, *table.trailer) if any(row)][:_MOST_LINES]
        lines = [" ".join(filter(None, row)) for row in rows]
        # A row of titles over a row of values is a list of keys and values too.
        for keys, values in pairwise(rows):
            titles = len(keys) == len(values) > 2 and all(kind_of(key) == "text" for key in keys)
            if titles and any(kind_of(value) == "number" for value in values):
                lines += [f"{key}: {value}" for key, value in zip(keys, values, strict=True)]
        self.lines = [plain(line[:400]) for line in lines]
        self._legends = tuple(f"{plain(name)}{sign}" for name in table.names for sign in " :=")

    def about(self, name: str, index: int) -> Remark:
        """From a channel's block of settings, a list of numbered fields, or a legend."""
        folded = plain(name)
        channel = _CHANNEL.match(folded)
        for title, remark in self._blocks:
            if (channel and title == channel[1]) or (len(title) > 1 and folded.startswith(title)):
                return remark
        numbered = re.fullmatch(r"field \d+", folded)
        legend = rf"{re.escape(folded)}(?![\w/.])[ :=-]+(.*)"
        if numbered:
            field = (
                rf"(?:data )?(?:{pattern('field').pattern}) ?(?:\d+[, ]+)*{index + 1}(?:[, ]+\d+)*"
            )
            legend = rf"{field}(?: ?[:=-]|\.(?:\w*name|units?)\b) ?(.*)"
        texts = [found[1] for found in map(re.compile(legend).match, self.lines) if found]
        text = " ".join(texts if numbered else texts[-1:])
        return Remark(text, text, height_in(text))

    @cached_property
    def _blocks(self) -> list[tuple[str, Remark]]:
        """Those that start with `[title]` or `Channel 3`. A channel's title is its number."""
        blocks: list[tuple[str, list[str]]] = []
        for line in self.lines:
            channel = _CHANNEL.fullmatch(line.strip("[] "))
            if channel or re.fullmatch(r"\[.*\]", line):
                blocks.append((channel[1] if channel else line[1:-1], []))
            elif blocks:
                blocks[-1][1].append(line)
        return [(title, self._remark(lines[:30])) for title, lines in blocks]

    def _remark(self, lines: list[str]) -> Remark:
        described = (line for line in lines if says(line[:14], "description"))
        text = without(" ".join(described), "description")
        units = (re.sub(r"^\w+[ :=]+", "", line) for line in lines if says(line[:9], "unit_word"))
        unit = next(units, "")
        heights = [pair for line in lines for pair in _pairs(line) if says(pair[0], "height")]
        return Remark(text, unit, self._length(*heights[0]) or None if heights else None)

    def _length(self, words: str, value: float) -> float:
        in_feet = self.imperial and not says(words, "length.m")
        return in_metres(value, "ft" if in_feet else words)

    @cached_property
    def imperial(self) -> bool:
        return any(says(line, "unit_word") and says(line, "imperial") for line in self.lines)

    @cached_property
    def units(self) -> list[str]:
        """The units of speed that are stated. Lines about the wind outrank the others."""
        lines = [line for line in self.lines if not says(line, "not_wind", "gust")]
        stated = [(line, unit) for line in lines if (unit := speed_unit_in(line))]
        for concepts in (("speed", "wind"), ("unit_word", "about_units")):
            if units := {unit for line, unit in stated if says(line, *concepts)}:
                return sorted(units)
        alone = {unit for line, unit in stated if len(line) < 30 and unit != "m/s"}
        return sorted(alone or {unit for line, unit in stated if "m/s" in line})

    @cached_property
    def odd_unit(self) -> str | None:
        """A line that gives the wind's unit in words that are not understood."""
        for line in self.lines:
            value = re.split(r"[:=]| in |units? ", line)[-1]
            about_wind = says(line, "speed", "wind") and not says(line, "direction", "not_wind")
            if says(line, "unit_word") and says(line, "imperial"):
                return line
            if about_wind and (
                says(line, "odd_unit")
                or (value != line and odd_unit_in(value, says(line, "unit_word")))
            ):
                return line
            if re.match(r"units?[ :=]", line) and odd_unit_in(value):
                return line
        return None

    @cached_property
    def _heights(self) -> dict[str, list[float]]:
        found: dict[str, list[float]] = {"sensor": [], "plain": [], "ground": []}
        for line in (line for line in self.lines if not line.startswith(self._legends)):
            kinds = [
                (kind, self._length(*p)) for p in _pairs(line) if (kind := kind_of_height(p[0]))
            ]
            about_wind = says(line, "speed", "wind", "sensor_at")
            about_wind &= not says(line, "not_wind", "direction", "temperature", "pressure")
            if about_wind and not kinds and re.search(r"\d ?(m|ft|feet|met)", line):
                kinds = [("sensor", height_in(line) or 0)]
            for kind, value in kinds:
                found[kind].append(value)
        return found

    @cached_property
    def heights(self) -> list[float]:
        """The heights that the wind is said to be measured at."""
        channels = [
            r.height
            for _, r in self._blocks
            if r.height and (says(r.text, "speed") or speed_unit_in(r.unit))
        ]
        stated = channels or self._heights["sensor"]
        # Beside a position, a bare "height" is the ground's, unless that is given too.
        located = self.position or any(says(line, "located") and "." in line for line in self.lines)
        if not stated and (self._heights["ground"] or not located):
            stated = [height for height in self._heights["plain"] if height <= 300]
        return sorted({height for height in stated if 0 < height <= HIGHEST})

    @property
    def height_is_bare(self) -> bool:
        """Whether the notes give a height without saying that it is the sensor's."""
        return bool(self.heights) and not (self._blocks or self._heights["sensor"])

    @property
    def elevation(self) -> float | None:
        return next((value for value in self._heights["ground"] if -500 < value < 9000), None)

    @cached_property
    def markers(self) -> list[float]:
        """The numbers that are said to stand for a missing value."""
        lines = (line for line in self.lines if says(line, "missing"))
        stated = (pair for line in lines for pair in _pairs(line))
        return [value for key, value in stated if not 0 <= value < 50 and "%" not in key]

    @cached_property
    def position(self) -> dict[str, float]:
        text, position = " ; ".join(self.lines), {}
        for key, limit in (("latitude", 90), ("longitude", 360)):
            name, number = pattern(f"whole_name.{key}").pattern, r"(-?\d*[.,]\d+|-?\d+)"
            aside = r"(?: ?[(\[][^)\]]*[)\]])?"
            found = re.search(
                rf"(?:{name}){aside}[ :=]+([nsew] )?{number}(?:°? ?([nsew])\b)?", text
            )
            if found and abs(value := float(found[2].replace(",", "."))) <= limit:
                side = (found[1] or found[3] or "").strip()
                position[key] = -abs(value) if side in ("s", "w") else value
        return position
