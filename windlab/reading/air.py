"""Temperature and pressure: their units, and whether they are the air's own at the site."""

from dataclasses import replace

import numpy as np

from windlab.arrays import Array
from windlab.reading.channels import Channel
from windlab.reading.columns import Column
from windlab.reading.formats.words import says
from windlab.reading.tables.cells import Cells, to_numbers
from windlab.resource.air import pressure_at_elevation, pressure_from_sea_level

_HECTOPASCALS = {"hpa": 1, "mmhg": 1.333224, "inhg": 33.8639, "psi": 68.9476}
# Air pressure varies so little that its size tells hPa, Pa, 0.1 hPa, kPa, inHg and psi apart.
_BY_SIZE = (1, 0.01, 0.1, 10, 33.8639, 68.9476)
_MARKERS = (999.9, 9999, 9999.9, 99999, 999999)


def _channel(column: Column, values: Array, faults: Array, objection: str | None) -> Channel:
    dropped = np.count_nonzero(faults)
    warning = f"{dropped:,} values of {column.name} are doubtful or unreadable, and are left out."
    if not objection and not np.isfinite(values).any():
        objection = "it holds no plausible values"
    return Channel(column, values, objection=objection, warnings=(warning,) * bool(dropped))


def read_temperatures(column: Column, cells: Cells, imperial: bool) -> Channel:
    """`imperial` is whether the file's other units suggest Fahrenheit."""
    values, faults = to_numbers(cells)
    suffix = str(cells[0].as_py())[-2:].lower() if len(cells) else ""
    if says(column.label, "tenths", "times_ten"):
        values = np.where(np.abs(values) < 900, values / 10, np.nan)
    known = values[(values > -90) & (values < 340) & (values != 99) & (values != 99.9)]
    objection = None
    if not known.any():
        values = np.full(values.size, np.nan)
    elif np.median(known) > 200:
        values = values - 273.15
    elif says(f"{column.label} {suffix}", "fahrenheit"):
        values = (np.where(values == 99.9, np.nan, values) - 32) / 1.8
    elif np.quantile(known, 0.99) > 52 or (
        imperial and not says(f"{column.label} {suffix}", "celsius")
    ):
        objection = "it does not say whether it is in °C or °F"
    return _channel(
        column, np.where((values > -90) & (values < 60), values, np.nan), faults, objection
    )


def read_pressures(column: Column, cells: Cells, elevation: float | None) -> Channel:
    values, faults = to_numbers(cells)
    # A number near 1 is in atm only if the label says so. Else it is in bar, or is "1,013" hPa.
    near_one = 1013.25 if says(column.label, "pressure_unit.atm") else 1000
    stated = [f for unit, f in _HECTOPASCALS.items() if says(column.label, f"pressure_unit.{unit}")]
    sized = (values > 0.5) & (values < 1.1)
    values = np.where(sized, values * near_one, values)
    known = values[(values > 0) & ~np.isin(values, _MARKERS)]
    typical = float(np.median(known)) if known.size else 0
    factor = next((f for f in (*stated, *_BY_SIZE) if 550 < typical * f < 1080), np.nan)
    objection = None
    if 690 < typical < 800 and not (stated or sized.any()):
        if elevation is None:
            objection = "it does not say whether it is in hPa or mmHg"
        elif abs(typical - pressure_at_elevation(elevation)) > 60:
            factor = _HECTOPASCALS["mmhg"]
    scaled = np.where(np.isin(values, _MARKERS[1:]), np.nan, values * factor)
    return _channel(
        column, np.where((scaled > 500) & (scaled < 1100), scaled, np.nan), faults, objection
    )


def at_the_site(pressure: Channel, temperature: Channel, elevation: float | None) -> Channel:
    """Services reduce pressure to sea level, and often do not say so."""
    reduced = pressure.column.role == "sea-level pressure"
    if elevation is None:
        return replace(pressure, objection="it is reduced to sea level") if reduced else pressure
    typical, expected = np.nanmedian(pressure.values), pressure_at_elevation(elevation)
    if not reduced and (typical - expected < 25 or abs(typical - 1013.25) > typical - expected):
        return pressure
    warning = (
        f"{pressure.name} is too high for the ground's {elevation:g} m. It is taken as reduced to "
        "sea level, and carried back up; site.air_density overrides that."
    )
    values = pressure_from_sea_level(pressure.values, temperature.values, elevation)
    return replace(
        pressure, values=values, warnings=(*pressure.warnings, *[warning] * (not reduced))
    )
