"""Tables about the years to come: the long term, P90 and the 50-year speed."""

from windlab.comparing.results import Results
from windlab.fitting.exceedance import CHANCES, HORIZONS, LEFT_OUT, exceedance
from windlab.reporting.tables.runs import bracket, parameters_text
from windlab.reporting.tables.table import Table
from windlab.sites.figures import Resource


def outlook_tables(results: Results) -> list[Table]:
    sites = results.resources
    names = {site: site.label if len(sites) > 1 else None for site in sites}
    return [_long_term(names), _exceedance(names), _uncertainty(names), _extremes(results)]


def _long_term(sites: dict[Resource, str | None]) -> Table:
    rows = (
        {
            "Readings": name,
            "Record": title,
            "Period": f"{period.start[:10]} to {period.end[:10]}",
            "Mean (m/s)": own.figures.mean_speed,
            "Power (W/m²)": own.figures.power_density,
            "Turbine (MWh/yr)": own.figures.annual_energy,
        }
        for site, name in sites.items()
        if site.measured
        for title, own in (("measured", site.measured), ("long-term", site))
        if (period := own.site.period)
    )
    note = "The long term is at the reference's step. Its sectors share one relation for the speed."
    return Table.of("long_term", "Measured and long-term", rows, note)


def _exceedance(sites: dict[Resource, str | None]) -> Table:
    rows = (
        {"Readings": name, "Mean of": f"{years} year{'s' * (years > 1)}"}
        | {f"P{chance}": round(found.energy(chance, years)) for chance in CHANCES}
        | {"Deviation (%)": round(100 * found.deviation(years), 1)}
        for site, name in sites.items()
        if (found := exceedance(site))
        for years in HORIZONS
    )
    note = "P90 is exceeded with a chance of 90%. P50 is from the readings, with no model."
    return Table.of("exceedance", "Gross energy, MWh a year", rows, note)


def _uncertainty(sites: dict[Resource, str | None]) -> Table:
    rows = (
        {"Readings": name, "Part": part.name, "Basis": part.basis}
        | {"Speed (%)": round(100 * part.speed, 1), "Energy (%)": round(100 * part.energy, 1)}
        for site, name in sites.items()
        if (found := exceedance(site))
        for part in (*found.errors, found.one_year)
    )
    return Table.of("uncertainty", "Parts of its uncertainty", rows, f"Left out: {LEFT_OUT}.")


def _extremes(results: Results) -> Table:
    rows = (
        {
            "Readings": group.label if len(results.groups) > 1 else None,
            "Model": name,
            "50-year speed (m/s)": run.resource.speed_50_year,
            "Interval": bracket(run, "speed_50_year"),
            "IEC class": maxima.iec_class(run.resource.speed_50_year),
            "Parameters": parameters_text(run, intervals=False),
            "Note": "degenerate" if run.degenerate else "",
        }
        for group in results.groups
        if (maxima := group.task.site.maxima)
        for name, run in group.models.items()
    )
    return Table.of("extremes", "The 50-year speed by each model", rows)
