"""The power curves that a file holds, as it states them: tables, WAsP's .wtg, and .pow files."""

import re
from dataclasses import dataclass

import numpy as np

from windlab.arrays import Array
from windlab.errors import WindlabError, listing
from windlab.reading.columns import Column, describe_columns
from windlab.reading.formats.format import PLAIN_TABLE
from windlab.reading.formats.words import kinds, plain, says
from windlab.reading.notes import Notes
from windlab.reading.tables.cells import Cells, as_text, number_in
from windlab.reading.tables.containers import XML, open_table
from windlab.reading.tables.parsing import parse_xml
from windlab.reading.tables.sources import Source
from windlab.reading.tables.table import Selection, Table
from windlab.reading.tables.text import as_utf8
from windlab.reading.units import SPEED_UNITS
from windlab.reading.vocabulary import SPEEDS, names_a_speed

_DENSITY = re.compile(r"(?<![\d.,])(0[.,][89]\d{0,2}|1[.,][0-4]\d{0,2})(?![\d.,]| ?[mk]w)")


@dataclass(frozen=True, eq=False)
class Curve:
    """Speeds in m/s. `unit` is the outputs': a key below `power_unit`, or None if not stated."""

    name: str
    speeds: Array
    outputs: Array
    unit: str | None
    air_density: float | None = None
    hub_height: float | None = None


def curves_in(source: Source) -> list[Curve]:
    if b"\0" not in source.data[:200] or source.data[:2] in (b"\xff\xfe", b"\xfe\xff"):
        text = as_utf8(source.data) if not source.data.startswith((b"PK", b"PAR1")) else b""
        if XML.match(text) and b"PerformanceTable" in text:
            return _wtg(source.name, text)
        if curve := _pow(
            [line.strip().strip('"').strip() for line in text.decode().splitlines()[:500]]
        ):
            return [curve]
    table = open_table(
        source, Selection(lambda name: names_a_speed(name) or _is_power(plain(name)))
    )
    return _from_table(table)


def _wtg(name: str, text: bytes) -> list[Curve]:
    root, curves = parse_xml(name, text), []
    try:
        for table in root.iter("PerformanceTable"):
            points = [
                (p.attrib["WindSpeed"], p.attrib["PowerOutput"]) for p in table.iter("DataPoint")
            ]
            speeds, outputs = np.array(points, dtype=float).T
            stops = next((item.attrib for item in table.iter("StartStopStrategy")), {})
            low, high = float(stops.get("LowSpeedCutIn", 0)), float(stops.get("HighSpeedCutOut", 0))
            running = np.unique(speeds.clip(low, high or None))
            hub = number_in(root.findtext("SuggestedHeights/Height") or "")
            density = float(table.get("AirDensity", 1.225))
            curves.append(
                Curve("", running, np.interp(running, speeds, outputs), "w", density, hub)
            )
    except (KeyError, ValueError) as error:
        raise WindlabError(
            f"one of its tables is incomplete ({error}). Export it again."
        ) from error
    return curves


def _pow(lines: list[str]) -> Curve | None:
    """Both kinds start with a name, and neither names its numbers."""
    rows = []
    for line in lines[1:]:
        if not re.fullmatch(r"[-+\d.eE\s]+", line) or None in map(number_in, line.split()):
            break
        rows.append([float(cell) for cell in line.split()])
    if len(rows) < 8:
        return None
    if all(len(row) == 1 for row in rows):
        # The rotor, a spare value, cut-out and cut-in; then kW at 1, 2, ... m/s.
        cut_out, outputs = rows[2][0], np.ravel(rows[4:])
        speeds = np.arange(1.0, outputs.size + 1)
        return (
            Curve("", speeds[speeds <= cut_out], outputs[speeds <= cut_out], "kw")
            if 10 <= cut_out <= 60
            else None
        )
    # WAsP's: the hub height and rotor; then the factors to m/s and to W; then the curve.
    if (
        rows[0][0] > rows[2][0]
        and len(rows[1]) > 1
        and rows[1][1] in (1, 1e3, 1e6)
        and min(map(len, rows[2:])) > 1
    ):
        speeds, outputs = np.array([row[:2] for row in rows[2:]]).T
        return Curve("", speeds * rows[1][0], outputs * rows[1][1], "w", hub_height=rows[0][0])
    return None


def _is_power(label: str) -> bool:
    return not says(label, "not_power") and (
        says(label, "power") or _unit(label) in ("w", "kw", "mw")
    )


def _unit(label: str) -> str | None:
    return next((unit for unit in kinds("power_unit") if says(label, f"power_unit.{unit}")), None)


def _density(text: str) -> float | None:
    found = _DENSITY.search(text) if says(text, "density") or _DENSITY.fullmatch(text) else None
    return float(found[1].replace(",", ".")) if found else None


def _numbers(cells: Cells | list[str]) -> Array:
    """`2,000` is two thousand if every such mark in the column parts off three digits."""
    texts = cells if isinstance(cells, list) else as_text(cells).to_pylist()
    texts = [re.sub(r"(?<=\d)[ '’\xa0\u202f](?=\d{3})", "", text) for text in texts]
    for mark in ",.":
        marked = [text for text in texts if mark in text]
        grouped = rf"[1-9]\d{{0,2}}(?:[{mark}]\d{{3}})+(?:[^\d{mark}].*)?"
        others = [number_in(text) or 0 for text in texts if mark not in text]
        large = (
            mark == "," or max(others, default=0) >= 100 or any(t.count(mark) > 1 for t in marked)
        )
        if marked and large and all(re.fullmatch(grouped, text) for text in marked):
            texts = [text.replace(mark, "") for text in texts]
    return np.array([number_in(text) for text in texts], dtype=float)


def _from_table(table: Table) -> list[Curve]:
    notes = Notes(table)
    columns = describe_columns(table, PLAIN_TABLE, notes)
    loaded, malformed = table.load(range(len(columns)))
    if malformed:
        raise WindlabError("a row has too few or too many cells. Give each a speed and a power.")
    told = " ".join(
        line for line in notes.lines if _is_power(line) and not re.search(r"\d ?[km]?w", line)
    )
    density = next(
        filter(None, (_density(line) for line in notes.lines if says(line, "density"))), None
    )
    hubs = re.search(r"hub.?height[^\d;]{0,12}(\d+(?:\.\d+)?)", " ; ".join(notes.lines))

    def curve(name: str, label: str, speeds: Array, outputs: Array) -> Curve:
        own = _density(label) or _density(name)
        hub = float(hubs[1]) if hubs else None
        return Curve(
            "" if own else name, speeds, outputs, _unit(label) or _unit(told), own or density, hub
        )

    across = _numbers(table.names)
    if np.isfinite(across).sum() > 4 and not _density(table.names[-1]):
        factor = SPEED_UNITS[(columns[0].units or notes.units or ["m/s"])[0]]
        rows = zip(*(as_text(cells).to_pylist() for cells in loaded), strict=True)
        found = [
            (row[0], _numbers(list(row))) for row in rows if not says(plain(row[0]), "not_power")
        ]
        known = [(name, np.isfinite(across + values), values) for name, values in found]
        return [
            curve(n, plain(n), across[at] * factor, values[at])
            for n, at, values in known
            if at.any()
        ]
    speed = _speed_column(table, columns)
    if speed.odd_unit and not speed.units:
        raise WindlabError(
            f"its speeds are in {speed.odd_unit!r}, which is not understood. Give m/s."
        )
    speeds = _numbers(loaded[speed.index]) * SPEED_UNITS[(speed.units or notes.units or ["m/s"])[0]]
    numeric = [c for c in columns if c.index != speed.index and table.kind(c.index) == "number"]
    powers = [c for c in numeric if _is_power(c.label)]
    powers = [c for c in powers if _unit(c.label) in ("w", "kw", "mw")] or powers
    if not powers and table.has_header:
        powers = [c for c in numeric if c.role is None and not says(c.label, "not_power")]
    powers = powers or numeric * (not table.has_header and len(numeric) == 1)
    if not powers:
        raise WindlabError(
            f"its columns are {listing(table.names)}. "
            "Name two of them like 'Wind Speed [m/s]' and 'Power [kW]'."
        )
    found_curves = []
    names = next(
        (as_text(loaded[c.index]).to_pylist() for c in columns if c.role == "station"), None
    )
    for column in powers:
        outputs = _numbers(loaded[column.index])
        for turbine in dict.fromkeys(names or [""]):
            # Beside other turbines, a blank is a speed that this one's maker does not list.
            own = (
                np.isfinite(outputs) if len(powers) > 1 else ~(np.isnan(speeds) & np.isnan(outputs))
            )
            own &= np.array(names or [""]) == turbine
            found_curves.append(
                curve(turbine or column.name, column.label, speeds[own], outputs[own])
            )
    return found_curves


def _speed_column(table: Table, columns: list[Column]) -> Column:
    for role in (*SPEEDS, "class"):
        if found := [c for c in columns if c.role == role and not says(c.label, "thrust")]:
            return found[0]
    if table.has_header and not any(_is_power(column.label) for column in columns[1:]):
        raise WindlabError(
            f"its columns are {listing(table.names)}. "
            "Name two of them like 'Wind Speed [m/s]' and 'Power [kW]'."
        )
    return columns[0]
