"""Any source as a Table: text, workbooks, Parquet and NetCDF."""

import csv
import datetime
import io
import warnings
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import pyarrow as pa

from windlab.errors import WindlabError, check_choice, describe, listing
from windlab.reading.tables.cells import Cells, as_text
from windlab.reading.tables.delimited import text_table
from windlab.reading.tables.netcdf import netcdf_columns
from windlab.reading.tables.sources import Source, TooLarge, check_rows
from windlab.reading.tables.table import Selection, Table
from windlab.reading.tables.text import as_utf8


def open_table(source: Source, selection: Selection) -> Table:
    data, is_wanted = source.data, selection.is_wanted
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise WindlabError("it is an old or encrypted Excel workbook. Save it as xlsx or CSV.")
    try:
        if source.is_workbook:
            return _workbook_table(source, selection.sheet, is_wanted)
        if data.startswith(b"PAR1"):
            return _parquet_table(source)
        if data.startswith((b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF")):
            columns, preamble = netcdf_columns(source, selection)
            return replace(_arrow_table(pa.table(columns), "NetCDF"), preamble=preamble)
    except WindlabError:
        raise
    except Exception as error:  # these libraries raise almost anything on a damaged file
        raise WindlabError(f"it is damaged ({describe(error)}). Export it again.") from error
    return text_table(source.name, as_utf8(data, selection.encoding), is_wanted)


def _workbook_table(source: Source, sheet: str | None, is_wanted: Callable[[str], bool]) -> Table:
    import openpyxl

    with warnings.catch_warnings(action="ignore"):
        book = openpyxl.load_workbook(io.BytesIO(source.data), read_only=True, data_only=True)
        if sheet is not None:
            check_choice("site.sheet", sheet, book.sheetnames)
        tables = {}
        for page in [book[sheet]] if sheet else book.worksheets:
            try:
                tables[page.title] = text_table(source.name, _sheet_as_text(page), is_wanted)
            except TooLarge:
                raise
            except WindlabError:
                continue
    wanted = {title: t for title, t in tables.items() if any(map(is_wanted, t.names))} or tables
    if not wanted:
        raise WindlabError("no sheet holds rows of numbers. Give a table of wind speeds.")
    if len(wanted) > 1:
        raise WindlabError(f"several sheets hold data: {listing(wanted)}. Choose with site.sheet.")
    return replace(*wanted.values(), container="xlsx")


def _sheet_as_text(sheet: Any) -> bytes:
    sheet.reset_dimensions()  # some programs write wrong ones
    rows = [[_cell_text(value) for value in row] for row in sheet.iter_rows(values_only=True)]
    width = max(map(len, rows), default=0)
    text = io.StringIO()
    writer = csv.writer(text, delimiter="\t", lineterminator="\n")
    writer.writerows(row + [""] * (width - len(row)) for row in rows if any(row))
    return text.getvalue().encode()


def _cell_text(value: object) -> str:
    if isinstance(value, datetime.datetime):
        # Excel stores times as fractions of a day, which can fall just short of the second.
        return (value + datetime.timedelta(seconds=0.5)).isoformat(" ", "seconds")
    return "" if value is None else " ".join(str(value).split())


def _parquet_table(source: Source) -> Table:
    from pyarrow import parquet

    file = parquet.ParquetFile(pa.BufferReader(source.data))
    check_rows(source.name, file.metadata.num_rows)
    table = file.read()
    flat = [i for i, kind in enumerate(table.schema.types) if not pa.types.is_nested(kind)]
    table = table.select(flat)
    table.validate(full=True)
    return _arrow_table(table, "Parquet")


def _arrow_table(table: Any, container: str) -> Table:
    def load(indices: Sequence[int]) -> tuple[list[Cells], int]:
        return [table.column(index).combine_chunks() for index in indices], 0

    first = [as_text(column).to_pylist() for column in table.slice(0, 200).columns]
    rows = [list(row) for row in zip(*first, strict=True)]
    return Table(list(table.column_names), load, rows, container=container)
