"""From a line of text to its cells."""

import csv
import re
from itertools import pairwise

from windlab.reading.tables.table import Row

# Layouts whose cells are set apart by spaces; in the second, a date and its time are one cell.
SPACES, SPACES_BUT_STAMPS = " ", "  "
ONE_COLUMN = ""
SEPARATORS = ("\t", ";", "|", ",", SPACES, SPACES_BUT_STAMPS, ONE_COLUMN)
_SPACED_CELL = r'"[^"]*"|\S+(?: [(\[][^)\]]*[)\]])?'
SPACED = {
    SPACES: re.compile(_SPACED_CELL),
    SPACES_BUT_STAMPS: re.compile(rf"\S+[-/.]\d+ \d\d?:\S+|{_SPACED_CELL}"),
}


def split(line: str, separator: str) -> Row:
    if separator == ONE_COLUMN:
        return [line.strip().strip('"')]
    if separator in SPACED:
        if separator == SPACES and not any(mark in line for mark in '"(['):
            return line.split()
        return [cell.strip('"') for cell in SPACED[separator].findall(line)]
    if '"' in line:
        try:
            cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
        except csv.Error:
            cells = line.split(separator)
    else:
        cells = line.split(separator)
    return [cell.strip() for cell in cells]


def uncommented(line: str) -> str:
    return line if line.startswith(("#N/A", "#n/a")) else re.sub(r"^(\"?)[#%!]+ *", r"\1", line)


def column_spans(lines: list[str], width: int, separator: str) -> list[tuple[int, int]] | None:
    """Where each column lies, if spaces line the cells up below each other."""
    found = ([cell.span() for cell in SPACED[separator].finditer(line)] for line in lines)
    rows = [spans for spans in found if len(spans) == width]
    columns = [(min(s for s, _ in c), max(e for _, e in c)) for c in zip(*rows, strict=True)]
    apart = all(one[1] < other[0] for one, other in pairwise(columns))
    padded = any("  " in line for line in lines)
    return columns if columns and apart and padded else None


def placed(line: str, spans: list[tuple[int, int]]) -> Row | None:
    """A line's words by the column that each stands over. None if some stand over no column."""
    row = [""] * len(spans)
    for word in re.finditer(r"[^\s#]+", line):
        overlaps = [min(word.end(), end) - max(word.start(), start) for start, end in spans]
        if max(overlaps) < -4:
            return None
        index = overlaps.index(max(overlaps))
        row[index] = f"{row[index]} {word[0]}".strip()
    return row
