"""A Turbine from a file's power curves: which one, in which unit, and whether it is plausible."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from windlab.arrays import Array, grouped
from windlab.errors import WindlabError, check_number, listing, unknown
from windlab.reading.curve_files import Curve, curves_in
from windlab.reading.tables.sources import load_sources, name_of
from windlab.reading.tables.text import fold
from windlab.resource.air import STANDARD_DENSITY
from windlab.resource.turbine import Turbine

_KILOWATTS = {"w": 0.001, "kw": 1.0, "mw": 1000.0}
#: No turbine comes near this, kW.
_LARGEST = 40_000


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
        curves = _of_one_turbine(curves_in(source), options.name)
        turbines = [_turbine(curve, options) for curve in curves]
        turbines.sort(key=lambda turbine: abs(turbine.air_density - STANDARD_DENSITY))
        _check_rating(turbines[0])
    except WindlabError as error:
        raise WindlabError(f"Cannot read the power curve {source.name}: {error}") from error
    warnings = tuple(_doubts(turbines[0], curves, options))
    return replace(turbines[0], alternatives=tuple(turbines[1:]), warnings=warnings)


def _of_one_turbine(curves: list[Curve], name: str | None) -> list[Curve]:
    """Its curves for each air density."""
    by_name = grouped(curves, lambda curve: curve.name)
    if not by_name:
        raise WindlabError("it holds no curve. Give a table of wind speed and power.")
    if len(by_name) == 1:
        return curves
    if name is None:
        raise WindlabError(
            f"it holds {len(by_name)} turbines or curves: {listing(by_name, 12)}. Choose one with "
            "turbine.name."
        )
    for fits in (str.__eq__, str.__contains__):
        if len(found := [key for key in by_name if fits(fold(key), fold(name))]) == 1:
            return by_name[found[0]]
    raise unknown("turbine.name", name, by_name)


def _turbine(curve: Curve, options: TurbineOptions) -> Turbine:
    if not np.isfinite([curve.speeds, curve.outputs]).all():
        raise WindlabError("a row lacks its speed or its power. Give a number for both.")
    speeds, outputs = _ascending(curve.speeds, curve.outputs)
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
    if outputs[speeds < speeds[outputs.argmax()]].min(initial=outputs.max()) > 0.5 * outputs.max():
        raise WindlabError("its power does not rise from near zero. Is it the right column?")
    # What an idle turbine draws is a loss, and no part of gross energy.
    outputs = np.maximum(outputs, 0) * _kilowatts(curve, options.rated_power)
    if outputs.max() > _LARGEST:
        raise WindlabError(f"it reaches {outputs.max():,.0f} kW. Correct the unit in its header.")
    return Turbine(
        options.name or name_of(str(options.path)),
        speeds,
        outputs,
        options.rated_power or float(outputs.max()),
        options.hub_height or curve.hub_height or None,
        curve.air_density or STANDARD_DENSITY,
    )


def _ascending(speeds: Array, outputs: Array) -> tuple[Array, Array]:
    """Cut-in and cut-out may be listed twice, with power and with none. Beyond them is none."""
    order = np.lexsort((-outputs, speeds))
    speeds, outputs = speeds[order], outputs[order]
    running = speeds[outputs > 0]
    twice = np.append(False, np.diff(speeds) == 0) & (outputs <= 0)
    keep = ~twice
    if running.size and running[-1] in speeds[twice]:
        keep &= speeds <= running[-1]
    if running.size and running[0] in speeds[twice]:
        keep &= speeds >= running[0]
    return speeds[keep], outputs[keep]


def _kilowatts(curve: Curve, rated: float | None) -> float:
    """The factor to kW. Where no unit is stated, the rated power or the curve's size gives it."""
    top = float(curve.outputs.max())
    if curve.unit in _KILOWATTS:
        return _KILOWATTS[curve.unit]
    if curve.unit == "percent" or (0.9 < top < 1.1 and (rated or curve.unit)):
        if rated is None:
            raise WindlabError(
                "it gives shares of the rated power. Set turbine.rated_power, in kW."
            )
        return rated / (100 if top > 2 else 1)
    if rated:
        return min(_KILOWATTS.values(), key=lambda factor: abs(np.log(top * factor / rated)))
    if top <= 25:
        raise WindlabError(
            "its power has no unit. Set turbine.rated_power, or put [W], [kW] or [MW] in that "
            "column's name."
        )
    return _KILOWATTS["kw" if top <= _LARGEST else "w"]


def _check_rating(turbine: Turbine) -> None:
    # Small turbines are rated at a set speed, well below their peak.
    top, rated = float(turbine.outputs.max()), turbine.rated_power
    if not (0.6 if top < 100 else 0.8) < rated / top < 1.25:
        raise WindlabError(
            f"it reaches {top:,.6g} kW, but the rated power is given as {rated:,.10g} kW. Correct "
            "turbine.rated_power, which is in kW, or leave it out."
        )


def _doubts(turbine: Turbine, curves: list[Curve], options: TurbineOptions) -> Iterator[str]:
    name, top = turbine.name, turbine.outputs.max()
    if curves[0].unit is None and options.rated_power is None:
        yield (
            f"The curve of {name} states no unit, and is taken to reach {top:,.0f} kW. If not, "
            "set turbine.rated_power."
        )
    if turbine.speeds[-1] < 18 and turbine.outputs[-1] > 0.5 * top:
        yield (
            f"The curve of {name} ends at {turbine.speeds[-1]:.3g} m/s, and no power is counted "
            "above that. Extend it to the cut-out speed."
        )
    if len({curve.air_density for curve in curves}) < len(curves):
        yield (
            f"{name} has several curves for one air density, such as noise modes. The first is "
            "used."
        )
    if not 5 <= (options.hub_height or 5) <= 250:
        yield (
            f"turbine.hub_height={options.hub_height:g} is outside the usual 5 to 250. It is in "
            "metres."
        )
