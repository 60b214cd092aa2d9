"""Everything of use in one file, as arrays; and several files joined."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from windlab.arrays import Array
from windlab.errors import WindlabError, describe, listing
from windlab.reading import cleaning, units, vocabulary
from windlab.reading.columns import (
    Column,
    describe_columns,
    find_column,
    match_format,
    preamble_position,
    preamble_unit,
    speed_columns,
)
from windlab.reading.formats.format import Format
from windlab.reading.tables.cells import Cells, as_text, to_numbers
from windlab.reading.tables.containers import open_table
from windlab.reading.tables.sources import Source
from windlab.reading.tables.table import Selection, Table
from windlab.reading.tables.text import fold
from windlab.reading.times import time_columns
from windlab.sites.options import SiteOptions

# A title, a position, then the number of sectors with a factor and an offset, and their shares.
_WASP_TAB = re.compile(
    rb"[^\n]*\n(?:[ \t]*[-\d.]+(?=\s)){3}\s*?\n[ \t]*\d+(?:[ \t]+[-\d.]+){2,3}\s*?\n"
    rb"(?:[ \t]*[\d.]+(?=\s)){5,}\s*?\n"
)


@dataclass(frozen=True, eq=False)
class Channel:
    """One measured quantity. Speeds also carry their unit and why each gap is one."""

    name: str
    height: float | None
    values: Array
    reasons: Array | None = None
    unit: str = ""
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Extract:
    format: Format
    container: str
    columns: list[Column]
    n_rows: int
    #: By quantity: speed, direction, temperature and pressure.
    series: dict[str, list[Channel]]
    time_cells: dict[str, Cells]
    time_header: str
    stations: Cells | None
    position: dict[str, float]
    malformed: int
    warnings: list[str] = field(default_factory=list)


def open_columns(
    source: Source, options: SiteOptions, formats: Sequence[Format]
) -> tuple[Table, Format, list[Column]]:
    named = (fold(name) for described in formats for name in described.columns)
    known = {name for name in named if not name.startswith("field ")}

    def is_wanted(name: str) -> bool:
        if options.speed and fold(name) == fold(options.speed):
            return True
        return (
            vocabulary.names_a_speed(name)
            or fold(name) in known
            or bool(vocabulary.component_of(name))
        )

    part = options.sheet, options.encoding, options.latitude, options.longitude
    table = open_table(source, Selection(is_wanted, *part))
    if _WASP_TAB.match(source.data):
        raise WindlabError(
            "it is a WAsP .tab histogram, which holds no readings. Give the time series instead."
        )
    described = match_format(table, formats)
    if described.adjust:
        try:
            table = described.adjust(table)
        except Exception as error:  # this may be a plugin's code
            raise WindlabError(
                f"it looks like {described.name}, but departs from that format "
                f"({describe(error)}). Download it again, or export it as plain CSV."
            ) from error
    return table, described, describe_columns(table, described)


def extract(source: Source, options: SiteOptions, formats: Sequence[Format]) -> Extract:
    table, described, columns = open_columns(source, options, formats)

    def having(role: str, key: str = "", named: str | None = None) -> list[Column]:
        return (
            [find_column(columns, key, named)] if named else [c for c in columns if c.role == role]
        )

    speeds = speed_columns(table, columns, options)
    directions = having("direction", "site.direction", options.direction)
    stations = having("station", "site.station_column", options.station_column)[:1]
    timing = time_columns(table, [c for c in columns if c not in speeds], options.time)
    air = having("temperature") + having("pressure")
    used = [*speeds, *having("v"), *directions, *stations, *timing.values(), *air]
    indices = sorted({column.index for column in used})
    loaded, malformed = table.load(indices)
    cells = dict(zip(indices, _without_filler_rows(loaded, indices, timing), strict=True))

    series: dict[str, list[Channel]] = {
        "speed": [],
        "direction": [],
        "temperature": [],
        "pressure": [],
    }
    for column in directions:
        degrees = cleaning.clean_directions(
            cells[column.index], column.label, described.zero_is_no_direction
        )
        series["direction"].append(Channel(column.name, column.height, degrees))
    for column in speeds:
        unit, warnings = _unit(column, table, described, options)
        height = column.height or described.height
        if column.role == "u":
            north = next(c for c in having("v") if c.height == column.height)
            name = f"hypot({column.name.split(' (')[0]},{north.name.split(' (')[0]})"
            values, reasons, degrees = cleaning.clean_components(
                cells[column.index], cells[north.index], unit
            )
            series["direction"].append(Channel(name, height, degrees))
        else:
            name, (values, reasons) = column.name, cleaning.clean_speeds(cells[column.index], unit)
        series["speed"].append(Channel(name, height, values, reasons, unit, warnings))
    for column in air:
        numbers = to_numbers(cells[column.index])[0]
        if column.role == "pressure":
            converted = units.to_hectopascal(numbers, column.label)
        else:
            converted = units.to_celsius(numbers, column.label)
        if converted is not None:
            series[str(column.role)].append(Channel(column.name, column.height, converted))
    return Extract(
        described,
        table.container,
        columns,
        len(cells[indices[0]]),
        series,
        {part: cells[column.index] for part, column in timing.items()},
        " ".join(column.label for column in timing.values()),
        as_text(cells[stations[0].index]) if stations else None,
        preamble_position(table),
        malformed,
    )


def _without_filler_rows(
    loaded: list[Cells], indices: list[int], timing: dict[str, Column]
) -> list[Cells]:
    """Drops empty rows, and rows with a word for a time: repeated headers, totals and means."""
    keep = pa.array(np.any([np.array(column.is_valid()) for column in loaded], axis=0))
    lead = timing.get("stamp") or timing.get("year")
    if lead and pa.types.is_large_string((text := loaded[indices.index(lead.index)]).type):
        # Looking at first letters is quick, and usually shows that there is nothing to do.
        last_in_order = pc.max(text).as_py() or ""
        if last_in_order[:1] > "9":
            worded = pc.match_substring_regex(text, r"^\PN*\pL{4}\PN*$").fill_null(False)
            keep = pc.and_not(keep, worded)
    return loaded if pc.all(keep).as_py() else [column.filter(keep) for column in loaded]


def _unit(
    column: Column, table: Table, described: Format, options: SiteOptions
) -> tuple[str, tuple[str, ...]]:
    """A speed column's unit, and any warnings about the column."""
    warnings = []
    if column.role == "other statistic":
        warnings.append(
            f"{column.name} is named like a gust, an extreme or a deviation, not a mean."
        )
    stated = column.unit or preamble_unit(table)
    if options.unit and stated and options.unit != stated:
        warnings.append(
            f"The file gives {column.name} in {stated}, but site.unit={options.unit} is used."
        )
    if not (options.unit or stated):
        if described.unit_varies:
            raise WindlabError(
                f"{described.name} files come in mph or in m/s, and this one does not show which. "
                "Set site.unit=mph or site.unit=m/s."
            )
        warnings.append(
            f"No unit is stated for {column.name}, so m/s is assumed. If not, set site.unit."
        )
    return options.unit or stated or "m/s", tuple(warnings)


def join(extracts: dict[str, Extract]) -> Extract:
    """Several files of one site as one. Columns are matched by name."""
    parts = list(extracts.values())
    first = parts[0]
    if len(parts) == 1:
        return first
    for name, part in extracts.items():
        shared = {fold(s.name) for s in first.series["speed"]} & {
            fold(s.name) for s in part.series["speed"]
        }
        if not shared or part.time_cells.keys() != first.time_cells.keys():
            raise WindlabError(
                f"{name} has other columns than {next(iter(extracts))}: "
                f"{listing(column.name for column in part.columns)}. "
                "Narrow site.path to one site's files, with a pattern such as folder/2020-*.csv."
            )
    stations = [part.stations for part in parts if part.stations is not None]
    return replace(
        first,
        n_rows=sum(part.n_rows for part in parts),
        series={quantity: _join_series(parts, quantity) for quantity in first.series},
        time_cells={
            key: pa.concat_arrays([as_text(part.time_cells[key]) for part in parts])
            for key in first.time_cells
        },
        stations=pa.concat_arrays(stations) if len(stations) == len(parts) else None,
        malformed=sum(part.malformed for part in parts),
    )


def _join_series(parts: list[Extract], quantity: str) -> list[Channel]:
    by_name = [{fold(series.name): series for series in part.series[quantity]} for part in parts]
    joined = []
    for name in dict.fromkeys(name for own in by_name for name in own):
        present = [own[name] for own in by_name if name in own]
        pieces = [
            own.get(name) or Channel(name, None, np.full(part.n_rows, np.nan))
            for own, part in zip(by_name, parts, strict=True)
        ]
        reasons = [
            np.isnan(piece.values) * cleaning.MISSING if piece.reasons is None else piece.reasons
            for piece in pieces
        ]
        joined.append(
            replace(
                present[0],
                values=np.concatenate([piece.values for piece in pieces]),
                reasons=np.concatenate(reasons),
                unit=" and ".join(dict.fromkeys(piece.unit for piece in present)),
                warnings=tuple(dict.fromkeys(text for piece in present for text in piece.warnings)),
            )
        )
    return joined
