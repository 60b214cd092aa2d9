"""A sheet of an Excel workbook as a Table, by the rules for text."""

import csv
import datetime
import io
import warnings
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

from windlab.errors import WindlabError, check_choice
from windlab.reading.tables.delimited import text_table
from windlab.reading.tables.sources import Source, TooLarge
from windlab.reading.tables.table import Selection, Table, pick_table

OLD_WORKBOOK = b"\xd0\xcf\x11\xe0"
Sheets = dict[str, Iterable[Iterable[object]]]


def workbook_table(source: Source, selection: Selection) -> Table:
    old, tables, refusals = source.data.startswith(OLD_WORKBOOK), {}, []
    with warnings.catch_warnings(action="ignore"):
        sheets = _xls_sheets(source.data) if old else _xlsx_sheets(source.data)
        if selection.sheet is not None:
            check_choice("site.sheet", selection.sheet, sheets)
            sheets = {selection.sheet: sheets[selection.sheet]}
        for title, rows in sheets.items():
            try:
                tables[title] = text_table(
                    source.name, _as_text(rows), Selection(selection.is_wanted)
                )
            except TooLarge:
                raise
            except WindlabError as error:
                refusals.append(f"{title}: {error}".replace("Choose with site.sheet", "Part them"))
    if not tables:
        raise WindlabError(f"no sheet holds one table of numbers. {' '.join(refusals[:3])}")
    return replace(pick_table(tables, selection, "sheets"), container="xls" if old else "xlsx")


def _xlsx_sheets(data: bytes) -> Sheets:
    import openpyxl

    book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # some programs write wrong ones
    return {sheet.title: sheet.iter_rows(values_only=True) for sheet in book.worksheets}


def _xls_sheets(data: bytes) -> Sheets:
    import xlrd

    book = xlrd.open_workbook(file_contents=data, logfile=io.StringIO())

    def values(row: Any) -> Iterator[object]:
        for cell in row:
            if cell.ctype == xlrd.XL_CELL_DATE:
                moment = xlrd.xldate_as_datetime(cell.value, book.datemode)
                yield moment if cell.value > 1 else _cell_text(moment)[11:]
            elif cell.ctype == xlrd.XL_CELL_NUMBER and cell.value.is_integer():
                yield int(cell.value)
            else:  # an error's value is its code, which is no reading
                yield "#N/A" if cell.ctype == xlrd.XL_CELL_ERROR else cell.value

    return {sheet.name: map(values, sheet.get_rows()) for sheet in book.sheets()}


def _as_text(sheet: Iterable[Iterable[object]]) -> bytes:
    rows = [[_cell_text(value) for value in row] for row in sheet]
    width = max(map(len, rows), default=0)
    text = io.StringIO()
    writer = csv.writer(text, delimiter="\t", lineterminator="\n")
    writer.writerows(row + [""] * (width - len(row)) if any(row) else [] for row in rows)
    return text.getvalue().encode()


def _cell_text(value: object) -> str:
    if isinstance(value, datetime.datetime):
        # Excel stores times as fractions of a day, which can fall just short of the second.
        return (value + datetime.timedelta(seconds=0.5)).isoformat(" ", "seconds")
    return "" if value is None else " ".join(str(value).split())
