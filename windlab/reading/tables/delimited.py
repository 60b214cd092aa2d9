"""Delimited text as a Table."""

import io
from collections.abc import Callable, Iterator, Sequence
from functools import partial

import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv as arrow_csv

from windlab.errors import WindlabError
from windlab.reading.tables.cells import Cells
from windlab.reading.tables.layout import ONE_COLUMN, Layout, find_layout, split
from windlab.reading.tables.sources import check_rows
from windlab.reading.tables.table import Table, numbered_names

_HEAD_LINES = 1000
_LONGEST_LINE = 200_000
_MOST_LINES_IN_A_CELL = 20


def text_table(name: str, text: bytes, is_wanted: Callable[[str], bool]) -> Table:
    """`text` is UTF-8 with LF line ends."""
    n_lines = text.count(b"\n")
    check_rows(name, n_lines)
    if not text.strip():
        raise WindlabError("it is empty. Give a file of wind speeds.")
    stream = io.BytesIO(text)
    head = [stream.readline(_LONGEST_LINE) for _ in range(min(_HEAD_LINES, n_lines + 1))]
    if max(map(len, head)) == _LONGEST_LINE:
        raise WindlabError("its lines are too long for a table. Give one reading on each line.")
    layout = find_layout([line.decode().rstrip("\n") for line in head], is_wanted)
    if layout is None:
        raise WindlabError("it holds no rows of numbers. Give a table of wind speeds.")
    names = numbered_names(max(layout.width, len(layout.header or ())))
    for index, cell in enumerate(layout.header or ()):
        names[index] = " ".join(cell.split()) or names[index]
    body = memoryview(text)[sum(map(len, head[: layout.first_line])) :]
    quoted = b'"' in text
    load = partial(_load, body, n_lines - layout.first_line, quoted, layout)
    return Table(
        names, load, layout.rows, layout.preamble, layout.subheaders, layout.header is not None
    )


def _load(
    body: memoryview, n_lines: int, quoted: bool, layout: Layout, indices: Sequence[int]
) -> tuple[list[Cells], int]:
    if layout.header and layout.separator == ",":
        _check_not_split_at_decimals(layout)
    if (layout.separator.strip(" ") or layout.separator == ONE_COLUMN) and indices:
        columns = _load_regular(body, layout, indices)
        # A stray quote can swallow the lines after it.
        if columns and not (quoted and len(columns[0]) < n_lines):
            return columns, 0
    return _load_line_by_line(body, layout, indices)


def _check_not_split_at_decimals(layout: Layout) -> None:
    width = len(layout.header or ())
    if sum(any(row[width:]) for row in layout.rows) > len(layout.rows) / 2:
        raise WindlabError(
            "its rows have more cells than its header, as when commas both separate cells and "
            "mark decimals. Export it with semicolons or decimal points, and name every column."
        )


def _load_regular(body: memoryview, layout: Layout, indices: Sequence[int]) -> list[Cells] | None:
    """The quick way, for a file in which every row has the same number of cells."""
    if max(indices) >= layout.width:
        return None
    names = numbered_names(layout.width)
    # The first column shows which rows are comments.
    wanted = list(dict.fromkeys(names[index] for index in (0, *indices)))
    try:
        table = arrow_csv.read_csv(
            pa.py_buffer(body),
            read_options=arrow_csv.ReadOptions(column_names=names),
            parse_options=arrow_csv.ParseOptions(delimiter=layout.separator or "\x1f"),
            convert_options=arrow_csv.ConvertOptions(
                include_columns=wanted,
                column_types=dict.fromkeys(wanted, pa.large_string()),
                null_values=[""],
                strings_can_be_null=True,
            ),
        )
    except pa.ArrowInvalid:
        return None
    if pc.any(pc.starts_with(table[names[0]], "#")).as_py():
        return None
    return [table[names[index]].combine_chunks() for index in indices]


def _load_line_by_line(
    body: memoryview, layout: Layout, indices: Sequence[int]
) -> tuple[list[Cells], int]:
    columns: list[list[str | None]] = [[] for _ in indices]
    width = max(layout.width, len(layout.header or ()))
    # Where spaces separate cells, a short row does not show which of them is missing.
    shortest = width if layout.separator.startswith(" ") else 1
    malformed = 0
    for line in _whole_rows(body, layout):
        row = split(line.rstrip("\n"), layout.separator)
        if not any(row) or (line.startswith("#") and not line.upper().startswith("#N/A")):
            continue
        cut_off = len(row) < layout.width and not line.endswith("\n")
        if len(row) < shortest or any(row[width:]) or cut_off:
            malformed += 1
            continue
        for column, index in zip(columns, indices, strict=True):
            column.append(row[index] or None if index < len(row) else None)
    return [pa.array(column, pa.large_string()) for column in columns], malformed


def _whole_rows(body: memoryview, layout: Layout) -> Iterator[str]:
    """The lines, with those joined that a line break inside a quoted cell has parted."""
    stream = io.BytesIO(body)
    for line in map(bytes.decode, stream):
        if line.count('"') % 2:
            resume_at, joined = stream.tell(), line
            for _ in range(_MOST_LINES_IN_A_CELL):
                following = stream.readline().decode()
                # After a stray quote come rows of their own, which must not be swallowed.
                if _is_own_row(following, layout):
                    break
                joined = f"{joined.rstrip()} {following}"
                if not joined.count('"') % 2:
                    line, resume_at = joined, stream.tell()
                    break
            stream.seek(resume_at)
        yield line


def _is_own_row(line: str, layout: Layout) -> bool:
    return len(split(line.replace('"', ""), layout.separator)) >= layout.width
