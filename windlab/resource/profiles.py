"""The wind of one sector, month or hour of the day."""

from dataclasses import dataclass, replace

import numpy as np

from windlab.arrays import Array
from windlab.resource.air import HOURS_A_MONTH, energy_density, power_density

MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
MONTH_SHARES = np.array([31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]) / 365.25


@dataclass(frozen=True)
class Profile:
    """`shape` and `scale` are a Weibull's by the WAsP rule."""

    count: int
    frequency: float
    mean_speed: float | None = None
    power_density: float | None = None
    shape: float | None = None
    scale: float | None = None

    def fitted(self, weibull: tuple[float, float] | None) -> "Profile":
        return replace(self, shape=weibull[0], scale=weibull[1]) if weibull and self.count else self

    @property
    def monthly_energy_density(self) -> float:
        return energy_density(self.power_density or 0, HOURS_A_MONTH)


def months_of(times: Array) -> Array:
    """0 for January to 11 for December."""
    return times.astype("datetime64[M]").astype(int) % 12


def profile(speeds: Array, counts: Array, total: float, air_density: float) -> Profile:
    if not speeds.size:
        return Profile(0, 0.0)
    mean, cube = (float(np.average(speeds**order, weights=counts)) for order in (1, 3))
    count = float(counts.sum())
    return Profile(round(count), count / float(total), mean, power_density(cube, air_density))
