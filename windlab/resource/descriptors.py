"""The papers' descriptor table, for readings and for a model's quantiles alike."""

import numpy as np

from windlab.arrays import Array, finite_or_none
from windlab.resource.air import power_density


@np.errstate(all="ignore")
def describe_speeds(speeds: Array, counts: Array, air_density: float) -> dict[str, float | None]:
    n = counts.sum()
    mean = speeds @ counts / n
    second, third, fourth = ((speeds - mean) ** order @ counts / n for order in (2, 3, 4))
    variance = second * n / (n - 1)
    figures = {
        "mean": mean,
        "std": np.sqrt(variance),
        "variance": variance,
        "min": speeds.min(),
        "max": speeds.max(),
        "skewness": third / second**1.5,
        "kurtosis": fourth / second**2 - 3,
        "power_density": power_density(np.maximum(speeds, 0) ** 3 @ counts / n, air_density),
    }
    return {name: finite_or_none(value) for name, value in figures.items()}
