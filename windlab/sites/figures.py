"""What a site's readings say by themselves, with no model."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from windlab.arrays import Array
from windlab.resource import air, classes
from windlab.resource.climate import Climate
from windlab.resource.descriptors import Descriptors, Figures, describe_speeds
from windlab.resource.profiles import MONTHS, Profile, months_of, profile
from windlab.resource.sectors import NO_SECTOR, sector_centres, sector_of, wasp_weibull
from windlab.resource.turbine import Turbine
from windlab.sites.site import Site
from windlab.sites.splits import directions_of

NO_HEIGHT = "The height is not known, so the WAsP .tab export says 0 m. Set site.height."


@dataclass(frozen=True, eq=False)
class Resource:
    """A table that the data cannot give is empty, as are all tables of a year or a sector."""

    site: Site
    turbine: Turbine | None
    n_sectors: int
    bin_width: float
    label: str

    @cached_property
    def turbine_here(self) -> Turbine | None:
        return self.site.turbine_here(self.turbine)[0] if self.turbine else None

    @cached_property
    def figures(self) -> Figures:
        site, turbine = self.site, self.turbine_here
        if site.maxima:
            return Figures(site.mean_speed)
        wind = site.mean_speed, site.power_density, air.energy_density(site.power_density)
        if turbine is None:
            return Figures(*wind)
        power = float(np.average(turbine.power(site.speed), weights=site.weights))
        return Figures(*wind, turbine.annual_energy(power), power / turbine.rated_power)

    @cached_property
    def descriptors(self) -> Descriptors:
        site = self.site
        return describe_speeds(site.speed, site.counts, site.air_density)

    @property
    def power_class(self) -> tuple[int, str] | tuple[None, None]:
        return (None, None) if self.site.maxima else classes.power_class(self.site.power_density)

    @property
    def speed_class(self) -> str | None:
        height = not self.site.maxima and self.site.height
        return classes.speed_class(self.site.mean_speed, height) if height else None

    @cached_property
    def monthly(self) -> dict[str, Profile]:
        site, rows = self.site, {}
        for month, chosen in (
            {} if site.time is None else self._by_time(months_of(site.time))
        ).items():
            moving = chosen & ~site.calm
            weibull = wasp_weibull(site.speed[moving], site.counts[moving])
            rows[MONTHS[month]] = self._profile(chosen).fitted(weibull)
        return rows

    @cached_property
    def daily(self) -> dict[int, Profile]:
        """A long-term site has none: its hours would be the reference's."""
        time = None if self.site.long_term else self.site.time
        hours = {} if time is None else self._by_time(time.astype("datetime64[h]").astype(int) % 24)
        return {hour: self._profile(chosen) for hour, chosen in hours.items() if len(hours) > 1}

    @property
    def mean_of_monthly_means(self) -> float | None:
        means = [row.mean_speed or 0 for row in self.monthly.values()]
        return float(np.mean(means)) if means else None

    @cached_property
    def sectors(self) -> dict[str, Profile]:
        """Each sector, the calms and the readings without a direction add up to the last row."""
        site = self.site
        if site.direction is None or not self._is_whole:
            return {}
        which = sector_of(site.direction, self.n_sectors)
        parts = {f"{c:g}°": which == i for i, c in enumerate(sector_centres(self.n_sectors))}
        parts |= {"calm": site.calm, "no direction": ~site.calm & (which == NO_SECTOR)}
        parts |= {"all": np.ones_like(site.calm)}
        # One fit serves the table and the exports, so that they agree.
        fits = dict(
            zip([*list(parts)[: self.n_sectors], "all"], self.climate.weibulls, strict=False)
        )
        rows = {label: self._profile(chosen) for label, chosen in parts.items()}
        return {label: row.fitted(fits.get(label)) for label, row in rows.items()}

    @cached_property
    def measured(self) -> "Resource | None":
        """Of the readings behind a whole long-term site."""
        site = self.site
        return (
            replace(self, site=site.source)
            if site.source and site.long_term and not site.whole
            else None
        )

    @property
    def export_warnings(self) -> list[str]:
        lacking = self.site.height is None and self.site.direction is not None
        return [NO_HEIGHT] * lacking

    @property
    def _is_whole(self) -> bool:
        return self.site.split in (None, "station") and not self.site.maxima

    def _profile(self, chosen: Array) -> Profile:
        site = self.site
        found = profile(
            site.speed[chosen], site.counts[chosen], site.counts.sum(), site.air_density
        )
        return replace(found, count=site.count(chosen))

    def _by_time(self, parts: Array) -> dict[int, Array]:
        dated = ~np.isnat(np.asarray(self.site.time)) & self._is_whole
        return {int(p): dated & (parts == p) for p in np.unique(parts[dated])}

    @cached_property
    def climate(self) -> Climate:
        site, position = self.site, self.site.origin.position
        latitude, longitude = site.options.latitude, site.options.longitude
        return Climate(
            site.label,
            site.speed,
            site.counts,
            sector_of(directions_of(site), self.n_sectors),
            self.n_sectors,
            self.bin_width,
            site.rounding.step * site.speed_up,
            site.height,
            position.get("latitude") if latitude is None else latitude,
            position.get("longitude") if longitude is None else longitude,
        )
