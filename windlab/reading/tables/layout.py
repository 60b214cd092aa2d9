"""Where the header and the data lie in a text file, and what separates their cells."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import accumulate, groupby, pairwise

from windlab.reading.tables.cells import kind_of, number_in
from windlab.reading.tables.separators import (
    ONE_COLUMN,
    SEPARATORS,
    SPACED,
    column_spans,
    placed,
    split,
    uncommented,
)
from windlab.reading.tables.table import Row, commonest_kind

DATA_KINDS = ("number", "date", "clock")
_HEADER_REACH = 8
_CELL_START = r'(?:^|[\t;|,]|\s\s)[\s"]*'
_NUMBERS, _WORDS = (re.compile(_CELL_START + sign) for sign in (r"[-.]?\d", r"[^\W\d]"))


@dataclass(frozen=True)
class Layout:
    separator: str
    #: What each column holds, as `kind_of` names it.
    kinds: list[str]
    preamble: list[Row]
    #: The rows of data, by line number.
    rows: dict[int, Row]
    header: Row | None = None
    superheaders: list[Row] = field(default_factory=list)
    subheaders: list[Row] = field(default_factory=list)
    #: Whether the header names a column that the caller is looking for.
    recognised: bool = False
    #: Where each column lies, if spaces line them up.
    spans: list[tuple[int, int]] | None = None

    @property
    def width(self) -> int:
        return len(self.kinds)


def find_layout(lines: list[str], is_wanted: Callable[[str], bool]) -> Layout | None:
    """The first layout whose header names a wanted column, or else the most plausible one."""
    plausible = []
    for layout in _layouts(lines, is_wanted):
        if layout.recognised:
            return layout
        plausible.append(layout)
        # These columns are clean, so what another separator takes for a header is a title.
        clean = len(layout.header or ()) > 2 or (
            layout.width > 2 and "text" not in layout.kinds[1:]
        )
        if clean and layout.separator.strip(" "):
            break
    return plausible[0] if plausible else None


def _layouts(lines: list[str], is_wanted: Callable[[str], bool]) -> Iterator[Layout]:
    end = _end_of_main_block(lines)
    last_lines = [line for line in lines[:end] if line.strip()][-3:]
    for separator in SEPARATORS:
        if separator.strip(" ") and not any(separator in line for line in last_lines):
            continue
        rows = {
            number: row
            for number, line in enumerate(lines)
            if any(row := split(uncommented(line), separator))
        }
        kinds = _column_kinds([row for number, row in rows.items() if number < end])
        if not kinds or (len(kinds) == 1) != (separator == ONE_COLUMN):
            continue
        layout = _locate(lines, rows, kinds, separator, is_wanted)
        if layout and not _is_decimal_commas(layout):
            yield layout


def _end_of_main_block(lines: list[str]) -> int:
    """Where the richest run of like lines of numbers ends. Notes and other tables may follow."""

    def shape(line: str) -> object:
        return [line.count(mark) for mark in "\t;|"], min(line.count(","), 3), not line.strip()

    def richness(line: str) -> float:
        cells = line[:300] if re.search(r"[\t;|,]", line) else line[:300].replace(" ", ",")
        return max(len(_NUMBERS.findall(cells)) - len(_WORDS.findall(cells)) / 2, 0)

    runs = [list(run) for _, run in groupby(lines, shape)]
    # A line by itself is no table, however many numbers it holds.
    scores = [sum(sorted(map(richness, run))[:-1]) for run in runs]
    ends = accumulate(map(len, runs))
    return max(zip(scores, ends, strict=True))[1]


def _column_kinds(rows: list[Row]) -> list[str]:
    """What each column holds, judged by the last rows that hold any data."""
    with_data = []
    for row in reversed(rows):
        if any(kind_of(cell) in DATA_KINDS for cell in row):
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


def is_data(row: Row, kinds: list[str]) -> bool:
    if 2 * len(row) < len(kinds) or _is_labelled(row, kinds):
        return False
    agreeing = clashing = 0
    for cell, expected in zip(row, kinds, strict=False):
        kind = kind_of(cell)
        if expected in DATA_KINDS and kind != "missing":
            agreeing += (kind == expected) * (1 if kind == "number" else 4)
            clashing += (kind != expected) * (1 if expected == "number" else 4)
    return agreeing > 0 and clashing <= agreeing / 4


def _is_labelled(row: Row, kinds: list[str]) -> bool:
    """Whether a word stands where the rows have their time or number, as in `height,10,80`."""
    return kinds[0] in DATA_KINDS and kind_of(row[0]) == "text"


def is_gap(row: Row) -> bool:
    return all(kind_of(cell) == "missing" for cell in row)


def _locate(
    lines: list[str],
    numbered: dict[int, Row],
    kinds: list[str],
    separator: str,
    is_wanted: Callable[[str], bool],
) -> Layout | None:
    numbers, rows, width = list(numbered), list(numbered.values()), len(kinds)

    def starts_data(index: int) -> bool:
        dates = [cell for cell, kind in zip(rows[index], kinds, strict=False) if kind == "date"]
        steady = all(is_data(row, kinds) or is_gap(row) for row in rows[index + 1 : index + 4])
        return is_data(rows[index], kinds) and all(dates[:1]) and steady

    def from_row(index: int) -> dict[int, Row]:
        return dict(zip(numbers[index:], rows[index:], strict=True))

    first = next((index for index in range(len(rows)) if starts_data(index)), None)
    if first is None:
        first = next((index for index, row in enumerate(rows) if is_data(row, kinds)), None)
    if first is None:
        return None
    # The first rows may have words where the later ones have numbers.
    while (
        first
        and len(rows[first - 1]) == width
        and kind_of(rows[first - 1][0]) == kinds[0] in DATA_KINDS
    ):
        first -= 1
    spans, heads = None, dict(enumerate(rows[:first]))
    if separator in SPACED:
        spans = column_spans([lines[n] for n in numbers[first : first + 200]], width, separator)
        for index in range(max(first - _HEADER_REACH, 0), first):
            if len(rows[index]) != width:
                heads[index] = (spans and placed(lines[numbers[index]], spans)) or []
    above = [i for i in range(first) if not is_gap(rows[i])]
    while above and is_data(rows[above[-1]], kinds) and all(rows[above[-1]][:1]):
        above.pop()

    def merit(index: int) -> tuple[bool, int, int]:
        wanted = any(is_wanted(cell) for cell in heads[index] if cell)
        named = len({cell for cell in heads[index][:width] if cell})
        return wanted, min(named, 2), index if wanted else named - index

    def leads_to_data(index: int) -> bool:
        return all(2 * len(rows[other]) > width for other in above if other > index)

    candidates = [
        index
        for index in above[-_HEADER_REACH:]
        if (_may_be_header(heads[index], kinds) and (merit(index)[0] or leads_to_data(index)))
        or (
            1 < width == len(heads[index]) < 5 and index == first - 1 and is_wanted(heads[index][0])
        )
    ]
    start = above[-1] + 1 if above else 0
    axes = [i for i in (start - 1, start) if i >= 0 and _is_axis(rows[i], width)]
    if axes and not any(len(list(filter(None, heads[i]))) > width / 2 for i in candidates):
        index = axes[0]
        return Layout(separator, kinds, rows[:index], from_row(index + 1), rows[index], spans=spans)
    if not candidates:
        return Layout(separator, kinds, rows[:start], from_row(start), spans=spans)
    header = max(candidates, key=merit)
    start = header + 1
    while start < first and _is_subheader(rows[start], kinds):
        start += 1
    names, below = heads[header], [heads[index] for index in range(header + 1, start)]
    # A row that fits no columns still says something, such as the unit.
    preamble = rows[:header] + [rows[i] for i in range(header + 1, start) if not heads[i]]
    over: list[Row] = []
    for index in range(header - 1, max(header - 3, -1), -1):
        adjoins = numbers[header] - numbers[index] == header - index
        if not (adjoins and _is_superheader(heads[index], names, width)):
            break
        over.insert(0, _spread(heads[index], names))
    if len(names) == width - 1 and _counts_rows(rows[start:]):
        names = ["", *names]
    names = _spread(names, below[0]) if below and len(set(below[0])) < len(below[0]) else names
    return Layout(
        separator, kinds, preamble, from_row(start), names, over, below, merit(header)[0], spans
    )


def _may_be_header(row: Row, kinds: list[str]) -> bool:
    above_data = [cell for cell, kind in zip(row, kinds, strict=False) if kind in DATA_KINDS]
    named = sum(bool(cell) and kind_of(cell) not in DATA_KINDS for cell in above_data)
    numbers = sum(kind_of(cell) in DATA_KINDS for cell in above_data)
    enough = 2 * named >= sum(kind in DATA_KINDS for kind in kinds) or (named > 1 and not numbers)
    return enough and len(row) > len(kinds) / 2


def _is_axis(row: Row, width: int) -> bool:
    """Whether a row heads a matrix: a label or two, then rising numbers, clock times or dates."""
    cells = [cell for cell in row if kind_of(cell) in DATA_KINDS]
    if len(cells) < max(4, width - 7) or kind_of(row[0]) in DATA_KINDS:
        return False
    numbers = [number_in(cell) for cell in cells]
    if all(number is None for number in numbers):
        return len(set(cells)) == len(cells)
    return all(a is not None and b is not None and a < b for a, b in pairwise(numbers))


def _is_subheader(row: Row, kinds: list[str]) -> bool:
    own = [kind_of(cell) for cell in row]
    if "date" in own or (len(kinds) == 1 and is_gap(row)):
        return False
    return own.count("number") <= own.count("text") / 2 or kind_of(row[0]) not in DATA_KINDS


def _is_superheader(row: Row, names: Row, width: int) -> bool:
    """A line of notes has its words at the left, and names that need no help have none above."""
    if len(row) < width - 2 or len(row) > max(width, len(names)) + 1 or not any(row[1:]):
        return False
    if len(set(filter(None, names))) < len(list(filter(None, names))) or not row[0]:
        return True
    return len(row) >= width > 2 and all(kind_of(cell) == "text" for cell in row[1:width])


def _spread(row: Row, below: Row) -> Row:
    """A merged cell has its text at the left, over names that repeat."""
    spread = list(row)
    if all(row[1:2]) or all(row[2:3]):
        for index in range(2, min(len(row), len(below))):
            repeated = below[index] and below.count(below[index]) > 1
            spread[index] = row[index] or (spread[index - 1] if repeated else "")
    return spread


def _counts_rows(rows: list[Row]) -> bool:
    """R writes each row's number first, and no name for that column."""
    firsts = [row[0] for row in rows[:5]]
    return all(row[-1] for row in rows[:5]) and firsts == [str(n + 1) for n in range(len(firsts))]


def _is_decimal_commas(layout: Layout) -> bool:
    """Whether what looks like two comma-separated columns is one column of numbers like 5,3."""
    if layout.separator != "," or layout.width != 2 or len(layout.header or ()) == 2:
        return False
    rows = [row for row in layout.rows.values() if not is_gap(row)]
    digits_only = all(cell.lstrip("-").isdecimal() for row in rows for cell in row)
    if not digits_only:
        return False
    wholes = [int(row[0].lstrip("-")[:18]) for row in rows]
    return wholes != sorted(set(wholes))
