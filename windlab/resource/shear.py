"""The power law `v2 = v1 (h2/h1)^alpha`, and ways to find its exponent."""

import math
from collections.abc import Mapping

import numpy as np

from windlab.arrays import Array

# The middle of each range in table 5 of Wadi (2021).
SURFACE_SHEAR = {
    "water": 0.105,
    "scattered_trees": 0.15,
    "forest": 0.225,
    "town": 0.285,
    "city": 0.38,
}


def speed_ratio(from_height: float, to_height: float, alpha: float) -> float:
    return math.pow(to_height / from_height, alpha)


def shear_from_roughness(roughness_length: float, height: float, mean_speed: float) -> float:
    """`(z0/h)^0.2 (1 - 0.55 log10(mean))`, with lengths in m and the mean in m/s."""
    return math.pow(roughness_length / height, 0.2) * (1 - 0.55 * math.log10(mean_speed))


def measured_shear(speeds_by_height: Mapping[float, Array]) -> float | None:
    """The slope of ln(mean speed) on ln(height), over the times that every height measured."""
    if len(speeds_by_height) < 2:
        return None
    speeds = np.array(list(speeds_by_height.values()))
    concurrent = speeds[:, np.isfinite(speeds).all(axis=0)]
    if not concurrent.size or (means := concurrent.mean(axis=1)).min() <= 0:
        return None
    return float(np.polyfit(np.log(list(speeds_by_height)), np.log(means), 1)[0])
