"""Where a table ends in a text file: at another table, or at the notes below it."""

import re
from itertools import islice

from windlab.reading.tables.cells import kind_of
from windlab.reading.tables.layout import DATA_KINDS, Layout, is_data, is_gap
from windlab.reading.tables.separators import split, uncommented
from windlab.reading.tables.table import Row

_WORD_FIRST = re.compile(rb'\n["#\[ ]*[A-Za-z\x80-\xff]')
_AFTER_A_GAP = re.compile(rb"\n[,;\t]*\n(?![,;\t]*\n)")
_MOST_LINES_TRIED = 5000
_MOST_TRAILER_LINES = 1000


def _row(line: bytes, layout: Layout) -> Row:
    return split(uncommented(line.decode(errors="replace")), layout.separator)


def next_table(text: bytes, start: int, layout: Layout) -> int:
    """The offset of the first header after `start` that does not just continue this table."""
    if layout.header is None or layout.width < 2:
        return len(text)
    known = {tuple(filter(None, row)) for row in (*layout.preamble, *layout.subheaders)}
    first = next(iter(layout.rows.values()))
    marks = _AFTER_A_GAP if _WORD_FIRST.match(text, start - 1) else _WORD_FIRST
    for mark in islice(marks.finditer(text, start), _MOST_LINES_TRIED):
        offset = text.rfind(b"\n", 0, mark.end()) + 1
        lines = text[offset : offset + 20_000].split(b"\n", 5)[:5]
        row = _row(lines[0], layout)
        names = tuple(filter(None, row))
        if len(names) < 2 or names in known or any(kind_of(n) in DATA_KINDS for n in names):
            continue
        later = (_row(line, layout) for line in lines[1:])
        data = next((r for r in later if 2 * _numbers(r) >= len(names) <= len(r)), None)
        same = [n.lower() for n in names] == [n.lower() for n in layout.header if n]
        # Under the same names, only a time that starts over shows another sensor or site.
        if data and (not same or (kind_of(data[0]) == "date" and data[0][:16] == first[0][:16])):
            return offset
    return len(text)


def _numbers(row: Row) -> int:
    return sum(kind_of(cell) in DATA_KINDS for cell in row)


def trailer_of(text: bytes, start: int, end: int, layout: Layout) -> tuple[int, list[Row]]:
    """Where the last row of data ends, and the lines after it."""
    trailer: list[Row] = []
    offset = end
    while offset > start and len(trailer) < _MOST_TRAILER_LINES:
        begin = max(text.rfind(b"\n", start, offset - 1) + 1, start)
        row = _row(text[begin:offset].rstrip(b"\n"), layout)
        if any(row) and (_may_be_a_reading(row, layout) or (is_gap(row) and not trailer)):
            return (offset if trailer else end), trailer
        trailer[:0], offset = [row] * any(row), begin
    return end, []


def _may_be_a_reading(row: Row, layout: Layout) -> bool:
    """A row with a broken value, or one that was cut off, is still counted among the data."""
    if layout.width == 1:
        return " " not in row[0] or kind_of(row[0]) == "number"
    return is_data(row, layout.kinds) or kind_of(row[0]) == layout.kinds[0] != "text"
