"""A file as named columns, whatever it was stored as."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from windlab.errors import WindlabError, check_choice, listing
from windlab.reading.tables.cells import NARROW, Cells, as_text, kind_of

Row = list[str]


@dataclass(frozen=True)
class Selection:
    """Which part of a source to take, and how to decode it."""

    #: Whether a name is one that the caller looks for, which shows the header and the sheet.
    is_wanted: Callable[[str], bool]
    sheet: str | None = None
    encoding: str | None = None
    latitude: float | None = None
    longitude: float | None = None


@dataclass(frozen=True)
class Table:
    #: Column names; `field 1`, `field 2` and so on where the file has no header.
    names: list[str]
    #: Loads the columns at these indices. Also returns the number of malformed rows left out.
    load: Callable[[Sequence[int]], tuple[list[Cells], int]]
    #: The first rows of data.
    rows: list[Row]
    #: Lines above the header.
    preamble: list[Row] = field(default_factory=list)
    #: Rows between the header and the data, such as units.
    subheaders: list[Row] = field(default_factory=list)
    has_header: bool = True
    container: str = "text"
    #: Rows that carry the first part of the names. They also end the preamble.
    superheaders: list[Row] = field(default_factory=list)
    #: Lines below the data.
    trailer: list[Row] = field(default_factory=list)
    #: What was doubtful in taking the table from its source.
    warnings: tuple[str, ...] = ()

    @classmethod
    def of(cls, names: Sequence[str], columns: Sequence[Cells], **rest: Any) -> "Table":
        """From columns that are in memory."""
        first = [as_text(column[:1000]).to_pylist() for column in columns]
        rows = [list(row) for row in zip(*first, strict=True)]
        return cls(list(names), lambda indices: ([columns[i] for i in indices], 0), rows, **rest)

    def around(self, index: int) -> tuple[list[str], list[str]]:
        """The header cells above and below a column's name."""
        above, below = (
            [row[index] for row in rows if index < len(row) and row[index]]
            for rows in (self.superheaders, self.subheaders)
        )
        return above, below

    def first_cells(self, index: int) -> list[str]:
        return [row[index] for row in self.rows if index < len(row)]

    def kind(self, index: int) -> str:
        return commonest_kind(self.first_cells(index)[:200])

    def head(self) -> str:
        """The start of the file in lower case with commas between cells, for format signatures."""
        header = [self.names] if self.has_header else []
        rows = [*self.preamble, *header, *self.subheaders, *self.rows[:2]]
        lines = (",".join(cell.replace(",", ".") for cell in row) for row in rows)
        return "\n".join(lines).translate(NARROW).lower()


def pick_table(tables: Mapping[str, Table], selection: Selection, kind: str) -> Table:
    """The sheet or table that the user named, or else the only one that holds what is wanted."""
    if selection.sheet is not None:
        check_choice("site.sheet", selection.sheet, tables)
        return tables[selection.sheet]
    wanted = {key: t for key, t in tables.items() if any(map(selection.is_wanted, t.names))}
    found = wanted or tables
    # A few rows beside a long table are its summary, or a description of the station.
    found = {key: table for key, table in found.items() if len(table.rows) >= 10} or found
    if not found:
        raise WindlabError("it holds no rows of numbers. Give a table of wind speeds.")
    if len(found) > 1:
        shown = (f"{key} ({listing(table.names, 4)})" for key, table in found.items())
        raise WindlabError(
            f"several {kind} hold data: {listing(shown, 12)}. Choose with site.sheet."
        )
    return next(iter(found.values()))


def commonest_kind(cells: Sequence[str]) -> str:
    kinds = Counter(kind_of(cell) for cell in set(cells[:: 1 + len(cells) // 20]))
    del kinds["missing"]
    return max(sorted(kinds), key=kinds.__getitem__, default="missing")


def numbered_names(count: int) -> list[str]:
    return [f"field {number}" for number in range(1, count + 1)]
