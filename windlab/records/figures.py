"""What the readings themselves say about a site, as plain data."""

from typing import Any

import numpy as np

from windlab.errors import listing
from windlab.records.site import Site
from windlab.records.splits import directions_of
from windlab.resource import air, classes, profiles
from windlab.resource.climate import Climate
from windlab.resource.descriptors import describe_speeds
from windlab.resource.sectors import sector_of, sector_table, wasp_weibull
from windlab.resource.turbine import Turbine


def summary(site: Site) -> dict[str, Any]:
    origin, period, rounding = site.origin, site.period, site.rounding
    density, density_source = site.air_density
    dated = period is not None and not origin.typical_year
    return {
        "name": site.name,
        "split": site.split,
        "part": site.part,
        "height": site.height,
        "n_valid": site.speed.size,
        "n_calm": int(site.calm.sum()),
        "mean_speed": float(site.speed.mean()),
        "power_density": air.power_density(float(np.mean(site.speed**3)), density),
        "air_density": density,
        "air_density_source": density_source,
        "format": origin.format,
        "speed_column": origin.column,
        "unit": origin.unit,
        "measured_height": origin.height,
        "shear": site.shear[0],
        "shear_source": site.shear[1],
        "start": period.start if period and dated else None,
        "end": period.end if period and dated else None,
        "interval": period.interval if period else None,
        "coverage": period.coverage if period and site.split in (None, "year", "station") else None,
        "left_out": {} if site.whole else dict(origin.left_out),
        "step": rounding.step,
        "starting_threshold": rounding.threshold,
        "digest": site.digest,
        "warnings": list(site.warnings),
    }


def summary_lines(site: Site) -> list[str]:
    """What was understood, in three lines."""
    origin, figures = site.origin, summary(site)
    height = f"{origin.height:g} m" if origin.height else "an unstated height"
    column = f"{site.name}: {origin.format}, column {origin.column} in {origin.unit} at {height}"
    if origin.choice:
        column += f" ({origin.choice})"
    if site.speed_up != 1:
        column += f", carried to {site.height:g} m with shear {site.shear[0]:.3f}"
    period = "No usable times"
    if site.period:
        dates = f"{site.period.start[:10]} to {site.period.end[:10]}"
        period = "A typical year" if origin.typical_year else dates
        if site.period.interval and site.period.coverage:
            period += (
                f", every {site.period.interval / 60:g} min, {site.period.coverage:.1%} covered"
            )
    left_out = listing(f"{count:,} {reason}" for reason, count in origin.left_out.items())
    step = f"Step: {site.rounding.label}"
    if site.rounding.threshold is not None:
        step += f", starting at {site.rounding.threshold:.3g} m/s"
    return [
        f"{column}.",
        f"{period}. {figures['n_valid']:,} readings, {figures['n_calm']:,} calm; "
        f"left out: {left_out or 'none'}.",
        f"Mean {figures['mean_speed']:.2f} m/s. {step}.",
    ]


def resource(site: Site, turbine: Turbine | None, sectors: int) -> dict[str, Any]:
    """The summary, with descriptors, classes, profiles, sectors and energy. None where unknown."""
    figures = summary(site)
    density, power = figures["air_density"], figures["power_density"]
    number, word = classes.power_class(power)
    figures |= {
        "descriptors": describe_speeds(site.speed, np.ones(site.speed.size), density),
        "energy_density": air.energy_density(power),
        "power_class": number,
        "power_class_name": word,
        "speed_class": site.height and classes.speed_class(figures["mean_speed"], site.height),
        "energy": None if turbine is None else _energy(site, turbine),
        "monthly": None,
        "daily": None,
        "mean_of_monthly_means": None,
        "sectors": None,
    }
    if site.split not in (None, "station"):
        return figures
    if site.readings.time is not None:
        figures |= _profiles(site, site.readings.time, density)
    if site.direction is not None:
        figures["sectors"] = sector_table(site.speed, site.direction, site.calm, sectors, density)
    return figures


def _energy(site: Site, turbine: Turbine) -> dict[str, Any]:
    here, _ = site.turbine_here(turbine)
    return {
        "turbine": here.name,
        "hub_height": here.hub_height,
        "rated_power": here.rated_power,
        **here.yields(float(here.power(site.speed).mean())),
    }


def _profiles(site: Site, times: Any, density: float) -> dict[str, Any]:
    dated = ~np.isnat(times)
    times, speeds, calm = times[dated], site.speed[dated], site.calm[dated]
    monthly, months = profiles.monthly_profile(times, speeds, density), profiles.months_of(times)
    for row in monthly:
        own = speeds[(months == profiles.MONTHS.index(row["month"])) & ~calm]
        row["shape"], row["scale"] = wasp_weibull(own, np.ones(own.size)) or (None, None)
    daily = profiles.daily_profile(times, speeds, density)
    return {
        "monthly": monthly,
        "daily": daily if len(daily) > 1 else None,
        "mean_of_monthly_means": float(np.mean([row["mean_speed"] for row in monthly])),
    }


def climate(site: Site, sectors: int) -> Climate:
    position = site.origin.position
    latitude, longitude = site.options.latitude, site.options.longitude
    return Climate(
        site.label,
        site.speed,
        sector_of(directions_of(site), sectors),
        sectors,
        site.rounding.step * site.speed_up,
        site.height,
        position.get("latitude") if latitude is None else latitude,
        position.get("longitude") if longitude is None else longitude,
    )
