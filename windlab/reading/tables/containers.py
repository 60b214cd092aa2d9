"""Any source as a Table. Its content says what it is, and its name does not."""

import re

import pyarrow as pa

from windlab.errors import WindlabError, describe
from windlab.reading.tables.delimited import text_table
from windlab.reading.tables.netcdf import netcdf_table
from windlab.reading.tables.parsing import parse_json, parse_xml, xml_as_plain
from windlab.reading.tables.records import records_table
from windlab.reading.tables.sources import Source, check_rows
from windlab.reading.tables.table import Selection, Table
from windlab.reading.tables.text import as_utf8
from windlab.reading.tables.workbooks import OLD_WORKBOOK, workbook_table

# A text file may start with a section such as [Header], or with a title in angle brackets.
_JSON = re.compile(rb'\s*(?:\{\s*["}]|\[\s*(?:[\[{"\]]|-?[\d.]+\s*,|null))')
XML = re.compile(rb"\s*<(?:[?!]|[\w:]+(?:\s+[\w:]+\s*=|\s*>\s*<))")


def open_table(source: Source, selection: Selection) -> Table:
    data = source.data
    try:
        if source.is_workbook or data.startswith(OLD_WORKBOOK):
            return workbook_table(source, selection)
        if data.startswith(b"PAR1"):
            return _parquet_table(source)
        if data.startswith((b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF")):
            return netcdf_table(source, selection)
    except WindlabError:
        raise
    except Exception as error:  # these libraries raise almost anything on a damaged file
        raise WindlabError(
            f"it is damaged or encrypted ({describe(error)}). Export it again."
        ) from error
    text = as_utf8(data, selection.encoding)
    if _JSON.match(text):
        return records_table(parse_json(source.name, text), selection, "JSON")
    if XML.match(text):
        return records_table(xml_as_plain(parse_xml(source.name, text)), selection, "XML")
    return text_table(source.name, text, selection)


def _parquet_table(source: Source) -> Table:
    from pyarrow import parquet

    file = parquet.ParquetFile(pa.BufferReader(source.data))
    check_rows(source.name, file.metadata.num_rows)
    table = file.read()
    flat = [i for i, kind in enumerate(table.schema.types) if not pa.types.is_nested(kind)]
    table = table.select(flat)
    table.validate(full=True)
    columns = [column.combine_chunks() for column in table.columns]
    return Table.of(table.column_names, columns, container="Parquet")
