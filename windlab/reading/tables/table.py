"""A file as named columns, whatever it was stored as."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from windlab.reading.tables.cells import NARROW, Cells, kind_of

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


def commonest_kind(cells: Sequence[str]) -> str:
    kinds = Counter(kind_of(cell) for cell in set(cells[:: 1 + len(cells) // 20]))
    del kinds["missing"]
    return max(sorted(kinds), key=kinds.__getitem__, default="missing")


def numbered_names(count: int) -> list[str]:
    return [f"field {number}" for number in range(1, count + 1)]
