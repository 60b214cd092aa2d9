"""Tables of what the readings themselves say."""

from typing import Any

from windlab.reporting.results import Group
from windlab.reporting.tables.table import Table


def _name(sites: list[Group], site: Group) -> str | None:
    return site.label if len(sites) > 1 else None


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


def sectors(sites: list[Group]) -> Table:
    rows = (
        {
            "Readings": _name(sites, site),
            "Sector": row["sector"],
            "Count": row["count"],
            "Frequency (%)": 100 * row["frequency"],
            "Scale (m/s)": row["scale"],
            "Shape": row["shape"],
            "Mean (m/s)": row["mean_speed"],
            "Power (W/m²)": row["power_density"],
        }
        for site in sites
        for row in site.figures["sectors"] or ()
    )
    note = (
        "Weibull scale and shape follow the WAsP rule, on the readings above calm. Calms and "
        "readings without a direction belong to no sector, but count in the last row."
    )
    return Table.of("sectors", "Sectors", rows, note)


def months(sites: list[Group]) -> Table:
    rows = (
        {
            "Readings": _name(sites, site),
            "Month": row["month"],
            "Count": row["count"],
            "Mean (m/s)": row["mean_speed"],
            "Scale (m/s)": row["scale"],
            "Shape": row["shape"],
            "Power (W/m²)": row["power_density"],
            "Energy (kWh/m²)": row["energy_density"],
        }
        for site in sites
        for row in site.figures["monthly"] or ()
    )
    return Table.of("months", "Months", rows, "Weibull scale and shape follow the WAsP rule.")


def hours(sites: list[Group]) -> Table:
    rows = (
        {
            "Readings": _name(sites, site),
            "Hour": row["hour"],
            "Mean (m/s)": row["mean_speed"],
            "Power (W/m²)": row["power_density"],
        }
        for site in sites
        for row in site.figures["daily"] or ()
    )
    return Table.of("hours", "Hours of the day", rows)
