"""Readings with the user's choices applied: hub height, calms, shear and air density."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Any

import numpy as np

from windlab.arrays import Array
from windlab.errors import WindlabError, listing
from windlab.resource import air, shear
from windlab.resource.extremes import KINDS, Maxima
from windlab.resource.turbine import Turbine
from windlab.rounding import Rounding, detect_rounding, of_classes
from windlab.sample import Sample
from windlab.sites import doubts, quality
from windlab.sites.options import SiteOptions
from windlab.sites.overlap import LongTerm

FEWEST_READINGS = 10


@dataclass(frozen=True)
class Origin:
    """What the reader understood."""

    name: str
    format: str
    column: str
    unit: str
    height: float | None = None
    #: Why this column, if there were others.
    choice: str | None = None
    #: By each column's name, why it is used or not.
    reasons: Mapping[str, str] = field(default_factory=dict)
    left_out: Mapping[str, int] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    typical_year: bool = False
    why_no_times: str | None = None
    station_names: tuple[str, ...] = ()
    position: Mapping[str, float] = field(default_factory=dict)
    #: For a frequency table, the edges of its classes in m/s.
    edges: tuple[float, ...] = ()


@dataclass(frozen=True, eq=False)
class Site:
    """Its arrays have one length and are in time order: m/s, degrees, °C and hPa, as measured."""

    origin: Origin
    options: SiteOptions
    measured: Array
    time: Array | None = None
    vane: Array | None = None
    temperature: Array | None = None
    pressure: Array | None = None
    #: Indices into `origin.station_names`.
    station: Array | None = None
    other_heights: Mapping[float, Array] = field(default_factory=dict)
    #: How many readings each entry stands for: in a frequency table, or with balanced months.
    weights: Array | None = None
    #: For one part of a split: the kind of split, the part's label, and the site that was split.
    split: str | None = None
    part: str | None = None
    whole: "Site | None" = None
    #: Where the readings are made from measured ones: that site, and how.
    source: "Site | None" = None
    long_term: LongTerm | None = None
    maxima: Maxima | None = None

    def checked(self) -> "Site":
        """Refuses now what would otherwise be refused at first use."""
        _ = self.shear, self.speed_up
        return self

    def take(self, rows: Array) -> "Site":
        held = {item.name: getattr(self, item.name) for item in fields(self)}
        arrays: Any = {key: v[rows] for key, v in held.items() if isinstance(v, np.ndarray)}
        heights = {height: speeds[rows] for height, speeds in self.other_heights.items()}
        return replace(self, other_heights=heights, **arrays)

    def subset(self, rows: Array, split: str, part: str) -> "Site":
        return replace(self.take(rows), split=split, part=part, whole=self)

    def warned(self, *warnings: str) -> "Site":
        return replace(self, origin=replace(self.origin, warnings=self.origin.warnings + warnings))

    def dated(self, key: str, real_years: bool = False) -> tuple["Site", Array, float]:
        """The readings that have a time, those times, and their step. `key` is what needs them."""
        if len(self.stations) > 1:
            raise WindlabError(
                f"{key} needs one station, and {self.name} holds {listing(self.stations, 8)}. "
                "Pick one with site.station."
            )
        if self.time is None or not (self.period and self.period.interval):
            raise WindlabError(f"{key} needs times, but {self.why_no_times}.")
        if real_years and self.origin.typical_year:
            raise WindlabError(
                f"{key} needs real dates, and {self.name} is a typical year, whose months come "
                "from different years. Give a measured record."
            )
        site, undated = self, self.period.undated
        if undated:
            origin = replace(self.origin, left_out={**self.origin.left_out, "undated": undated})
            site = replace(self.take(np.arange(self.time.size - undated)), origin=origin)
        return site, self.time[: site.measured.size], self.period.interval

    @property
    def why_no_times(self) -> str:
        if self.is_table:
            return f"{self.name} is a frequency table, and no time series"
        return self.origin.why_no_times or f"{self.name} has none; name their column with site.time"

    @property
    def is_table(self) -> bool:
        return self.weights is not None and self.options.weights is None

    @property
    def name(self) -> str:
        return self.origin.name

    @property
    def label(self) -> str:
        height = f"{self.height:g} m" if self.height else None
        made = "long-term" if self.long_term else KINDS[self.maxima.kind] if self.maxima else None
        return " ".join(filter(None, (self.name, height, made, self.part)))

    @property
    def height(self) -> float | None:
        return self.options.hub_height or self.origin.height

    @property
    def same_instrument(self) -> "Site | None":
        return None if self.split == "station" else self.whole

    @cached_property
    def shear(self) -> tuple[float | None, str | None]:
        """The power law's exponent, and where it comes from."""
        if measured_at := self.source or self.same_instrument:
            return measured_at.shear
        given, height = self.options.shear, self.origin.height
        if given is not None and given != "measured":
            if isinstance(given, str):
                return shear.SURFACE_SHEAR[given], f"for {given}"
            return float(given), "given"
        if given is None and self.options.roughness is not None:
            mean = float(np.average(self.measured, weights=self.weights))
            if height is None or mean == 0:
                raise WindlabError("site.roughness needs some wind, and its height in site.height.")
            return shear.shear_from_roughness(
                self.options.roughness, height, mean
            ), "from roughness"
        by_height = {**self.other_heights, height: self.measured} if height else {}
        measured = shear.measured_shear(by_height)
        if measured is None and given:
            raise WindlabError(
                "site.shear=measured needs speeds at two heights. Give a number such as 0.143."
            )
        return measured, None if measured is None else "measured"

    @cached_property
    def speed_up(self) -> float:
        """The wind at `height` over the wind as measured."""
        hub, measured, alpha = self.options.hub_height, self.origin.height, self.shear[0]
        if hub is None or hub == measured:
            return 1.0
        if measured is None:
            raise WindlabError(
                f"To carry the speeds to {hub:g} m, windlab needs the height that they were "
                "measured at, which the file does not give. Set it, as in site.height=10."
            )
        if alpha is None:
            raise WindlabError(
                f"To carry the speeds from {measured:g} m to {hub:g} m, set site.shear (such as "
                f"0.143, or one of {listing(shear.SURFACE_SHEAR)}) or site.roughness."
            )
        return shear.speed_ratio(measured, hub, alpha)

    @cached_property
    def speed(self) -> Array:
        return self.measured * self.speed_up

    @cached_property
    def offset(self) -> float | None:
        if self.same_instrument:
            return self.same_instrument.offset
        one_sensor = not (self.is_table or self.source) and len(self.stations) < 2
        return quality.offset_of(self.measured) if one_sensor else None

    @property
    def calm_threshold(self) -> float:
        given = self.options.calm_threshold
        return (self.offset or 0.0) if given is None else given

    @cached_property
    def calm(self) -> Array:
        return self.measured <= self.calm_threshold + 1e-12

    @cached_property
    def direction(self) -> Array | None:
        """NaN for calms and variable wind; None if no reading has a direction."""
        if self.vane is None:
            return None
        direction = np.where(self.calm, np.nan, self.vane)
        return direction if np.isfinite(direction).any() else None

    @cached_property
    def rounding(self) -> Rounding:
        """As measured, before any change of height."""
        if self.same_instrument:
            return self.same_instrument.rounding
        if self.maxima and self.source:
            return replace(self.source.rounding, threshold=None)
        if self.origin.edges:
            return of_classes(self.origin.edges, self.measured[~self.calm], bool(self.calm.any()))
        moving, options = self.measured[~self.calm], self.options
        return detect_rounding(
            moving, bool(self.calm.any()), options.step, options.starting_threshold
        )

    @cached_property
    def counts(self) -> Array:
        if self.weights is None:
            return np.ones(self.measured.size)
        return self.weights if self.is_table else self.weights / self.weights.mean()

    def count(self, chosen: Array) -> int:
        """How many readings these are, whatever weight their months have."""
        return round(float((self.counts[chosen] if self.is_table else chosen).sum()))

    @cached_property
    def n_valid(self) -> int:
        return round(float(self.counts.sum()))

    @cached_property
    def n_calm(self) -> int:
        return self.count(self.calm)

    @cached_property
    def mean_speed(self) -> float:
        return float(np.average(self.speed, weights=self.weights))

    @cached_property
    def power_density(self) -> float:
        """NaN for maxima, which have none."""
        return air.power_density(
            float(np.average(self.speed**3, weights=self.weights)), self.air_density
        )

    @property
    def air_density(self) -> float:
        return np.nan if self.maxima else self.air[0]

    @cached_property
    def air(self) -> tuple[float, str]:
        """The density in kg/m³, and where it comes from."""
        if self.source:
            return self.source.air
        if self.options.air_density is not None:
            return self.options.air_density, "given"
        if self.options.elevation is not None:
            return air.density_at_elevation(
                self.options.elevation + (self.height or 0)
            ), "from elevation"
        temperature, pressure = self.temperature, self.pressure
        if temperature is not None and pressure is not None:
            densities = air.density_of_dry_air(temperature, pressure)
            if (known := np.isfinite(densities)).mean() >= 0.5:
                return float(np.average(densities[known], weights=self.counts[known])), "measured"
        return air.STANDARD_DENSITY, "standard"

    @cached_property
    def stations(self) -> list[str]:
        codes = () if self.station is None else np.unique(self.station)
        return [self.origin.station_names[code] for code in codes]

    @cached_property
    def period(self) -> quality.Period | None:
        return None if self.time is None else quality.period_of(self.time)

    @cached_property
    def warnings(self) -> list[str]:
        return doubts.about(self)

    @cached_property
    def digest(self) -> str:
        """Identifies the readings that are fitted."""
        content = hashlib.sha256(self.speed.astype("<f8").tobytes())
        content.update(np.packbits(self.calm).tobytes())
        content.update(b"" if self.weights is None else self.weights.astype("<f8").tobytes())
        return content.hexdigest()[:16]

    @cached_property
    def fitted(self) -> Array:
        """Which readings a fit sees."""
        return np.ones_like(self.calm) if self.options.calms == "keep" else ~self.calm

    def turbine_here(self, turbine: Turbine) -> tuple[Turbine | None, str | None]:
        """The turbine in terms of these speeds, and a warning if they do not suit it."""
        if self.maxima:
            return None, (
                "The turbine is not used, as maxima say nothing of energy. For the speed at its "
                "hub, set site.hub_height."
            )
        hub = self.options.hub_height or turbine.hub_height or self.height
        speed_up, warning, alpha = 1.0, None, self.shear[0]
        if hub != self.height:
            if hub and self.height and alpha is not None:
                speed_up = shear.speed_ratio(self.height, hub, alpha)
            else:
                keys = "site.shear" if self.height else "site.height and site.shear"
                warning = (
                    f"Energy is for the wind as measured, not at the turbine's {hub:g} m hub. "
                    f"Set {keys} to carry it there."
                )
                hub = self.height
        return replace(turbine.at_site(self.air_density, speed_up), hub_height=hub), warning

    @cached_property
    def sample(self) -> Sample:
        """The readings to fit. Raises if no distribution can be fitted to them."""
        speeds, which = np.unique(self.speed[self.fitted], return_inverse=True)
        counts = np.bincount(which, self.counts[self.fitted])
        self._check_fittable(speeds, round(counts.sum()))
        return Sample(
            speeds,
            counts,
            calms_aside=float(self.counts[~self.fitted].sum()),
            calm_threshold=(self.calm_threshold + 1e-12) * self.speed_up,
            rounding=self.rounding.scaled(self.speed_up),
            of_maxima=self.maxima is not None,
        )

    def _check_fittable(self, speeds: Array, n: int) -> None:
        if len(self.stations) > 1:
            raise WindlabError(doubts.several_stations(self))
        total, name = self.n_valid, self.label
        if total and self.calm.all():
            raise WindlabError(
                f"All {total:,} readings of {name} are calms, so there is nothing to fit. "
                "Check the sensor, site.speed and site.calm_threshold."
            )
        if n < FEWEST_READINGS:
            raise WindlabError(
                f"Too few readings to fit: {name} has {n}{' above calm' if n < total else ''}, "
                f"and at least {FEWEST_READINGS} are needed. Give a longer record."
            )
        if speeds.size < 3 or np.ptp(speeds) < 1e-6 * speeds[-1]:
            values = " or ".join(dict.fromkeys(f"{speed:g}" for speed in speeds))
            raise WindlabError(
                f"Every speed of {name} is {values} m/s, as from a stuck or constant sensor, so no "
                "distribution can be fitted. Check the sensor, or choose another with site.speed."
            )
