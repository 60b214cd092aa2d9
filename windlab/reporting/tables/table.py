"""A table, and its forms as text, CSV and LaTeX. Users' text stays text in each."""

import csv
import io
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

_LATEX = {
    "\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}",
    "<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "[": "{[}", "]": "{]}",
    "*": "{*}", "°": r"$^\circ$", "²": "$^2$", "³": "$^3$", "\n": " ", "\r": " ",
    **{mark: "\\" + mark for mark in "&%$#_{}"},
}  # fmt: skip


@dataclass(frozen=True)
class Table:
    name: str
    title: str
    columns: list[str]
    rows: list[list[Any]]
    note: str = ""

    @classmethod
    def of(
        cls, name: str, title: str, records: Iterable[Mapping[str, Any]], note: str = ""
    ) -> "Table":
        """From one mapping for each row. Columns that are empty throughout are left out."""
        rows = list(records)
        keys = dict.fromkeys(key for row in rows for key in row)
        columns = [key for key in keys if any(row.get(key) not in (None, "") for row in rows)]
        return cls(name, title, columns, [[row.get(key) for key in columns] for row in rows], note)

    @property
    def numeric(self) -> list[bool]:
        return [
            not any(isinstance(cell, str) for cell in column)
            for column in zip(*self.rows, strict=True)
        ]

    def texts(self, most: int | None = None) -> list[list[str]]:
        """The cells as people read them; a column's numbers share their decimals where they can."""
        columns = [_column_texts(column) for column in zip(*self.rows[:most], strict=True)]
        return [list(row) for row in zip(*columns, strict=True)]

    def csv(self) -> str:
        return csv_text([self.columns, *self.rows])

    def latex(self) -> str:
        def line(cells: Sequence[str]) -> str:
            return " & ".join("".join(_LATEX.get(c, c) for c in cell) for cell in cells) + r" \\"

        alignment = "".join("r" if numeric else "l" for numeric in self.numeric)
        body = [line(self.columns), r"\hline", *map(line, self.texts())]
        return "\n".join(
            [rf"\begin{{tabular}}{{{alignment}}}", r"\hline", *body, r"\hline", "\\end{tabular}\n"]
        )


def number(value: float | None) -> str:
    return _column_texts([value])[0]


def _column_texts(cells: Sequence[Any]) -> list[str]:
    sizes = sorted(abs(cell) for cell in cells if isinstance(cell, float) and cell)
    decimals = max(3 - math.floor(math.log10(sizes[len(sizes) // 2])), 0) if sizes else 0
    if sizes and 1000 <= sizes[-1] < 1.2 * sizes[0] and len(sizes) > 1:
        decimals = 1  # likelihoods differ in their last digits
    while decimals and all(round(size, decimals - 1) == size for size in sizes):
        decimals -= 1
    scattered = bool(sizes) and sizes[0] < 1e-4 and sizes[-1] > 100 * sizes[0]

    def text(cell: Any) -> str:
        if cell is None:
            return "–"
        if isinstance(cell, bool):
            return "yes" if cell else "no"
        if not isinstance(cell, float):
            return str(cell)
        if scattered or decimals > 6 or not 10.0**-decimals <= abs(cell) < 1e8:
            return f"{cell:.3g}"
        return f"{cell:.{decimals}f}"

    return [text(cell) for cell in cells]


def csv_text(rows: Iterable[Sequence[Any]]) -> str:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    out = io.StringIO()
    csv.writer(out).writerows(
        [
            f"'{cell}" if isinstance(cell, str) and re.match(r"\s*[=+\-@]|[\t\r]", cell) else cell
            for cell in row
        ]
        for row in rows
    )
    return out.getvalue()
