"""The wind of one sector, month or hour of the day."""

from dataclasses import dataclass

import numpy as np

from windlab.arrays import Array
from windlab.resource.air import HOURS_A_MONTH, energy_density, power_density
from windlab.resource.sectors import wasp_weibull

MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


@dataclass(frozen=True)
class Profile:
    """`shape` and `scale` are a Weibull's by the WAsP rule, on the readings above calm."""

    count: int
    frequency: float
    mean_speed: float | None = None
    power_density: float | None = None
    shape: float | None = None
    scale: float | None = None

    @property
    def monthly_energy_density(self) -> float:
        return energy_density(self.power_density or 0, HOURS_A_MONTH)


def months_of(times: Array) -> Array:
    """0 for January to 11 for December."""
    return times.astype("datetime64[M]").astype(int) % 12


def profile(
    speeds: Array, counts: Array, calm: Array, chosen: Array, air_density: float, fewest: int
) -> Profile:
    """Fewer than `fewest` readings above calm get no Weibull."""
    own, weights, moving = speeds[chosen], counts[chosen], chosen & ~calm
    if not own.size:
        return Profile(0, 0.0)
    mean, cube = (float(np.average(own**order, weights=weights)) for order in (1, 3))
    enough, total = counts[moving].sum() >= fewest, float(weights.sum())
    weibull = (enough and wasp_weibull(speeds[moving], counts[moving])) or (None, None)
    return Profile(
        round(total), total / counts.sum().item(), mean, power_density(cube, air_density), *weibull
    )
