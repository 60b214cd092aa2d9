"""What is said of the readings and of a model alike. None is a figure that does not exist."""

from dataclasses import dataclass

import numpy as np

from windlab.arrays import Array, finite_or_none
from windlab.resource.air import power_density


@dataclass(frozen=True, slots=True)
class Figures:
    """Over all of the time, calms included. Energy needs a turbine, and the last needs maxima."""

    mean_speed: float | None = None
    power_density: float | None = None
    energy_density: float | None = None
    annual_energy: float | None = None
    capacity_factor: float | None = None
    speed_50_year: float | None = None


@dataclass(frozen=True, slots=True)
class Descriptors:
    """The papers' descriptor table."""

    mean: float | None = None
    std: float | None = None
    variance: float | None = None
    min: float | None = None
    max: float | None = None
    skewness: float | None = None
    kurtosis: float | None = None
    power_density: float | None = None


@np.errstate(all="ignore")
def describe_speeds(speeds: Array, counts: Array, air_density: float) -> Descriptors:
    n = counts.sum()
    mean = speeds @ counts / n
    second, third, fourth = ((speeds - mean) ** order @ counts / n for order in (2, 3, 4))
    variance = second * n / (n - 1)
    spread = mean, np.sqrt(variance), variance, speeds.min(), speeds.max()
    power = power_density(np.maximum(speeds, 0) ** 3 @ counts / n, air_density)
    shape = third / second**1.5, fourth / second**2 - 3
    return Descriptors(*map(finite_or_none, (*spread, *shape, power)))
