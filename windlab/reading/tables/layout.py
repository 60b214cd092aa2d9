"""Where the header and the data lie in a text file, and what separates their cells."""

import csv
import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from windlab.reading.tables.cells import kind_of
from windlab.reading.tables.table import Row, commonest_kind

# Layouts whose cells are set apart by spaces; in the second, a date and its time are one cell.
SPACES, SPACES_BUT_STAMPS = " ", "  "
ONE_COLUMN = ""
_SEPARATORS = ("\t", ";", "|", ",", SPACES, SPACES_BUT_STAMPS, ONE_COLUMN)
_SPACED_CELL = r'"[^"]*"|\S+(?: [(\[][^)\]]*[)\]])?'
_SPACED = {
    SPACES: re.compile(_SPACED_CELL),
    SPACES_BUT_STAMPS: re.compile(rf"\S+[-/.]\d+ \d\d?:\S+|{_SPACED_CELL}"),
}
_DATA_KINDS = ("number", "date", "clock")
_HEADER_REACH = 8


@dataclass(frozen=True)
class Layout:
    separator: str
    width: int
    preamble: list[Row]
    header: Row | None
    subheaders: list[Row]
    first_line: int
    rows: list[Row]
    #: Whether the header names a column that the caller is looking for.
    recognised: bool


def split(line: str, separator: str) -> Row:
    if separator == ONE_COLUMN:
        return [line.strip().strip('"')]
    if separator in _SPACED:
        if separator == SPACES and not any(mark in line for mark in '"(['):
            return line.split()
        return [cell.strip('"') for cell in _SPACED[separator].findall(line)]
    if '"' in line:
        try:
            cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
        except csv.Error:
            cells = line.split(separator)
    else:
        cells = line.split(separator)
    return [cell.strip() for cell in cells]


def find_layout(lines: list[str], is_wanted: Callable[[str], bool]) -> Layout | None:
    """The first layout whose header names a wanted column, or else the most plausible one."""
    plausible = []
    for layout in _layouts(lines, is_wanted):
        if layout.recognised:
            return layout
        plausible.append(layout)
    return plausible[0] if plausible else None


def _layouts(lines: list[str], is_wanted: Callable[[str], bool]) -> Iterator[Layout]:
    last_lines = [line for line in lines if line.strip()][-30:]
    for separator in _SEPARATORS:
        if separator.strip(" ") and not any(separator in line for line in last_lines):
            continue
        rows = {
            number: row
            for number, line in enumerate(lines)
            if any(row := split(_uncommented(line), separator))
        }
        kinds = _column_kinds(list(rows.values()))
        if not kinds or (len(kinds) == 1) != (separator == ONE_COLUMN):
            continue
        layout = _locate(rows, kinds, separator, is_wanted)
        if layout and not _is_decimal_commas(layout):
            yield layout


def _uncommented(line: str) -> str:
    return line if line.startswith(("#N/A", "#n/a")) else re.sub(r"^(\"?)#+ *", r"\1", line)


def _column_kinds(rows: list[Row]) -> list[str]:
    """What each column holds, judged by the last rows that hold any data."""
    with_data = []
    for row in reversed(rows):
        if any(kind_of(cell) in _DATA_KINDS for cell in row):
            with_data.append(row)
        if len(with_data) == 40:
            break
    if not with_data:
        return []
    # The nearer the end the surer: a short file's last forty rows reach into its preamble.
    votes: Counter[int] = Counter()
    for distance, row in enumerate(with_data):
        votes[len(row)] += 1000 // (distance + 4) ** 2 + 1
    width = votes.most_common(1)[0][0]
    typical = [row for row in with_data if len(row) == width][:15]
    return [commonest_kind(column) for column in zip(*typical, strict=True)]


def _is_data(row: Row, kinds: list[str]) -> bool:
    if 2 * len(row) < len(kinds):
        return False
    agreeing = clashing = 0
    for cell, expected in zip(row, kinds, strict=False):
        kind = kind_of(cell)
        if expected in _DATA_KINDS and kind != "missing":
            agreeing += (kind == expected) * (1 if kind == "number" else 4)
            clashing += (kind != expected) * (1 if expected == "number" else 4)
    return agreeing > 0 and clashing <= agreeing / 4


def _is_gap(row: Row) -> bool:
    return all(kind_of(cell) == "missing" for cell in row)


def _locate(
    numbered: dict[int, Row], kinds: list[str], separator: str, is_wanted: Callable[[str], bool]
) -> Layout | None:
    numbers, rows = list(numbered), list(numbered.values())

    def starts_data(index: int) -> bool:
        return _is_data(rows[index], kinds) and all(
            _is_data(row, kinds) or _is_gap(row) for row in rows[index + 1 : index + 4]
        )

    first = next((index for index in range(len(rows)) if starts_data(index)), None)
    if first is None:
        return None
    above = [i for i in range(first) if not (_is_data(rows[i], kinds) or _is_gap(rows[i]))]
    candidates = [i for i in above[-_HEADER_REACH:] if _may_be_header(rows[i], kinds, separator)]
    if not candidates:
        first = above[-1] + 1 if above else 0
        return Layout(
            separator, len(kinds), rows[:first], None, [], numbers[first], rows[first:], False
        )

    def merit(index: int) -> tuple[bool, int, int]:
        wanted = any(is_wanted(cell) for cell in rows[index] if cell)
        named = len({cell for cell in rows[index][: len(kinds)] if cell})
        return wanted, min(named, 2), index if wanted else named - index

    header = max(candidates, key=merit)
    start = header + 1
    while start < first and _is_subheader(rows[start], len(kinds)):
        start += 1
    return Layout(
        separator,
        len(kinds),
        rows[:header],
        rows[header],
        rows[header + 1 : start],
        numbers[start],
        rows[start:],
        recognised=merit(header)[0],
    )


def _may_be_header(row: Row, kinds: list[str], separator: str) -> bool:
    if separator in _SPACED and len(row) != len(kinds):
        return False
    above_data = [cell for cell, kind in zip(row, kinds, strict=False) if kind in _DATA_KINDS]
    named = sum(bool(cell) and kind_of(cell) not in _DATA_KINDS for cell in above_data)
    return 2 * named >= sum(kind in _DATA_KINDS for kind in kinds) and len(row) > len(kinds) / 2


def _is_subheader(row: Row, width: int) -> bool:
    kinds = [kind_of(cell) for cell in row]
    if "date" in kinds or (width == 1 and _is_gap(row)):
        return False
    return kinds.count("number") <= kinds.count("text") / 2


def _is_decimal_commas(layout: Layout) -> bool:
    """Whether what looks like two comma-separated columns is one column of numbers like 5,3."""
    if layout.separator != "," or layout.width != 2 or len(layout.header or ()) == 2:
        return False
    rows = [row for row in layout.rows if not _is_gap(row)]
    digits_only = all(cell.lstrip("-").isdecimal() for row in rows for cell in row)
    if not digits_only:
        return False
    wholes = [int(row[0].lstrip("-")[:18]) for row in rows]
    return wholes != sorted(set(wholes))
