"""From a Table to its channels: everything of use in one file, as arrays."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from windlab.errors import WindlabError, describe, listing
from windlab.reading import air, shapes
from windlab.reading.channels import Channel, Extract
from windlab.reading.columns import Column, describe_columns, find_column, match_format, meaning_in
from windlab.reading.directions import read_directions
from windlab.reading.formats.format import Format
from windlab.reading.formats.words import says
from windlab.reading.frequencies import frequency_extract
from windlab.reading.heights import in_metres
from windlab.reading.notes import Notes
from windlab.reading.speeds import Surroundings, read_components, read_speeds
from windlab.reading.stations import station_cells
from windlab.reading.tables.cells import Cells, as_text, distinct, to_numbers
from windlab.reading.tables.table import Selection, Table
from windlab.reading.tables.text import fold
from windlab.reading.time_columns import time_columns
from windlab.reading.vocabulary import SPEEDS, component_of, names_a_speed, role_of, words_of
from windlab.sites.options import SiteOptions

_PRESSURES = ("pressure", "sea-level pressure")


def selection_for(options: SiteOptions, formats: Sequence[Format]) -> Selection:
    def is_wanted(name: str) -> bool:
        if options.speed and fold(name) == fold(options.speed):
            return True
        coded = (role_of(meaning_in(f, name, -1) or "") in SPEEDS for f in formats if f.columns)
        return (
            names_a_speed(name)
            or bool(component_of(name))
            or (not name.startswith("field ") and any(coded))
        )

    return Selection(
        cache(is_wanted), options.sheet, options.encoding, options.latitude, options.longitude
    )


def understand(
    table: Table, options: SiteOptions, formats: Sequence[Format]
) -> tuple[Table, Surroundings, str | None]:
    """The table in its ordinary shape, what its columns hold, and the speed that the user named."""
    notes, named = Notes(table), options.speed

    def described(table: Table) -> tuple[Table, Format, list[Column]]:
        known = match_format(table, formats)
        try:
            table = known.adjust(table) if known.adjust else table
        except Exception as error:  # this may be a plugin's code
            raise WindlabError(
                f"it looks like {known.name}, but departs from that format "
                f"({describe(error)}). Download it again, or export it as plain CSV."
            ) from error
        return table, known, describe_columns(table, known, notes)

    table, known, columns = described(table)
    if (
        not known.columns
        and named not in table.names
        and (long := shapes.melted(table, columns, notes))
    ):
        table, known, columns = described(long)
    timing = list(time_columns(table, columns, options.time).values())
    if wide := shapes.pivoted(table, columns, timing, named):
        # The user's name for the column of values has done its work.
        named = None if named in table.names else named
        table, known, columns = described(wide)
    return table, Surroundings(columns, known, notes, options.unit), named


def _speed_columns(table: Table, around: Surroundings, named: Column | None) -> list[Column]:
    """Every column that may hold the mean speed; a `u` stands for its pair."""
    columns, found = around.columns, list[Column]()
    for role in ("speed", "u", "perhaps speed"):
        found = found or [
            c
            for c in columns
            if c.role == role and (table.kind(c.index) != "text" or role == "speed")
        ]
    if named or found:
        return [*filter(None, [named]), *(column for column in found if column != named)]
    timing = time_columns(table, columns, None).values()
    numeric = [c for c in columns if table.kind(c.index) == "number" and c not in timing]
    # Under a title about the wind, or beside a gust, a column may be named just "Avg" or "80 m".
    windy = "speed" in map(role_of, around.notes.lines[:30]) or "gust" in (c.role for c in columns)
    bare = [c for c in numeric if c.role is None and (c.height or says(c.label, "mean"))]
    if windy and (bare := [c for c in bare if not words_of(re.sub(r"\d+ ?(m|ft)\b", "", c.label))]):
        return [
            replace(column, role="speed", basis="the title or the gust beside it")
            for column in bare
        ]
    unnamed = [
        c
        for c in numeric
        if c.role == "value"
        or (c.role is None and (not table.has_header or len(columns) == 1 or c.name == "0"))
    ]
    if len(unnamed) == 1 and not any(c.role == "element" for c in columns):
        return [replace(unnamed[0], basis="being the only column of numbers")]
    near = {"gust": "a gust or a maximum", "lone component": "one component, with no twin"}
    hints = "".join(f" {c.name} is {near[c.role]}." for c in columns[:60] if c.role in near)
    raise WindlabError(
        f"no column is named like a mean wind speed.{hints[:200]} Its columns are "
        f"{listing(column.name for column in columns)}. Name one with site.speed."
    )


def extract(table: Table, options: SiteOptions, formats: Sequence[Format]) -> Extract:
    table, around, name = understand(table, options, formats)
    columns, notes = around.columns, around.notes

    def having(*roles: str, key: str = "", named: str | None = None) -> list[Column]:
        return (
            [find_column(columns, key, named)] if named else [c for c in columns if c.role in roles]
        )

    named = (
        find_column(columns, "site.speed", name) if name and not name.startswith("hypot(") else None
    )
    timing = time_columns(table, [c for c in columns if c != named], options.time)
    if not timing and (classes := frequency_extract(table, around, named)):
        return classes
    speeds = _speed_columns(table, around, named)
    _check_subject(speeds[0], named, notes)
    directions = having("direction", key="site.direction", named=options.direction)
    stations = having("station", key="site.station_column", named=options.station_column)
    places = [
        c
        for c in columns
        if c.role in ("place", "height", "latitude", "longitude")
        or (c.role is None and table.kind(c.index) == "text")
    ]
    places = places[:8] if timing and not options.station_column else []
    others = having("v", "gust", "unit", "quality", "temperature", "elevation", *_PRESSURES)
    indices = sorted(
        {c.index for c in (*speeds, *directions, *stations, *places, *timing.values(), *others)}
    )
    loaded, malformed = table.load(indices)
    cells = dict(zip(indices, _without_filler_rows(loaded, indices, timing), strict=True))
    time_cells = {part: cells[column.index] for part, column in timing.items()}

    heights = [
        in_metres(float(np.nanmedian(v)), c.label)
        for c in having("elevation")
        if np.isfinite(v := to_numbers(cells[c.index])[0]).any()
    ]
    elevation = next((height for height in heights if -500 < height < 9000), notes.elevation)
    channels = _wind_channels(speeds, directions, cells, around)
    imperial = any("mph" in c.units for c in speeds) or options.unit == "mph" or notes.imperial
    channels["temperature"] = [
        air.read_temperatures(c, cells[c.index], imperial) for c in having("temperature")
    ]
    channels["pressure"] = [
        air.read_pressures(c, cells[c.index], elevation) for c in having(*_PRESSURES)
    ]
    channels["quality"] = [_ratings(c, cells[c.index]) for c in having("quality")]
    return Extract(
        around.format,
        table.container,
        columns,
        len(cells[indices[0]]),
        channels,
        time_cells,
        " ".join(column.label for column in timing.values()),
        station_cells(stations, places, cells, time_cells, bool(options.station_column)),
        notes.position,
        elevation,
        malformed,
        table.warnings,
        notes.height_is_bare,
        name,
    )


def _check_subject(speed: Column, named: Column | None, notes: Notes) -> None:
    """A column with no name of its own holds whatever the title says."""
    subjects = {role_of(line): line for line in notes.lines[:30]}
    if named is None and speed.role in (None, "value") and "speed" not in subjects:
        for role in ("gust", "direction", "temperature", *_PRESSURES):
            if role in subjects:
                raise WindlabError(
                    f"its notes speak of {subjects[role][:80]!r}, and not of a mean wind speed. If "
                    f'it is one, set "site.speed={speed.name}".'
                )


def _wind_channels(
    speeds: list[Column], directions: list[Column], cells: Mapping[int, Cells], around: Surroundings
) -> dict[str, list[Channel]]:
    def read(column: Column) -> Channel:
        beside = around.unit_cells(column)
        return read_speeds(column, cells[column.index], around, beside and cells[beside.index])

    no_zero, stated = around.format.zero_is_no_direction, around.notes.heights
    found = {
        "speed": [],
        "gust": [read(column) for column in around.columns if column.role == "gust"],
        "direction": [
            read_directions(column, cells[column.index], no_zero) for column in directions
        ],
    }
    # A height in the notes is that of the file's wind only if no column has one of its own.
    shared = stated[0] if len(stated) == 1 else around.format.height
    shared = None if any(c.height or c.odd_height for c in speeds) else shared
    for column in speeds:
        twin = next(
            (c for c in around.columns if c.role == "v" and c.height == column.height), None
        )
        if shared and not column.height:
            column = replace(column, height=shared, own_height=False)
        if column.role == "u" and twin:
            speed, direction = read_components(
                column, twin, (cells[column.index], cells[twin.index]), around
            )
            found["direction"].append(direction)
        found["speed"].append(speed if column.role == "u" and twin else read(column))
    return found


def _ratings(column: Column, cells: Cells) -> Channel:
    """1 for a reading that a quality column singles out, and 0 for the others."""
    texts, which = distinct(as_text(cells))
    numbers, counts = (
        to_numbers(pa.array(texts, pa.large_string()))[0],
        np.bincount(which, minlength=len(texts)),
    )
    known = numbers[np.isfinite(numbers)]
    percent = known.size > 0 and 50 < known.max() <= 100 and known.min() >= 0
    # Codes differ between services, but the usual one is the good one. Many values are no codes.
    singled_out = numbers < 50 if percent else (counts < counts.max(initial=0)) & (len(texts) <= 12)
    return Channel(column, singled_out[which].astype(float), unit="%" if percent else "")


def _without_filler_rows(
    loaded: list[Cells], indices: list[int], timing: dict[str, Column]
) -> list[Cells]:
    """Drops empty rows, and rows with a word for a time: repeated headers, totals and means."""
    keep = pa.array(np.any([np.array(column.is_valid()) for column in loaded], axis=0))
    lead = timing.get("stamp") or timing.get("year")
    if lead and pa.types.is_large_string((text := loaded[indices.index(lead.index)]).type):
        # Looking at first letters is quick, and usually shows that there is nothing to do.
        last_in_order = pc.max(text).as_py() or ""
        if last_in_order[:1] > "9":
            worded = pc.match_substring_regex(text, r"^\PN*\pL{4}\PN*$").fill_null(False)
            keep = pc.and_not(keep, worded)
    return loaded if pc.all(keep).as_py() else [column.filter(keep) for column in loaded]
