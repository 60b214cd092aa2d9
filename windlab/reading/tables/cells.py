"""What a table's cells hold: numbers, dates, missing-value markers or text."""

import re
from collections.abc import Callable
from functools import lru_cache
from typing import Any, TypeAlias

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from windlab.arrays import Array
from windlab.reading.tables.text import CELL_WORDS

#: One column, as a pyarrow array.
Cells: TypeAlias = Any

_MARKERS = set(CELL_WORDS["markers"])
_PLAIN_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_UNIT_SUFFIX = rf"\s*(?:{'|'.join(map(re.escape, CELL_WORDS['suffixes']))})?"
_NUMBER = re.compile(rf"({_PLAIN_NUMBER}){_UNIT_SUFFIX}", re.IGNORECASE | re.ASCII)
_DATE = re.compile(
    r"\d{4}-\d\d$|\d{1,4}([-/. ])\s?\d{1,2}\1\s?\d{1,4}(?!\d)|\d{8}[ T_:] ?\d|\d{4}年"
    r"|(?:[^\W\d]{3,9},? )?\d{1,2}\.?[-/. ]?[^\W\d]{3,9}\.?[-/., ]*\d{2}"
    r"|(?:[^\W\d]{3,9},? )?[^\W\d]{3,9}\.?[-/ ]\d{1,2}[-/, ]+\d{4}"
)
# East Asian keyboards type a full-width twin of each ASCII sign.
NARROW = {wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)}
_PLAIN_SIGNS = NARROW | str.maketrans("−", "-", "\xa0\u202f")
_CLOCK = re.compile(r"\d\d?[:h]\d\d(:\d\d)?( ?[ap]\.?m?\.?)?$|\d{4} ?utc$", re.IGNORECASE)
# Services set a doubtful value in brackets, or put a sign beside it.
_MARKED = re.compile(r"[(\[*?~]\s*-?[\d.,]*\d\s*[)\]]?|-?[\d.,]*\d\s*[-)\]*?#!]+")
_BOUND = re.compile(r"[<>≤≥]=? ?[\d.,]+|[\d.,]+ ?\+")
#: What to_numbers says of a cell that gave no number, unless it is blank or a marker.
TEXT, MARKED = 1, 2


def is_marker(cell: str) -> bool:
    return cell.lower() in _MARKERS or not cell.strip("-/*?._ ")


def number_in(cell: str) -> float | None:
    plain = cell.translate(_PLAIN_SIGNS).lstrip("'").strip()
    if "," in plain and "." in plain:
        thousands = "," if plain.index(",") < plain.index(".") else "."
        plain = plain.replace(thousands, "")
    found = _NUMBER.fullmatch(plain.replace(",", "."))
    return float(found[1]) if found else None


@lru_cache(maxsize=4096)
def kind_of(cell: str) -> str:
    """One of `number`, `date`, `clock`, `missing` and `text`."""
    if is_marker(cell):
        return "missing"
    if (
        number_in(cell) is not None
        or cell.lower() in CELL_WORDS["numbers"]
        or _MARKED.fullmatch(cell)
        or _BOUND.fullmatch(cell)
    ):
        return "number"
    if _CLOCK.match(cell):
        return "clock"
    return "date" if _DATE.match(cell) else "text"


def as_text(cells: Cells) -> Cells:
    return pc.utf8_trim_whitespace(cells.cast(pa.large_string()).fill_null(""))


def distinct(cells: Cells) -> tuple[list[str], Array]:
    """The distinct texts of a column, and each cell's index among them."""
    encoded = cells.dictionary_encode()
    return encoded.dictionary.to_pylist(), encoded.indices.to_numpy()


def to_numbers(
    cells: Cells, read_word: Callable[[str], float | None] = number_in
) -> tuple[Array, Array]:
    """The numbers, NaN where there is none; and for each cell 0, TEXT or MARKED."""
    faults = np.zeros(len(cells), dtype=np.int8)
    if pa.types.is_float32(cells.type):
        cells = as_text(cells)  # keeps 5.1 from becoming 5.099999904
    try:
        cells[:100].cast(pa.float64(), safe=False)  # a cast that fails is slow to do so
        return np.array(cells.cast(pa.float64(), safe=False), dtype=float), faults
    except (pa.ArrowInvalid, pa.ArrowNotImplementedError):
        text = as_text(cells)
    dotted = pc.replace_substring(text, ",", ".")
    plain = pc.match_substring_regex(dotted, f"^{_PLAIN_NUMBER}$")
    numbers = np.array(pc.if_else(plain, dotted, None).cast(pa.float64()), dtype=float)
    rest = np.flatnonzero(~np.array(plain, dtype=bool))
    texts, which = distinct(text.take(rest))
    parsed = np.array([read_word(text) for text in texts], dtype=float)
    kinds = [0 if is_marker(t) else MARKED if _MARKED.fullmatch(t) else TEXT for t in texts]
    numbers[rest], faults[rest] = parsed[which], (np.isnan(parsed) * np.array(kinds, int))[which]
    return numbers, faults
