"""What each column of a table is said to hold, in which unit and at which height."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase

from windlab.errors import unknown
from windlab.reading.formats.format import PLAIN_TABLE, Format
from windlab.reading.formats.words import plain, says
from windlab.reading.heights import height_in, in_metres, kind_of_height, odd_height_in
from windlab.reading.notes import Notes
from windlab.reading.tables.cells import kind_of, number_in
from windlab.reading.tables.table import Table
from windlab.reading.tables.text import fold
from windlab.reading.units import odd_unit_in, speed_unit_in
from windlab.reading.vocabulary import SPEEDS, TIME_PARTS, component_of, role_of

_FOLLOWS = {"minute": "hour", "second": "minute"}
MEASURED = (*SPEEDS, "gust", "direction", "temperature", "pressure", "sea-level pressure")


@dataclass(frozen=True)
class Column:
    index: int
    name: str
    #: Folded: the name or the format's description, with whatever the header and the notes add.
    label: str
    role: str | None
    #: What gave the role away.
    basis: str = "its name"
    height: float | None = None
    #: The units of speed that are stated for it. More than one is a conflict.
    units: tuple[str, ...] = ()
    #: Text that looks like a unit or a height, and is not understood.
    odd_unit: str | None = None
    odd_height: str | None = None
    #: False for a height that the notes or the format give for the whole file.
    own_height: bool = True


def match_format(table: Table, formats: Sequence[Format]) -> Format:
    head = table.head()
    named = table.has_header and any(role_of(name) in MEASURED for name in table.names)
    for described in formats:
        by_position = any(name.startswith("field ") for name in described.columns)
        if not (by_position and named) and described.matches(head):
            return described
    return PLAIN_TABLE


def meaning_in(described: Format, name: str, index: int) -> str | None:
    """A format's description of a column. Its names may hold the wildcards `?` and `*`."""
    meanings = {fold(key): meaning for key, meaning in described.columns.items()}
    wild = (m for k, m in meanings.items() if "[" not in k and fnmatchcase(fold(name), k))
    return meanings.get(fold(name), meanings.get(f"field {index + 1}", next(wild, None)))


def describe_columns(table: Table, described: Format, notes: Notes) -> list[Column]:
    meanings = [meaning_in(described, name, index) for index, name in enumerate(table.names)]
    columns, seen = [], set()
    for index, name in enumerate(table.names):
        columns.append(_describe(table, index, meanings[index], notes))
        if name in seen:
            columns[-1] = replace(columns[-1], name=f"{name} (column {index + 1})")
        seen.add(name)
    # Where a format names a quantity's column, no other column competes with it.
    settled = {column.role for column in columns if meanings[column.index]}
    columns = [
        replace(c, role=None) if c.role in settled and meanings[c.index] is None else c
        for c in columns
    ]
    return _settle_time_parts(_pair_components(columns, meanings))


def _header_cells(table: Table, index: int) -> list[str]:
    """The cells over and under a name. A number is a height, where its row is one of heights."""
    cells = []
    for row in (*table.superheaders, *table.subheaders):
        cell, title = (
            row[index] if index < len(row) else "",
            plain(" ".join(c for c in row[:2] if kind_of(c) == "text")),
        )
        if not re.fullmatch(r"[-\d.,]+", cell):
            cells.append(cell)
        elif (value := number_in(cell)) and (
            kind_of_height(title) in ("sensor", "plain")
            or (not title and value >= 5 and table.names.count(table.names[index]) > 1)
        ):
            cells.append(f"{in_metres(value, title):g} m")
    return [cell for cell in cells if cell.strip("-")]


def _describe(table: Table, index: int, meaning: str | None, notes: Notes) -> Column:
    name, cells = table.names[index], _header_cells(table, index)
    remark, more = notes.about(name, index), " ".join(cells)
    if meaning is not None:
        role, basis = role_of(meaning), "the format"
    else:
        role, basis = (
            role_of(name, more),
            "its name" if role_of(name) == role_of(name, more) else "the header",
        )
        if name.startswith("field ") and cells:
            role = role_of(cells[-1], more)
        told = role_of(name, f"{more} {remark.text} {remark.unit}") if remark.text else role
        # A code such as VV is the wind's speed in one country, and the visibility in the next.
        denied = len(name) < 4 and says(remark.text, "not_wind")
        if told != role and (
            role is None or denied or (told == "gust" and not says(remark.text, "mean"))
        ):
            role, basis = told, "the notes"
    if role not in (None, "stamp", *TIME_PARTS) and table.kind(index) in ("date", "clock"):
        role = None
    # The file's own word on the unit outranks what its format usually has.
    suffixed = [
        cell for cell in table.first_cells(index)[:50] if cell[:1].isdigit() and cell[-1].isalpha()
    ]
    own = [unit for text in (name, *cells, *suffixed) if (unit := speed_unit_in(text))]
    units = own or [*filter(None, map(speed_unit_in, (remark.unit, meaning or "")))][:1]
    odd = [odd_unit_in(name), *(odd_unit_in(cell, whole=True) for cell in cells)]
    odd.append(odd_unit_in(remark.unit, whole=remark.unit != remark.text))
    height = next(filter(None, map(height_in, (name, meaning or "", *cells))), remark.height)
    return Column(
        index,
        name,
        plain(
            " ".join(
                [meaning or name, *(f"({t})" for t in (*cells, remark.text, remark.unit) if t)]
            )
        ),
        role,
        basis,
        height,
        tuple(dict.fromkeys(units)),
        None if own else next(filter(None, odd), None) if meaning is None or not units else None,
        None if height else odd_height_in(f"{name} {more}"),
    )


def _pair_components(columns: list[Column], meanings: list[str | None]) -> list[Column]:
    """A `v` is a component beside a `u`, or if it says so. Otherwise its values must decide."""
    axes = {
        c.index: axis
        for c in columns
        if c.role in (None, *SPEEDS)
        and (axis := component_of(meanings[c.index] or c.name, c.label))
        if meanings[c.index] != ""
    }
    heights = {(axis, columns[index].height) for index, axis in axes.items()}
    paired = list(columns)
    for index, axis in axes.items():
        column = columns[index]
        if {("u", column.height), ("v", column.height)} <= heights:
            paired[index] = replace(column, role=axis, basis="its name, beside its twin")
        elif says(column.label, "eastward", "northward"):
            paired[index] = replace(column, role="lone component")
        elif column.role is None and (column.height or says(column.label, "mean")):
            paired[index] = replace(column, role="perhaps speed")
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
