"""Delimited text as a Table."""

import io
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice

import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv as arrow_csv

from windlab.errors import WindlabError
from windlab.reading.tables.cells import Cells, kind_of
from windlab.reading.tables.layout import Layout, find_layout
from windlab.reading.tables.sections import next_table, trailer_of
from windlab.reading.tables.separators import ONE_COLUMN, placed, split
from windlab.reading.tables.sources import TooLarge, check_rows
from windlab.reading.tables.table import Row, Selection, Table, numbered_names, pick_table

_HEAD_LINES = 1000
_LONGEST_LINE = 200_000
_MOST_LINES_IN_A_CELL = 20
_MOST_TABLES = 100


def text_table(name: str, text: bytes, selection: Selection) -> Table:
    """`text` is UTF-8 with LF line ends. Of several tables, the others become notes."""
    if not text.strip():
        raise WindlabError("it is empty. Give a file of wind speeds.")
    tables = list(islice(_tables(name, text, selection.is_wanted), _MOST_TABLES + 1))
    if len(tables) > _MOST_TABLES:
        raise TooLarge(name, f"{_MOST_TABLES} different tables")
    if len(tables) == 1:
        unused = ("site.sheet is not used: the file is one table.",) * (selection.sheet is not None)
        return replace(tables[0], warnings=unused)
    chosen = pick_table({str(n): table for n, table in enumerate(tables, 1)}, selection, "tables")
    earlier = (table for table in tables[: tables.index(chosen)] if len(table.rows) < 10)
    notes = [row for t in earlier for row in (*t.preamble, t.names, *t.rows, *t.trailer)]
    return replace(chosen, preamble=[*notes, *chosen.preamble])


def _tables(name: str, text: bytes, is_wanted: Callable[[str], bool]) -> Iterator[Table]:
    titles: list[Row] = []
    while text:
        stream = io.BytesIO(text)
        head = list(islice(iter(partial(stream.readline, _LONGEST_LINE), b""), _HEAD_LINES))
        if max(map(len, head)) == _LONGEST_LINE:
            raise WindlabError("its lines are too long for a table. Give one reading on each line.")
        layout = find_layout([line.decode().rstrip("\n") for line in head], is_wanted)
        if layout is None or not layout.rows:
            return
        first_line = next(iter(layout.rows))
        if layout.header and not layout.recognised and len(layout.preamble) > 10:
            earlier = b"".join(head[: first_line - 1 - len(layout.subheaders)])
            yield from (
                t for t in _tables(name, earlier, is_wanted) if any(map(is_wanted, t.names))
            )
        start = sum(map(len, head[:first_line]))
        following = next_table(text, start, layout)
        end, trailer = trailer_of(text, start, following, layout)
        n_lines = text.count(b"\n", start, end)
        check_rows(name, n_lines)
        last_line = first_line + n_lines - text.endswith(b"\n", start, end)
        layout = replace(layout, rows={n: row for n, row in layout.rows.items() if n <= last_line})
        names = numbered_names(max(layout.width, len(layout.header or ())))
        for index, cell in enumerate(layout.header or ()):
            names[index] = " ".join(cell.split()) or names[index]
        load = partial(_load, memoryview(text)[start:end], n_lines, b'"' in text, layout)
        # The lines between two tables are the second one's title.
        text, preamble, titles = text[following:], titles + layout.preamble, trailer
        yield Table(
            names, load, list(layout.rows.values()), preamble, layout.subheaders,
            layout.header is not None, superheaders=layout.superheaders,
            trailer=[] if text else trailer,
        )  # fmt: skip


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
    longer = (any(cell.isdecimal() for cell in row[width:]) for row in layout.rows.values())
    if sum(longer) > len(layout.rows) / 2:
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
        if len(row) < shortest and layout.spans and not cut_off:
            row = placed(line, layout.spans) or row
        if len(row) < shortest or cut_off or (any(row[width:]) and not _has_side_note(row, layout)):
            malformed += 1
            continue
        for column, index in zip(columns, indices, strict=True):
            column.append(row[index] or None if index < len(row) else None)
    return [pa.array(column, pa.large_string()) for column in columns], malformed


def _has_side_note(row: Row, layout: Layout) -> bool:
    """Whether a long row is a sound one with words after it, and not one whose cells have slid."""
    kinds = [kind_of(cell) for cell in row]
    in_place = (
        kind in (usual, "missing") or usual == "missing"
        for kind, usual in zip(kinds, layout.kinds, strict=False)
    )
    return all(in_place) and next(kind_of(c) for c in row[layout.width :] if c) == "text"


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
