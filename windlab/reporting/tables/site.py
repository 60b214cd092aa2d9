"""Tables of what the readings themselves say."""

from typing import Any

from windlab.reporting.results import Group
from windlab.reporting.tables.table import Table

_TITLES = {
    "sector": "Sector", "month": "Month", "hour": "Hour", "count": "Count",
    "frequency": "Frequency (%)", "scale": "Scale (m/s)", "shape": "Shape",
    "mean_speed": "Mean (m/s)", "power_density": "Power (W/m²)",
    "energy_density": "Energy (kWh/m²)",
}  # fmt: skip


def overview(groups: list[Group]) -> Table:
    def row(group: Group) -> dict[str, Any]:
        figures, energy = group.figures, group.figures["energy"] or {}
        return {
            "Readings": group.label,
            "Count": figures["n_valid"],
            "Calm": figures["n_calm"],
            "Mean (m/s)": figures["mean_speed"],
            "Mean of months": figures["mean_of_monthly_means"],
            "Power (W/m²)": figures["power_density"],
            "Energy (kWh/m²/yr)": figures["energy_density"],
            "Power class": f"{figures['power_class']} {figures['power_class_name']}",
            "Speed class": figures["speed_class"],
            "Turbine (MWh/yr)": energy.get("annual_energy"),
            "Capacity factor": energy.get("capacity_factor"),
        }

    return Table.of("site", "The resource, from the readings", map(row, groups))


def _rows(sites: list[Group], figure: str, keys: tuple[str, ...]) -> list[dict[str, Any]]:
    """Each site's rows of one figure, with the site's name where there are several."""
    return [
        {"Readings": site.label if len(sites) > 1 else None}
        | {_TITLES[key]: row[key] for key in keys}
        for site in sites
        for row in site.figures[figure] or ()
    ]


def sectors(sites: list[Group]) -> Table:
    keys = ("sector", "count", "frequency", "scale", "shape", "mean_speed", "power_density")
    rows = _rows(sites, "sectors", keys)
    for row in rows:
        row[_TITLES["frequency"]] *= 100
    note = (
        "Weibull scale and shape follow the WAsP rule, on the readings above calm. Calms and "
        "readings without a direction belong to no sector, but count in the last row."
    )
    return Table.of("sectors", "Sectors", rows, note)


def months(sites: list[Group]) -> Table:
    keys = ("month", "count", "mean_speed", "scale", "shape", "power_density", "energy_density")
    rows = _rows(sites, "monthly", keys)
    return Table.of("months", "Months", rows, "Weibull scale and shape follow the WAsP rule.")


def hours(sites: list[Group]) -> Table:
    rows = _rows(sites, "daily", ("hour", "mean_speed", "power_density"))
    return Table.of("hours", "Hours of the day", rows)
