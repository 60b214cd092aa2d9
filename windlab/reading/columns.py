"""Which column of a table holds what, in which unit and at which height."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from windlab.errors import WindlabError, listing, unknown
from windlab.reading import vocabulary
from windlab.reading.formats.format import PLAIN_TABLE, Format
from windlab.reading.formats.words import says
from windlab.reading.tables.table import Table
from windlab.reading.tables.text import fold
from windlab.reading.units import speed_unit_in
from windlab.sites.options import SiteOptions

_FOLLOWS = {"minute": "hour", "second": "minute"}


@dataclass(frozen=True)
class Column:
    index: int
    name: str
    #: The name or the format's description, with whatever the subheaders and preamble add.
    label: str
    role: str | None
    unit: str | None
    height: float | None


def match_format(table: Table, formats: Sequence[Format]) -> Format:
    head = table.head()
    named = table.has_header and any(vocabulary.role_of(name) for name in table.names)
    for described in formats:
        by_position = any(name.startswith("field ") for name in described.columns)
        if not (by_position and named) and described.matches(head):
            return described
    return PLAIN_TABLE


def describe_columns(table: Table, described: Format) -> list[Column]:
    meanings = {fold(name): meaning for name, meaning in described.columns.items()}
    legend = [" ".join(cell for cell in row if cell) for row in table.preamble]
    columns, seen = [], set()
    for index, name in enumerate(table.names):
        meaning = meanings.get(fold(name), meanings.get(f"field {index + 1}"))
        columns.append(_describe(table, index, meaning, legend))
        if name in seen:
            columns[-1] = replace(columns[-1], name=f"{name} (column {index + 1})")
        seen.add(name)
    # Where a format names a quantity's column, no other column competes with it.
    settled = {c.role for c in columns if meanings.get(fold(c.name))}
    columns = [
        c if c.role not in settled or fold(c.name) in meanings else replace(c, role=None)
        for c in columns
    ]
    return _settle_time_parts(_pair_components(columns))


def _describe(table: Table, index: int, meaning: str | None, legend: list[str]) -> Column:
    name = table.names[index]
    below = [row[index] for row in table.subheaders if index < len(row) and row[index]]
    explained = re.compile(rf"{re.escape(fold(name))}(?![\w/])[ :=-]+(.*)")
    notes = [found[1] for line in legend if (found := explained.match(fold(line)))][-1:]
    own = name if meaning is None else meaning
    label = " ".join([own, *(f"({text})" for text in (*below, *notes))])
    role = vocabulary.role_of(own)
    if role is None and meaning is None and any(map(speed_unit_in, below)):
        role = vocabulary.role_of(f"{own} ({below[0]})")
    if role in ("speed", "perhaps speed", "direction") and any(
        map(vocabulary.is_other_statistic, below)
    ):
        role = "other statistic"
    if role in ("speed", "perhaps speed") and table.kind(index) in ("date", "clock"):
        role = None
    # The file's own word on the unit outranks what its format usually has.
    stated = (name, *below, own, *notes, *table.first_cells(index)[:5])
    unit = next(filter(None, map(speed_unit_in, stated)), None)
    height = next(filter(None, map(vocabulary.height_in, (name, own, *below, *notes))), None)
    return Column(index, name, label, role, unit, height)


def _pair_components(columns: list[Column]) -> list[Column]:
    """A `v` is a component only beside a `u`; alone, it is a speed."""
    axes = {
        column.index: axis
        for column in columns
        if (axis := vocabulary.component_of(column.name)) and column.role != "other statistic"
    }
    heights = {(axis, columns[index].height) for index, axis in axes.items()}
    paired = list(columns)
    for index, axis in axes.items():
        column = columns[index]
        if {("u", column.height), ("v", column.height)} <= heights:
            paired[index] = replace(column, role=axis)
        elif re.search("ward|zonal|merid|comp", fold(column.name)):
            paired[index] = replace(column, role=None)
    return paired


def _settle_time_parts(columns: list[Column]) -> list[Column]:
    """`MM` is a month before the hour and a minute after it; `DD` is a day only beside a month."""
    settled: list[Column] = []
    has_month = any(column.role == "month" for column in columns)
    for column in columns:
        earlier = {other.role for other in settled}
        if column.role == "month" and "hour" in earlier and fold(column.name).startswith("mm"):
            column = replace(column, role="minute")
        elif fold(column.name).startswith("dd") and column.role == "day":
            column = (
                column if has_month and "day" not in earlier else replace(column, role="direction")
            )
        elif column.role in _FOLLOWS and (not settled or settled[-1].role != _FOLLOWS[column.role]):
            column = replace(column, role=None)
        settled.append(column)
    return settled


def find_column(columns: list[Column], key: str, wanted: str) -> Column:
    """The column that the user named, forgiving letter case and a missing unit."""
    for spelling in (str, fold, lambda name: re.sub(r"\s*[(\[].*", "", fold(name))):
        matches = [c for c in columns if spelling(c.name) in (wanted, fold(wanted))]
        if len(matches) == 1:
            return matches[0]
    if wanted.isdecimal() and 1 <= int(wanted) <= len(columns):
        return columns[int(wanted) - 1]
    raise unknown(f"{key} column", wanted, (column.name for column in columns))


def speed_columns(table: Table, columns: list[Column], options: SiteOptions) -> list[Column]:
    """Every column that may hold the mean speed; a `u` stands for its pair."""
    found: list[Column] = []
    for role in ("speed", "u", "perhaps speed"):
        found = found or [column for column in columns if column.role == role]
    if options.speed is not None and not options.speed.startswith("hypot("):
        chosen = find_column(columns, "site.speed", options.speed)
        return [chosen, *(column for column in found if column != chosen)]
    if found:
        return found
    numeric = [c for c in columns if c.role is None and table.kind(c.index) == "number"]
    unnamed = not table.has_header or len(columns) == 1
    if len(numeric) == 1 and (unnamed or fold(numeric[0].name) in ("value", "values", "0")):
        return numeric
    raise WindlabError(
        f"no column is named like a mean wind speed. Its columns are "
        f"{listing(column.name for column in columns)}. Name one with site.speed."
    )


def preamble_unit(table: Table) -> str | None:
    """The speed unit that the preamble states, if it states just one."""
    lines = (fold(" ".join(row)) for row in table.preamble)
    units = {speed_unit_in(line) for line in lines if says(line, "about_units")} - {None}
    return units.pop() if len(units) == 1 else None


def preamble_position(table: Table) -> dict[str, float]:
    """The latitude and longitude that the preamble states."""
    text = fold(" ".join(" ".join(row) for row in table.preamble))
    position = {}
    for key, short, limit in (("latitude", "lat", 90), ("longitude", "long?", 360)):
        number = r"(-?\d*[.,]\d+|-?\d+)"
        found = re.search(rf"\b(?:{key}|{short})[ :=]+([nsew] )?{number}(?:°? ?([nsew])\b)?", text)
        if found and abs(value := float(found[2].replace(",", "."))) <= limit:
            side = (found[1] or found[3] or "").strip()
            position[key] = -abs(value) if side in ("s", "w") else value
    return position
