"""What a format's YAML file cannot say. It names one of these functions under `adjust`."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from windlab.reading.tables.cells import Cells, as_text, number_in
from windlab.reading.tables.table import Table
from windlab.reading.units import SPEED_UNITS


def srw_heights(table: Table) -> Table:
    """The first row of numbers holds each column's height."""

    def load(indices: Sequence[int]) -> tuple[list[Cells], int]:
        columns, malformed = table.load(indices)
        return [column[1:] for column in columns], malformed

    names = [f"{name} @ {height}" for name, height in zip(table.names, table.rows[0], strict=False)]
    return replace(table, names=names, load=load, rows=table.rows[1:])


def isd_wind(table: Table) -> Table:
    """WND packs direction, its quality, a type code, speed and its quality into one cell."""
    packed, first_new = [name.lower() for name in table.names].index("wnd"), len(table.names)
    pattern = r"^(?P<direction>\d+)[,.;]\w[,.;](?P<type>\w)[,.;](?P<speed>\d+)[,.;](?P<quality>\w)$"

    def load(indices: Sequence[int]) -> tuple[list[Cells], int]:
        columns, malformed = table.load([packed if i >= first_new else i for i in indices])
        for place, index in enumerate(indices):
            if index >= first_new:
                parts = pc.extract_regex(as_text(columns[place]), pattern)
                columns[place] = pc.struct_field(parts, ("speed", "direction")[index - first_new])
                # Quality codes 3 and 7 mark a value that NOAA found to be wrong.
                wrong = pc.match_substring_regex(pc.struct_field(parts, "quality"), "[37]")
                columns[place] = pc.if_else(wrong, None, columns[place])
        return columns, malformed

    return replace(table, names=[*table.names, "WND speed", "WND direction"], load=load)


def lcd_unit(table: Table) -> Table:
    """The same column is mph in some downloads and m/s in others; the METAR text is in knots."""
    names = [name.lower() for name in table.names]
    speed, ratios = names.index("hourlywindspeed"), []
    for row in table.rows:
        report = re.search(r" (?:\d{3}|VRB)(\d\d)(?:G\d+)?KT ", " ".join(row).upper())
        value = number_in(row[speed]) if speed < len(row) else None
        if report and value and int(report[1]):
            ratios.append(int(report[1]) * SPEED_UNITS["knots"] / value)
    units = [""] * len(names)
    for unit in ("m/s", "mph", "knots", "km/h"):
        if len(ratios) >= 3 and abs(np.median(ratios) / SPEED_UNITS[unit] - 1) < 0.06:
            units[speed] = unit
    if "hourlydrybulbtemperature" in names:
        scales = {"mph": "°F", "m/s": "°C"}
        units[names.index("hourlydrybulbtemperature")] = scales.get(units[speed], "unknown scale")
    return replace(table, subheaders=[units])


def windcube_altitudes(table: Table) -> Table:
    stated = next(row for row in table.preamble if row[0].lower().startswith("altitudes"))
    altitudes = re.findall(r"\d+", " ".join(stated))
    levels = (re.search(r"[a-z.](\d+)$", name.lower()) for name in table.names)
    heights = [f"{altitudes[int(level[1]) - 1]} m" if level else "" for level in levels]
    return replace(table, subheaders=[heights])


def aq500_levels(table: Table) -> Table:
    notes = "\n".join(",".join(row) for row in table.preamble).lower()
    lowest, step = (
        float(re.findall(rf"{key}.*=([\d.]+)", notes)[0]) for key in ("lowest", "interval")
    )
    heights = [""] * len(table.names)
    for fields in re.findall(r"field ([\d,]+):.*ll to hl", notes):
        for level, field in enumerate(fields.split(",")):
            heights[int(field) - 1] = f"{lowest + level * step:g} m"
    return replace(table, subheaders=[heights])


def midas_units(table: Table) -> Table:
    """A code that is not known stays as it is, and is refused as a unit."""
    coded = [name.lower() for name in table.names].index("wind_speed_unit_id")

    def spelt(cells: Cells) -> Cells:
        metres = pc.replace_substring_regex(as_text(cells), r"^[01](\.0)?$", "m/s")
        return pc.replace_substring_regex(metres, r"^[34](\.0)?$", "knots")

    def load(indices: Sequence[int]) -> tuple[list[Cells], int]:
        columns, malformed = table.load(indices)
        pairs = zip(indices, columns, strict=True)
        return [spelt(cells) if index == coded else cells for index, cells in pairs], malformed

    return replace(table, load=load)
