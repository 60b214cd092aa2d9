"""The built-in format descriptions."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from windlab import hookimpl
from windlab.records.cells import Cells, as_text, number_in
from windlab.records.format import Format
from windlab.records.table import Table
from windlab.records.units import SPEED_UNITS


def _fields(**descriptions: str) -> dict[str, str]:
    return {f"field {key[1:]}": description for key, description in descriptions.items()}


def _header_with(*names: str) -> str:
    """A signature that survives a spreadsheet in which columns were moved or deleted."""
    return "^" + "".join(f"(?=(?:.*,)?(?:{name})(?:,|$))" for name in names)


def _srw_heights(table: Table) -> Table:
    """The first row of numbers holds each column's height."""

    def load(indices: Sequence[int]) -> tuple[list[Cells], int]:
        columns, malformed = table.load(indices)
        return [column[1:] for column in columns], malformed

    names = [f"{name} @ {height}" for name, height in zip(table.names, table.rows[0], strict=False)]
    return replace(table, names=names, load=load, rows=table.rows[1:])


def _isd_wind(table: Table) -> Table:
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


def _lcd_unit(table: Table) -> Table:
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


_METEOSTAT = {"wspd": "wind speed (km/h)", "pres": ""}


@hookimpl
def register_readers() -> list[Format]:
    return [
        Format(
            "NDBC",
            r"^yy(yy)?,mm,dd,hh,(mm,)?(wdir|wd|dir),(wspd|spd),",
            {"WSPD": "wind speed (m/s)", "SPD": "wind speed (m/s)", "PRES": ""},
        ),
        Format(
            "NOAA ISD-Lite",
            r"^(19|20)\d\d(,\d\d?){3}(,-?\d+){8}$",
            _fields(
                f1="year", f2="month", f3="day", f4="hour",
                f8="wind direction", f9="wind speed (0.1 m/s)",
            ),
            zero_is_no_direction=True,
        ),
        Format(
            "NOAA ISD global-hourly",
            _header_with("date", "wnd"),
            {"WND speed": "wind speed (0.1 m/s)", "WND direction": "wind direction", "WND": ""},
            adjust=_isd_wind,
        ),
        Format(
            "NOAA LCD",
            _header_with("hourlywindspeed"),
            {"HourlyWindSpeed": "wind speed", "HourlyWindDirection": "wind direction"}
            | {"HourlyDryBulbTemperature": "temperature", "HourlyStationPressure": "pressure"},
            zero_is_no_direction=True,
            adjust=_lcd_unit,
            unit_varies=True,
        ),
        Format(
            "Iowa Mesonet ASOS",
            _header_with("sknt") + "|" + _header_with("valid", "sped"),
            {"sknt": "wind speed (knots)", "sped": "wind (mph)"},
            zero_is_no_direction=True,
        ),
        Format("NASA POWER", r"^nasa/power"),
        Format(
            "SAM SRW",
            r"^(?:(?:temperature|pressure|direction|speed),?){4,}\n.*\n[\d.,]+$",
            adjust=_srw_heights,
        ),
        Format("WIND Toolkit", r"^siteid,.*\n.*wind speed at"),
        Format("Windographer", r"windographer|^time stamps indicate the"),
        Format(
            "DWD",
            _header_with("mess_datum"),
            dict.fromkeys(("F", "FF", "FF_10", "FM"), "wind speed (m/s)")
            | dict.fromkeys(("D", "DD", "DD_10"), "wind direction"),
            zero_is_no_direction=True,
        ),
        Format(
            "KNMI",
            _header_with("stn", "yyyymmdd"),
            dict.fromkeys(("FH", "FG"), "wind speed (0.1 m/s)")
            | dict.fromkeys(("DD", "DDVEC"), "wind direction")
            | {"FF": "wind (0.1 m/s)", "H": "hour", "VV": "", "U": ""},
            zero_is_no_direction=True,
        ),
        Format("INMET", r"vento\. velocidade horaria"),
        Format("Open-Meteo", r"^latitude,longitude,elevation,utc_offset_seconds"),
        Format("Campbell TOA5", r"^toa5,"),
        Format("NRG SymphoniePRO", r"^timestamp,ch\d+_"),
        Format("WindCube", r"^headersize="),
        Format(
            "TMY3",
            _header_with(r"date \(mm/dd/yyyy\)", r"time \(hh:mm\)", r"wspd \(m/s\)"),
            height=10,
            hour_ending=True,
        ),
        Format(
            "EnergyPlus EPW",
            r"^data periods,",
            _fields(
                f1="year", f2="month", f3="day", f4="hour", f7="temperature (°C)", f10="pressure",
                f21="wind direction", f22="wind speed (m/s)",
            ),
            height=10,
            hour_ending=True,
        ),
        Format("Environment Canada", r"wind dir \(10s deg\)", height=10, zero_is_no_direction=True),
        Format(
            "Met Éireann",
            _header_with("date", "wdsp", "ind|wddir"),
            {"wdsp": "wind speed (knots)"},
            zero_is_no_direction=True,
        ),
        Format("Meteostat", _header_with("wspd", "wpgt|tsun|coco"), _METEOSTAT),
        Format(
            "Meteostat hourly",
            r"^\d{4}-\d\d-\d\d,\d\d?(,[-\d.]*){11}$",
            _fields(f2="hour", f8="wind direction", f9=_METEOSTAT["wspd"]),
        ),
        Format(
            "Meteostat daily",
            r"^\d{4}-\d\d-\d\d(,[-\d.]*){8},(9\d\d|10\d\d)?[.\d]{0,2},\d*$",
            _fields(f7="wind direction", f8=_METEOSTAT["wspd"]),
        ),
    ]  # fmt: skip
