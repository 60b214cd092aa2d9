"""Which columns make up the time."""

import re
from collections.abc import Mapping
from itertools import pairwise

from windlab.reading.columns import MEASURED, Column, find_column
from windlab.reading.tables.table import Table
from windlab.reading.vocabulary import TIME_PARTS

_DATE_PARTS = TIME_PARTS[:4]


def time_columns(table: Table, columns: list[Column], named: str | None) -> dict[str, Column]:
    """The columns that make up the time, as `stamp` or `year`, `month`, `day`; and `hour`, ..."""
    found: dict[str, Column] = {}
    if named is not None:
        whole = any(column.name == named for column in columns)
        chosen = [
            find_column(columns, "site.time", n.strip())
            for n in ([named] if whole else named.split("+"))
        ]
        parts = ("stamp", "hour") if len(chosen) < 3 else ("year", "month", "day", "hour", "minute")
        found = dict(zip(parts, chosen, strict=False))
        if len(chosen) > 1:
            return found
    for column in columns:
        if column.role in TIME_PARTS and _fits_its_part(table, column, found):
            found.setdefault("stamp" if table.kind(column.index) == "date" else column.role, column)
    # A date among the first columns is the reading's; one far to the right may be anything.
    others = [c for c in columns if c.role == "stamp" or (c.role is None and c.index < 6)]
    # Of several dates, one that tells the rows apart is theirs, and not the day's or the export's.
    dated = [c for c in others if table.kind(c.index) == "date"]
    finest = max(dated, key=lambda c: len(set(table.first_cells(c.index)[:24])), default=None)
    for column in (c for c in others if c is finest or c not in dated):
        kind = table.kind(column.index)
        first = next((cell for cell in table.first_cells(column.index) if cell), "")
        compact = re.fullmatch(r"(19|20)\d\d[01]\d[0-3]\d(\d\d){0,3}", first)
        counted = column.role == "stamp" and re.fullmatch(
            r"\d{5}([.,]\d+)?|\d{9,13}(\.\d+)?", first
        )
        if counted and finest:
            continue
        if kind == "date" or counted or compact:
            found.setdefault("stamp", column)
        elif kind == "clock" or (column.role and kind == "number" and found):
            last = max((part.index for part in found.values()), default=column.index)
            if column.index <= last + 1 or (kind == "clock" and _repeats(table, found)):
                found.setdefault("hour", column)
    if "stamp" not in found and not {"year", "month", "day"} <= found.keys():
        found |= _parts_by_value(table, columns)
    if "hour" in found and found["hour"].role and not _fits_its_part(table, found["hour"], found):
        del found["hour"]
    if not found.keys() & {"hour", "stamp"}:
        found.pop("minute", None)
    has_parts = "year" in found and bool(found.keys() & {"month", "day_of_year"})
    complete = has_parts and bool(found.keys() & {"day", "day_of_year"})
    if "stamp" in found and (named or not complete or found["stamp"].index < found["year"].index):
        return {part: c for part, c in found.items() if part not in _DATE_PARTS}
    return {part: c for part, c in found.items() if part != "stamp"} if has_parts else {}


def _repeats(table: Table, found: Mapping[str, Column]) -> bool:
    """Whether a day has several rows."""
    parts = [c.index for part, c in found.items() if part in ("stamp", *_DATE_PARTS)]
    days = set(zip(*map(table.first_cells, parts), strict=False))
    return len(days) < 0.9 * len(table.rows)


def _fits_its_part(table: Table, column: Column, found: Mapping[str, Column]) -> bool:
    """In a daily table, an hour that stands apart from the date is that of the day's extreme."""
    dates = [c.index for part, c in found.items() if part in ("stamp", *_DATE_PARTS)]
    apart = bool(dates) and min(abs(column.index - index) for index in dates) > 1
    if column.role == "day" and table.kind(column.index) == "text":  # a day of the week
        return False
    return not (column.role == "hour" and apart and not _repeats(table, found))


def _parts_by_value(table: Table, columns: list[Column]) -> dict[str, Column]:
    """Neighbouring columns that count like a year, a month, a day and an hour, in any language."""

    def within(column: Column, low: int, high: int) -> bool:
        cells = [cell for cell in table.first_cells(column.index)[:300] if cell]
        whole = bool(cells) and all(c.isdecimal() and low <= int(c) <= high for c in cells)
        return whole and column.role not in MEASURED

    def changes(column: Column) -> int:
        return sum(a != b for a, b in pairwise(table.first_cells(column.index)))

    for start in range(min(len(columns) - 2, 8)):
        trio, rest = columns[start : start + 3], columns[start + 3 : start + 5]
        for year, month, day in (trio, trio[::-1], (trio[2], trio[0], trio[1])):
            valid = within(year, 1800, 2200) and within(month, 1, 12) and within(day, 1, 31)
            # Only a day that moves faster than its month shows which is which.
            if valid and changes(year) <= changes(month) < changes(day) + (year is trio[0]):
                found = {"year": year, "month": month, "day": day}
                for part, column, high in zip(("hour", "minute"), rest, (24, 59), strict=False):
                    clock = part == "hour" and table.kind(column.index) == "clock"
                    if not (_repeats(table, found) and (clock or within(column, 0, high))):
                        break
                    hours = table.first_cells(found["hour"].index) if "hour" in found else None
                    if hours is None or len(set(hours[:3])) < 3:
                        found[part] = column
                return found
    return {}
