"""Which column tells a file's stations apart."""

from collections.abc import Mapping

import pyarrow as pa
import pyarrow.compute as pc

from windlab.reading.columns import Column
from windlab.reading.tables.cells import Cells, as_text


def station_cells(
    named: list[Column],
    places: list[Column],
    cells: Mapping[int, Cells],
    time_cells: Mapping[str, Cells],
    given: bool,
) -> Cells | None:
    """The column that names each row's station, or any other that explains why times repeat."""

    def joined(*columns: Cells) -> Cells:
        return pc.binary_join_element_wise(
            *map(as_text, columns), pa.scalar(" ", pa.large_string())
        )

    # A column of names that differ in every row counts rows, and not stations.
    stations = [as_text(cells[column.index]) for column in named]
    stations = [own for own in stations if given or 2 * len(own.unique()) <= max(len(own), 2)]
    if several := [own for own in stations if given or len(own.unique()) > 1]:
        return several[0]
    position = [cells[c.index] for c in places if c.role in ("latitude", "longitude")]
    rivals = [*([joined(*position)] if position else []), *(cells[c.index] for c in places)]
    rivals = [own for own in rivals if 1 < len(own.unique()) <= len(own) / 2]
    times = joined(*time_cells.values()) if rivals else None
    if times is not None and (count := len(times.unique())) < 0.6 * len(times):
        for own in rivals:
            explains = len(joined(times, own).unique()) > 0.9 * len(times)
            if explains and len(own.unique()) <= 2 * len(times) / count:
                return as_text(own)
    return next(iter(stations), None)
