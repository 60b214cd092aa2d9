"""Tables of other shapes as ordinary ones: a row for each time, a column for each quantity."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from windlab.arrays import Array
from windlab.errors import WindlabError, listing
from windlab.reading.columns import MEASURED, Column
from windlab.reading.dates import month_in
from windlab.reading.formats.words import plain, without
from windlab.reading.heights import height_in, in_metres
from windlab.reading.notes import Notes
from windlab.reading.tables.cells import Cells, as_text, distinct, kind_of, number_in
from windlab.reading.tables.table import Table
from windlab.reading.vocabulary import SPEEDS, TIME_PARTS, role_of, words_of

_MOST_QUANTITIES = 500


def _rebuilt(table: Table, names: Sequence[str], columns: Sequence[Cells], malformed: int) -> Table:
    new = Table.of(names, columns)

    def load(indices: Sequence[int]) -> tuple[list[Cells], int]:
        return new.load(indices)[0], malformed

    return replace(
        table,
        names=new.names,
        load=load,
        rows=new.rows,
        subheaders=[],
        superheaders=[],
        has_header=True,
    )


def _axis(table: Table) -> tuple[str, dict[int, str]] | None:
    """The part of the time that runs across a matrix, and its value in each column."""
    names = dict(enumerate(table.names))
    months = {i: str(m) for i, n in names.items() if n.strip(".").isalpha() and (m := month_in(n))}
    if len(months) == len(set(months.values())) >= 6:
        return "month", months
    for kind, part in (("clock", "hour"), ("date", "date")):
        if len(stamps := {i: name for i, name in names.items() if kind_of(name) == kind}) >= 4:
            return part, stamps
    parts = {i: re.fullmatch(r"(\D*?)(\d{1,4})(?:\.0)?(\D{0,4})", n) for i, n in names.items()}
    stems = [(found[1], found[3]) for found in parts.values() if found]
    stem = max(stems, key=stems.count, default=None)
    values = {i: int(f[2]) for i, f in parts.items() if f and (f[1], f[3]) == stem}
    numbers = list(values.values())
    if (
        not table.has_header
        or len(numbers) < 8
        or len(set(np.diff(numbers))) > 1
        or stem == ("field ", "")
    ):
        return None
    # Anemometers at 10, 20, ... m are no times. Nor are the sectors of a wind rose.
    step, span = numbers[1] - numbers[0], len(numbers) * (numbers[1] - numbers[0])
    unit = "hour" if span in (24, 2400) else "year" if numbers[0] > 1800 else None
    if numbers[0] == step == 1 and span != 24:
        unit = "month" if span == 12 else "day" if 28 <= span <= 31 else None
    return (unit, {i: str(value) for i, value in values.items()}) if unit else None


def melted(table: Table, columns: list[Column], notes: Notes) -> Table | None:
    """A matrix such as days by hours, in which every cell is a reading."""
    if (axis := _axis(table)) is None:
        return None
    part, across = axis
    keys = [column for column in columns[: min(across)] if table.kind(column.index) != "missing"]
    names = [key.name for key in keys]
    first = [number_in(cell) for cell in table.first_cells(keys[-1].index)] if keys else []
    if keys and keys[-1].role not in (*TIME_PARTS, "element", "station", "unit", "height"):
        kind, top = table.kind(keys[-1].index), max(filter(None, first), default=0)
        down = {"date": "date", "clock": "hour"}.get(kind) or (
            "year" if 1800 < top < 2200 else None
        )
        names[-1] = down or ("day" if part == "month" and 28 <= top <= 31 else names[-1])
    roles = {role_of(name) for name in names} | {role_of(part)}
    if not roles & {"stamp", "day", "day_of_year", "year"}:
        if roles >= {"month", "hour"}:
            raise WindlabError(
                "it holds averages by month and hour, not readings. Give the series."
            )
        return None
    loaded, malformed = table.load([*(key.index for key in keys), *across])
    texts, size = [as_text(cells) for cells in loaded], len(loaded[0])
    # A row of means or totals has a word where the others have their time.
    last, which = distinct(texts[len(keys) - 1])
    timed = role_of(names[-1]) in (*TIME_PARTS, "stamp") if keys else False
    sound = np.array([not timed or bool(re.search(r"\d", c) or month_in(c)) for c in last])[which]
    rows = np.repeat(np.flatnonzero(sound), len(across))
    places = np.tile(np.arange(len(across)), int(sound.sum()))
    melt = [
        *(cells.take(rows) for cells in texts[: len(keys)]),
        pa.array(list(across.values()), pa.large_string()).take(places),
        pa.concat_arrays(texts[len(keys) :]).take(places * size + rows),
    ]
    names.append(part)
    years = set(re.findall(r"\b(?:19|20)\d\d\b", " ".join(notes.lines)))
    if not roles & {"stamp", "year"} and len(years) == 1:
        names, melt = ["year", *names], [pa.repeat(years.pop(), len(rows)), *melt]
    titles = [
        re.sub(r"\d+$", "", table.names[min(across)]),
        *(k.name for k in keys[-1:]),
        *notes.lines,
    ]
    named = [title for title in titles if role_of(title) in (*MEASURED, "other statistic")]
    title = next((t for t in named if role_of(t) in SPEEDS), named[0] if named else "value")
    return _rebuilt(table, [*names, "value" if "element" in roles else title], melt, malformed)


def _element_column(table: Table, columns: list[Column]) -> Column | None:
    """The column whose cells name quantities."""
    for column in columns:
        cells = set(table.first_cells(column.index))
        if column.role == "element" and len(table.rows) > len(cells):
            return column
        if (
            column.role is None
            and table.kind(column.index) == "text"
            and 2 * len(cells) <= len(table.rows)
        ):
            roles = {role_of(cell) for cell in cells if len(cell) < 60}
            if "speed" in roles and not any(c.role == "speed" for c in columns):
                return column
    return None


def _height_column(table: Table, columns: list[Column]) -> Column | None:
    """One that varies only with the station, or is said to be of something else, is not it."""
    placed = any(column.role in ("latitude", "longitude") for column in columns)
    for column in (column for column in columns if column.role == "height"):
        cells = set(table.first_cells(column.index))
        bare = not words_of(without(column.label, "height", "length.m", "length.ft"))
        sensor = not bare and not words_of(
            without(
                column.label,
                "height",
                "length.m",
                "length.ft",
                "of_sensor",
                "wind",
                "speed",
                "filler",
            )
        )
        few = 2 * len(cells) <= len(table.rows) and len(cells) < 100
        if few and (sensor or (bare and (len(cells) > 1 or not placed))):
            return column
    return None


def _codes(columns: Sequence[Cells]) -> Array:
    """A number for each distinct row, in order of first appearance."""
    joined = pc.binary_join_element_wise(*columns, pa.scalar("\x1f", pa.large_string()))
    return np.asarray(joined.dictionary_encode().indices)


def pivoted(
    table: Table, columns: list[Column], timing: list[Column], named: str | None
) -> Table | None:
    """A long table, whose rows are told apart by a quantity's name or by a height."""
    element, level = _element_column(table, columns), _height_column(table, columns)
    labels = [column for column in (element, level) if column]
    keys = [
        *timing,
        *(c for c in columns if c.role in ("station", "place", "latitude", "longitude")),
    ]
    others = [column for column in columns if column not in (*labels, *keys)]
    values = [c for c in others if c.name == named] or [c for c in others if c.role == "value"]
    values = values or [c for c in others if c.role is None and table.kind(c.index) == "number"]
    if element and (len(values) > 1 or any(c.role == "speed" for c in others)):
        if any(c.role == "speed" for c in others):
            return None
        raise WindlabError(
            f"{element.name} names the quantities, but their values could be in "
            f"{listing(c.name for c in values)}. Name that column with site.speed."
        )
    values = values if element else [c for c in others if c.role not in (None, "unit", "height")]
    if not (labels and values) or (not element and any(c.height for c in values)):
        return None
    units = [column for column in others if column.role == "unit"][:1]
    loaded, malformed = table.load([column.index for column in (*labels, *units, *keys, *values)])
    cells = dict(zip((*labels, *units, *keys, *values), map(as_text, loaded), strict=True))
    series = _codes([cells[column] for column in (*labels, *units)])
    if series.max() >= _MOST_QUANTITIES:
        return None
    # Rows that repeat a time stay rows of their own.
    place = _codes([cells[key] for key in keys]) if keys else np.zeros(series.size, dtype=int)
    cell = place.astype(np.int64) * _MOST_QUANTITIES + series
    order = np.argsort(cell, kind="stable")
    repeat = np.empty_like(order)
    repeat[order] = np.arange(order.size) - np.searchsorted(cell[order], cell[order])
    _, firsts, row = np.unique(
        place * (repeat.max() + 1) + repeat, return_index=True, return_inverse=True
    )
    names, wide = [key.name for key in keys], [cells[key].take(firsts) for key in keys]
    for code in range(series.max() + 1):
        own, source = np.flatnonzero(series == code), np.full(firsts.size, -1)
        source[row[own]] = own
        said = {column: cells[column][own[0]].as_py() for column in (*labels, *units)}
        height = level and (height_in(f"@{said[level]}") or 0)
        where = f" {in_metres(height, level.label):g} m" if level and height else ""
        for value in values:
            unit = "".join(
                f" ({said[u]})" for u in units if said[u] and (element or value.role in SPEEDS)
            )
            unit = unit or "".join(
                f" ({u})" for u in value.units if element or u not in plain(value.name)
            )
            names.append((said[element] if element else value.name) + where + unit)
            wide.append(cells[value].take(pa.array(source, mask=source < 0)))
    return _rebuilt(table, names, wide, malformed)
