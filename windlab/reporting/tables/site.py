"""Tables of what the readings themselves say."""

from windlab.reporting.tables.table import Table
from windlab.sites.figures import Resource


def overview(resources: list[Resource]) -> Table:
    rows = (
        {
            "Readings": found.label,
            "Count": found.site.n_valid,
            "Calm": found.site.n_calm,
            "Mean (m/s)": found.figures.mean_speed,
            "Mean of months": found.mean_of_monthly_means,
            "Power (W/m²)": found.figures.power_density,
            "Energy (kWh/m²/yr)": found.figures.energy_density,
            "Power class": found.power_class[1] and "{} {}".format(*found.power_class),
            "Speed class": found.speed_class,
            "Turbine (MWh/yr)": found.figures.annual_energy,
            "Capacity factor": found.figures.capacity_factor,
        }
        for found in resources
    )
    return Table.of("site", "The resource, from the readings", rows)


def sectors(sites: list[Resource]) -> Table:
    rows = (
        {"Readings": site.label if len(sites) > 1 else None, "Sector": sector, "Count": row.count}
        | {"Frequency (%)": 100 * row.frequency, "Scale (m/s)": row.scale, "Shape": row.shape}
        | {"Mean (m/s)": row.mean_speed, "Power (W/m²)": row.power_density}
        for site in sites
        for sector, row in site.sectors.items()
    )
    note = (
        "Weibull scale and shape follow the WAsP rule, and are those of the exports. Calms and "
        "readings without a direction have rows of their own, but the Weibulls share them among "
        "the "
        "sectors, so that they keep the site's power density."
    )
    return Table.of("sectors", "Sectors", rows, note)


def months(sites: list[Resource]) -> Table:
    rows = (
        {"Readings": site.label if len(sites) > 1 else None, "Month": month, "Count": row.count}
        | {"Mean (m/s)": row.mean_speed, "Scale (m/s)": row.scale, "Shape": row.shape}
        | {"Power (W/m²)": row.power_density, "Energy (kWh/m²)": row.monthly_energy_density}
        for site in sites
        for month, row in site.monthly.items()
    )
    return Table.of("months", "Months", rows, "Weibull scale and shape follow the WAsP rule.")


def hours(sites: list[Resource]) -> Table:
    rows = (
        {"Readings": site.label if len(sites) > 1 else None, "Hour": hour}
        | {"Mean (m/s)": row.mean_speed, "Power (W/m²)": row.power_density}
        for site in sites
        for hour, row in site.daily.items()
    )
    return Table.of("hours", "Hours of the day", rows)
