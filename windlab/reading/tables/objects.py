"""A DataFrame, a Series or an xarray object as a Table."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import pyarrow as pa

from windlab.errors import WindlabError
from windlab.reading.tables.cells import Cells
from windlab.reading.tables.netcdf import dataset_table
from windlab.reading.tables.table import Selection, Table


def stated_unit(data: Any) -> Any:
    """As pandas and xarray, or pint, astropy and netCDF4, attach one."""
    attributes = getattr(data, "attrs", {})
    for key in ("units", "unit"):
        found = attributes.get(key, getattr(data, key, None))
        # A DataFrame offers a column named `unit` as an attribute too.
        if found is not None and not hasattr(found, "iloc"):
            return found
    return None


def object_table(data: Any, selection: Selection) -> Table:
    kind = type(data).__name__
    if hasattr(data, "data_vars"):
        return dataset_table(kind, data, selection, kind)
    if hasattr(data, "coords"):
        dataset = data.to_dataset(name=data.name or "value")
        return replace(dataset_table(kind, dataset, selection, kind), has_header=False)
    if not hasattr(data, "iloc"):
        raise WindlabError(
            f"windlab.read takes a path, a DataFrame, a Series or an xarray object, not a {kind}. "
            "windlab.fit takes bare speeds."
        )
    frame = data if data.ndim == 2 else data.to_frame(data.name or "value")
    index, units = frame.index, stated_unit(data)
    levels = [index.get_level_values(level) for level in range(index.nlevels)]
    # Row numbers say nothing, and could be taken for readings.
    levels = [level for level in levels if level.name or level.dtype.kind not in "iu"]
    depth = frame.columns.nlevels
    labels = [[str(level.name or "index"), *[""] * depth] for level in levels]
    for label in frame.columns:
        parts = [str(part) for part in (label if depth > 1 else [label])]
        unit = units.get(label) if isinstance(units, Mapping) else units if data.ndim == 1 else None
        labels.append([*("" if p.startswith("Unnamed: ") else p for p in parts), str(unit or "")])
    if not frame.size:
        raise WindlabError("it is empty. Give a table of wind speeds.")
    names, *below = map(list, zip(*labels, strict=True))
    if levels and depth > 1:
        for row, title in zip(below, frame.columns.names[1:], strict=False):
            row[0] = str(title or "")
    whole = (
        [["units", str(units)]]
        if units and data.ndim == 2 and not isinstance(units, Mapping)
        else []
    )
    columns = [*levels, *(frame.iloc[:, place] for place in range(frame.shape[1]))]
    named = data.ndim == 2 and not all(isinstance(label, int) for label in frame.columns)
    return Table.of(
        [name or f"field {place}" for place, name in enumerate(names, 1)],
        [_cells(column) for column in columns],
        preamble=whole, subheaders=below, has_header=named, container=kind,
    )  # fmt: skip


def _cells(column: Any) -> Cells:
    if column.dtype.kind in "fiuM":
        try:
            cells = pa.array(column, from_pandas=True)
            return cells.combine_chunks() if isinstance(cells, pa.ChunkedArray) else cells
        except pa.ArrowException:
            pass
    texts = (None if gap else str(value) for value, gap in zip(column, column.isna(), strict=True))
    return pa.array(texts, pa.large_string())
