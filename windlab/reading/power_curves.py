"""A turbine from a table of wind speed and power."""

import re
from dataclasses import dataclass

import numpy as np

from windlab.arrays import Array
from windlab.errors import WindlabError, check_number, listing
from windlab.reading.tables.cells import to_numbers
from windlab.reading.tables.containers import open_table
from windlab.reading.tables.sources import load_sources, name_of
from windlab.reading.tables.table import Selection, Table
from windlab.reading.tables.text import fold
from windlab.reading.units import SPEED_UNITS, speed_unit_in
from windlab.reading.vocabulary import names_a_speed
from windlab.resource.turbine import Turbine

_POWER = re.compile(
    r"power(?!.?coef)|leistung|puissance|potenc|output|(?<![a-z])[km]w(?![a-z])|^p$|^value$"
)
_KILOWATTS = {"w": 0.001, "kw": 1, "mw": 1000}


@dataclass
class TurbineOptions:
    """The `turbine.*` keys."""

    name: str | None = None
    path: str | None = None
    hub_height: float | None = None
    rated_power: float | None = None


def read_turbine(options: TurbineOptions) -> Turbine | None:
    if options.path is None:
        return None
    for key, value in (("hub_height", options.hub_height), ("rated_power", options.rated_power)):
        if value is not None:
            check_number(f"turbine.{key}", value, 0.1)
    source = load_sources(options.path, "turbines")[0]
    try:
        table = open_table(source, Selection(names_a_speed))
        speeds, outputs = _curve(table)
    except WindlabError as error:
        raise WindlabError(f"Cannot read the power curve {source.name}: {error}") from error
    preamble = fold(" ".join(" ".join(row) for row in table.preamble))
    stated = re.search(r"hub height[ :=]+(\d+(?:\.\d+)?)", preamble)
    return Turbine(
        options.name or name_of(options.path),
        speeds,
        outputs,
        options.rated_power or float(outputs.max()),
        options.hub_height or (float(stated[1]) if stated else None),
    )


def _curve(table: Table) -> tuple[Array, Array]:
    labels = [
        fold(" ".join([name, *(row[i] for row in table.subheaders if i < len(row))]))
        for i, name in enumerate(table.names)
    ]
    speed = next((i for i, label in enumerate(labels) if names_a_speed(label)), None)
    power = next((i for i, label in enumerate(labels) if _POWER.search(label)), None)
    if not table.has_header and len(labels) == 2:
        speed, power = 0, 1
    if speed is None or power is None:
        raise WindlabError(
            f"its columns are {listing(table.names)}. "
            "Name two of them like 'Wind Speed [m/s]' and 'Power [kW]'."
        )
    columns, malformed = table.load([speed, power])
    speeds, outputs = (to_numbers(column)[0] for column in columns)
    blank = np.isnan(speeds) & np.isnan(outputs)
    speeds, outputs = speeds[~blank], outputs[~blank]
    if malformed or not np.isfinite([speeds, outputs]).all():
        raise WindlabError("a row lacks its speed or its power. Give a number for both.")
    order = np.argsort(speeds, kind="stable")
    speeds = speeds[order] * SPEED_UNITS[speed_unit_in(labels[speed]) or "m/s"]
    if (
        speeds.size < 3
        or speeds[0] < 0
        or speeds[-1] > 100
        or not np.diff(speeds).all()
        or outputs.max() <= 0
    ):
        raise WindlabError(
            "it needs three or more different speeds from 0 to 100 m/s, each once, and some power."
        )
    unit = re.search(r"(?<![a-z])[km]?w(?![a-z])", labels[power])
    if not unit and not 10 < outputs.max() < 30_000:
        raise WindlabError("its power has no unit. Put [W], [kW] or [MW] in that column's name.")
    # What an idle turbine draws is a loss, and no part of gross energy.
    return speeds, np.maximum(outputs[order], 0) * _KILOWATTS[unit[0] if unit else "kw"]
