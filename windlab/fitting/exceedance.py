"""P50, P75 and P90: the gross energy that the years to come exceed with these chances."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy import special

from windlab.fitting.resampling import relation_draws
from windlab.resource.periods import covered_seconds, yearly_means
from windlab.sites.figures import Resource
from windlab.sites.site import Site

CHANCES, HORIZONS = (50, 75, 90), (1, 10)
LEFT_OUT = "the instrument, the shear, the power curve, wakes and losses, and a changing climate"
# The trade's rule of thumb for the deviation of a year's mean speed.
_USUAL_VARIABILITY = 0.06
_FEWEST_YEARS, _YEAR = 5, 365.25 * 86400


@dataclass(frozen=True)
class Part:
    """One standard deviation, as a share of the mean speed and of the energy."""

    name: str
    basis: str
    speed: float
    energy: float


@dataclass(frozen=True)
class Exceedance:
    #: In MWh a year.
    p50: float
    #: The errors of the long-term mean, and how one year differs from it.
    errors: list[Part]
    one_year: Part

    def deviation(self, years: int) -> float:
        """Of the mean energy of so many years, as a share. The parts are taken as independent."""
        return float(
            np.sqrt(sum(p.energy**2 for p in self.errors) + self.one_year.energy**2 / years)
        )

    def energy(self, chance: int, years: int) -> float:
        return self.p50 * max(1 - float(special.ndtri(chance / 100)) * self.deviation(years), 0)


@lru_cache(maxsize=8)
def exceedance(resource: Resource) -> Exceedance | None:
    """None without a turbine, and for a part of a site or of a year."""
    site, turbine, p50 = resource.site, resource.turbine_here, resource.figures.annual_energy
    seasonal = site.period and (site.period.months < 12 or site.period.days < 330)
    if not (turbine and p50) or seasonal or site.split not in (None, "station"):
        return None
    less, more = (turbine.power(site.speed * factor) @ site.counts for factor in (0.95, 1.05))
    sensitivity = abs(float((more - less) / (0.1 * turbine.power(site.speed) @ site.counts)))

    def part(name: str, basis: str, speed: float) -> Part:
        return Part(name, basis, speed, speed * sensitivity)

    variability, basis, years = _variability(site)
    span = f"{years:.1f} years" if site.period else "one year, assumed"
    errors = [part("Length of the record", span, variability / np.sqrt(years))]
    if made := site.long_term:
        error = float(np.std([d[1] for d in relation_draws(made, 400, np.random.default_rng(0))]))
        errors.append(
            part("Relation to the reference", f"{made.overlap_days:,.0f} days in common", error)
        )
    return Exceedance(p50, errors, part("Year to year", basis, variability))


def _variability(site: Site) -> tuple[float, str, float]:
    """The deviation of the yearly mean speed as a share, its source, and the record's years."""
    years, means = 1.0, list[float]()
    if site.time is not None and site.period and (step := site.period.interval):
        dated = ~np.isnat(site.time)
        times, speeds = site.time[dated], site.speed[dated]
        if site.long_term:
            times, speeds = site.long_term.reference.times, site.long_term.reference.speeds
        years = covered_seconds(times, step) / _YEAR
        means = list(yearly_means(times, speeds, step).values())
    if len(means) < _FEWEST_YEARS:
        return _USUAL_VARIABILITY, "assumed", years
    whose = " of the reference" * bool(site.long_term)
    return float(np.std(means, ddof=1) / np.mean(means)), f"{len(means)} years{whose}", years
