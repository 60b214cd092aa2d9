"""A column of speeds in m/s, with the unit that the evidence supports or the objection to it."""

from dataclasses import dataclass, replace

import numpy as np

from windlab.arrays import Array
from windlab.errors import listing
from windlab.reading import cleaning
from windlab.reading.channels import Channel
from windlab.reading.columns import Column
from windlab.reading.formats.format import Format
from windlab.reading.formats.words import says
from windlab.reading.notes import Notes
from windlab.reading.tables.cells import Cells, as_text, distinct, to_numbers
from windlab.reading.units import SPEED_UNITS, speed_unit_in

ASK_FOR_UNIT = "Set site.unit to m/s, knots, mph or km/h."


@dataclass(frozen=True)
class Surroundings:
    """All that bears on a speed column, apart from its own cells."""

    columns: list[Column]
    format: Format
    notes: Notes
    given_unit: str | None

    @property
    def imperial(self) -> str | None:
        """A column that shows the file to be in US units."""
        signs = "fahrenheit", "pressure_unit.inhg", "inches"
        return next((c.name for c in self.columns if says(c.label, *signs)), None)

    def unit_cells(self, column: Column) -> Column | None:
        """The column beside a speed that holds its unit."""
        after = self.columns[column.index + 1 : column.index + 2]
        units = [c for c in self.columns if c.role == "unit"]
        stem = column.name.rpartition(".")[0] or column.name
        own = [c for c in units if c.name.startswith(stem) or says(c.label, "speed")]
        return next(
            (
                c
                for c in (*own, *after, *units * (len(units) == 1))
                if c in units and not says(c.label, "temperature", "pressure", "direction")
            ),
            None,
        )


def _stated_unit(column: Column, around: Surroundings) -> tuple[str | None, str | None, str | None]:
    """The unit, where it is stated, and the objection if the evidence leaves it open."""
    name, notes = column.name, around.notes
    if len(column.units) > 1:
        return None, None, f"{name} is said to be in both {' and '.join(column.units)}."
    if column.units:
        return column.units[0], "its header" if column.basis != "the format" else "the format", None
    if column.odd_unit:
        return (
            None,
            None,
            f"{name} seems to be in {column.odd_unit!r}, a unit that is not understood.",
        )
    wind = [c for c in around.columns if c.role in ("speed", "gust", "other statistic", "u", "v")]
    beside = {unit: c.name for c in wind for unit in c.units}
    for units, basis in ((notes.units, "the notes"), (list(beside), listing(beside.values(), 1))):
        if len(units) == 1:
            return units[0], basis, None
        if units:
            return None, None, f"{name} has no unit, and the file names {' and '.join(units)}."
    if notes.odd_unit:
        return None, None, f"The note {notes.odd_unit[:80]!r} gives no unit that is understood."
    if around.format.unit_varies:
        return (
            None,
            None,
            f"{around.format.name} files come in several units, and this one does not show which.",
        )
    if around.imperial:
        return None, None, f"{name} has no unit, and {around.imperial} suggests that it is not m/s."
    return None, None, None


def speed_unit(
    column: Column, around: Surroundings, unit_cells: Cells | None = None
) -> tuple[Channel, Array | float]:
    """A channel that still lacks its values, and the factor to m/s, which may vary by row."""
    unit, basis, objection = _stated_unit(column, around)
    factor: Array | float = SPEED_UNITS[unit or "m/s"]
    if unit_cells is not None and not column.units:
        texts, which = distinct(as_text(unit_cells))
        by_text = {text: speed_unit_in(text) for text in texts if text}
        if odd := [text for text, known in by_text.items() if not known]:
            unit, objection = (
                None,
                f"{column.name} has rows in {odd[0]!r}, a unit that is not understood.",
            )
        elif by_text:
            names = list(dict.fromkeys(filter(None, by_text.values())))
            factor = np.array([SPEED_UNITS[by_text.get(text) or names[0]] for text in texts])[which]
            unit, basis, objection = " and ".join(names), "the column beside it", None
    warnings = []
    if given := around.given_unit:
        if unit not in (None, given):
            warnings.append(
                f"The file gives {column.name} in {unit}, but site.unit={given} is used."
            )
        unit, basis, objection, factor = given, "site.unit", None, SPEED_UNITS[given]
    elif unit is None:
        warnings.append(
            f"No unit is stated for {column.name}, so m/s is assumed. If not, set site.unit."
        )
    if column.role in ("gust", "other statistic"):
        warnings.append(
            f"{column.name} is named like a gust, an extreme or a deviation, not a mean."
        )
    objection = objection and f"{objection} {ASK_FOR_UNIT}"
    return Channel(
        column, np.empty(0), None, unit or "m/s", basis, objection, tuple(warnings)
    ), factor


def read_speeds(
    column: Column, cells: Cells, around: Surroundings, unit_cells: Cells | None
) -> Channel:
    channel, factor = speed_unit(column, around, unit_cells)
    values, reasons = cleaning.clean_speeds(cells, factor, around.notes.markers)
    negative = reasons == cleaning.NEGATIVE
    # A marker is one value, and a sensor's drift stays near zero.
    if negative.sum() > 0.05 * np.isfinite(values).sum():
        below = np.unique(to_numbers(cells.filter(negative))[0])
        if below.size > 2 and np.median(below) < -0.2:
            objection = (
                f"{column.name} is often negative, as a component is and a speed is not. Give both "
                "components, or name the speed with site.speed."
            )
            channel = replace(channel, objection=objection)
    return replace(channel, values=values, reasons=reasons)


def read_components(
    u: Column, v: Column, cells: tuple[Cells, Cells], around: Surroundings
) -> tuple[Channel, Channel]:
    """The speed and the direction that two components make."""
    both = replace(u, name=f"hypot({u.name.split(' (')[0]},{v.name.split(' (')[0]})")
    channel, factor = speed_unit(replace(both, units=tuple({*u.units, *v.units})), around)
    values, reasons, degrees = cleaning.clean_components(*cells, factor, around.notes.markers)
    return replace(channel, values=values, reasons=reasons), Channel(both, degrees)
