"""Telling a frequency table or a wind rose from a table of readings."""

import re
from dataclasses import replace

import numpy as np
import pyarrow as pa

from windlab.arrays import Array
from windlab.errors import WindlabError, listing
from windlab.reading.channels import Extract
from windlab.reading.classes import (
    Classes,
    bounds_of,
    classes_of,
    is_whole,
    weighted_extract,
)
from windlab.reading.columns import Column
from windlab.reading.directions import compass_points, read_directions
from windlab.reading.formats.format import Format
from windlab.reading.formats.words import plain, says
from windlab.reading.speeds import Surroundings
from windlab.reading.tables.cells import as_text, number_in, to_numbers
from windlab.reading.tables.table import Table
from windlab.reading.units import speed_unit_in
from windlab.reading.vocabulary import SPEEDS

FREQUENCY_TABLE = Format("frequency table", "")
_MOST_ROWS = 20_000
_SECTOR = re.compile(r"[^\d]{0,10}(\d{1,3}(?:\.\d+)?)(?:\D{1,4}(\d{1,3}(?:\.\d+)?))?\D{0,5}")


def _sectors(labels: list[str]) -> Array | None:
    """The labels as directions, NaN for the others; None unless they go round the compass."""
    points = compass_points(labels) or {}

    def angle(label: str) -> float:
        stated = _SECTOR.fullmatch(plain(label))
        ends = [float(end) for end in stated.groups() if end] if stated else []
        if len(ends) == 2:
            return (ends[0] + (ends[1] - ends[0]) % 360 / 2) % 360
        return ends[0] % 360 if len(ends) == 1 else points.get(label, np.nan)

    angles = np.array([angle(label) for label in labels])
    known = np.unique(angles[np.isfinite(angles)])
    gaps = np.diff(known, append=known[:1] + 360)
    return angles if known.size == np.isfinite(angles).sum() >= 4 and np.ptp(gaps) < 2 else None


def _from_matrix(table: Table, texts: list[list[str]]) -> tuple[Classes, str] | None:
    """Speeds down and sectors across, or the other way round; and text that may hold the unit."""
    numbers = np.array([to_numbers(pa.array(column))[0] for column in texts[1:]])
    views = (texts[0], table.names[1:], numbers.T), (table.names[1:], texts[0], numbers)
    for labels, sides, weights in views if table.has_header else ():
        (low, high), angles = classes_of(labels, plain(table.names[0])), _sectors(sides)
        rising = (np.diff(low[np.isfinite(low)]) >= 0).all()
        if angles is None or not rising or np.isfinite(low).sum() < max(3, len(labels) - 3):
            continue
        rows, sectors = np.flatnonzero(np.isfinite(low)), np.flatnonzero(np.isfinite(angles))
        cells = np.nan_to_num(weights[np.ix_(rows, sectors)])
        if np.ptp(cells.sum(axis=0)) < 0.01 * cells.sum(axis=0).mean() and cells.sum() > 150:
            shares = [i for i, text in enumerate(labels) if says(plain(text), "whole_name.weight")]
            if not shares:
                raise WindlabError(
                    "each of its sectors adds up to the same, and the sectors' own shares are not "
                    "given. Give shares of the whole, or a WAsP .tab file."
                )
            cells = cells * weights[shares[0], sectors] / cells.sum(axis=0)
        calms = sum(
            np.nan_to_num(weights[:, i]).max()
            for i, s in enumerate(sides)
            if bounds_of(s) == (0, 0) and s.isalpha()
        )
        low, high = (np.append(np.repeat(v[rows], sectors.size), 0) for v in (low, high))
        found = Classes(
            low,
            high,
            np.append(cells, calms),
            np.append(np.tile(angles[sectors], rows.size), np.nan),
        )
        return found, " ".join([table.names[0], *labels[:3]])
    return None


@np.errstate(invalid="ignore")
def _from_list(
    table: Table, texts: list[list[str]], columns: list[Column], named: Column | None
) -> tuple[Classes, Column] | None:
    """A row for each class, or for each class in each sector."""
    speeds = [c for c in columns if c.role in (*SPEEDS, "gust", "other statistic", "class")]
    speeds = (
        [named]
        if named and named not in speeds[:2]
        else speeds or [c for c in columns[:1] if c.role is None]
    )
    if not speeds:
        return None
    # A column of class numbers gives way to the classes' edges, and to their speeds.
    speeds.sort(key=lambda c: (not says(c.label, "lower_edge", "upper_edge"), c.role == "class"))
    speed = named or speeds[0]
    low, high = classes_of(texts[speed.index], speed.label)
    if (
        len(speeds) > 1
        and says(speeds[0].label, "lower_edge")
        and says(speeds[1].label, "upper_edge")
    ):
        low, high = (to_numbers(pa.array(texts[c.index]))[0] for c in speeds[:2])
        speed, high = replace(speeds[0], role="speed"), np.where(np.isnan(high), np.inf, high)
    elif speed.role in ("gust", "other statistic") and not named and (low == high).all():
        return None
    vane = next((c for c in columns if c.role == "direction"), None)
    numbers = {
        c: to_numbers(pa.array(texts[c.index]))[0]
        for c in columns
        if c not in (*speeds, vane)
        and table.kind(c.index) == "number"
        and not says(c.label, "cumulative")
    }
    rows, steps = np.isfinite(low), np.diff(low[np.isfinite(low)])
    ordered = rows.sum() > 3 and bool(
        ((steps >= 0).all() and (steps > 0).mean() > 0.8) or (steps < 0).all()
    )
    weights = [c for c in numbers if c.role == "weight" or says(c.label, "weight")]
    if ordered and not weights:
        # In any language, shares add up to a whole, and counts end in a thin tail.
        weights = [c for c, v in numbers.items() if c.role is None and _looks_like_weights(v[rows])]
    ranges = bool((low < high)[rows].any())
    sides = texts[vane.index] if vane else [""] * low.size
    gridded = vane and len(set(zip(low, sides, strict=True))) == low.size >= 2 * np.unique(low).size
    if not weights or rows.sum() < 3:
        return None
    weight = numbers[weights[0]]
    if vane and len(set(sides)) == low.size and _sectors(sides) is not None:
        raise WindlabError(
            "it holds one figure for each sector, such as a mean or a Weibull's scale, and no "
            "classes of speed. Give a frequency table or a time series."
        )
    if not (ordered or ranges or gridded or (is_whole(weight[rows]) and np.ptp(weight[rows]))):
        return None
    shares = {c: np.nan_to_num(numbers[c][rows] / np.nansum(numbers[c][rows])) for c in weights}
    rivals = [c for c in weights if np.abs(shares[c] - shares[weights[0]]).max() > 0.006]
    _check_nothing_is_lost(table, texts[speed.index], rows, weights[0].index, weight)
    if rivals and [says(c.label, "observed") for c in (weights[0], rivals[0])] != [True, False]:
        raise WindlabError(
            "it is a frequency table whose weights could be "
            f"{listing(c.name for c in [weights[0], *rivals])}. "
            "Keep one of these columns."
        )
    angles = read_directions(vane, pa.array(sides), False).values[rows] if vane else None
    found = Classes(low[rows], high[rows], np.nan_to_num(weight[rows]), angles)
    return found, replace(
        speed,
        role="speed",
        units=speed.units or tuple(filter(None, map(speed_unit_in, texts[speed.index][1:2]))),
    )


def _check_nothing_is_lost(
    table: Table, labels: list[str], rows: Array, index: int, weight: Array
) -> None:
    """One class can hold a tenth of the wind, so a row that is not understood is never skipped."""
    cells = as_text(table.load([index])[0][0]).to_pylist()
    lost = [(labels[i], cells[i]) for i in np.flatnonzero(rows == np.isnan(weight)) if cells[i]]
    beyond = (
        row for row in (*table.subheaders, *table.trailer[:1]) if len(row) == len(table.names)
    )
    lost += [(row[0], row[index]) for row in beyond if number_in(row[index])]
    for label, cell in lost:
        if cell.strip("-") and not says(plain(label), "total", "mean", "missing"):
            raise WindlabError(
                f"it is a frequency table, and its row {label!r}, {cell!r} is no class with a "
                "weight. Write the class like 2-4, 3 or >25, or remove the row."
            )


def _looks_like_weights(values: Array) -> bool:
    peaked = values[-1] < 0.1 * values.max() and np.mean(values > 0.95 * values.max()) < 0.3
    return bool(values.min() >= 0 and values.max() > 0 and (peaked or is_whole(values)))


def frequency_extract(table: Table, around: Surroundings, named: Column | None) -> Extract | None:
    """For a table with no times. None if its rows are readings."""
    columns = around.columns
    if len(columns) < 2 or len(table.load([0])[0][0]) > _MOST_ROWS:
        return None
    loaded, malformed = table.load(range(len(columns)))
    texts = [as_text(cells).to_pylist() for cells in loaded]
    if matrix := _from_matrix(table, texts):
        classes, unit = matrix[0], speed_unit_in(matrix[1])
        speed = replace(
            columns[0],
            name="speed classes",
            role="speed",
            units=(unit,) if unit else (),
            odd_unit=None,
        )
    elif listed := _from_list(table, texts, columns, named):
        classes, speed = listed
    else:
        return None
    if malformed:
        raise WindlabError(
            "it is a frequency table with a broken row. Give every row all its cells."
        )
    heights = around.notes.heights
    speed = replace(speed, height=speed.height or (heights[0] if len(heights) == 1 else None))
    return weighted_extract(classes, speed, around, FREQUENCY_TABLE, around.notes.position)
