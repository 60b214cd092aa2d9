"""How the wind varies with the month and the hour."""

from typing import Any

import numpy as np

from windlab.arrays import Array
from windlab.resource.air import HOURS_A_MONTH, energy_density, power_density

MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


def months_of(times: Array) -> Array:
    """0 for January to 11 for December."""
    return times.astype("datetime64[M]").astype(int) % 12


def monthly_profile(times: Array, speeds: Array, air_density: float) -> list[dict[str, Any]]:
    return [
        {
            "month": MONTHS[month],
            **row,
            "energy_density": energy_density(row["power_density"], HOURS_A_MONTH),
        }
        for month, row in _by_group(months_of(times), speeds, air_density).items()
    ]


def daily_profile(times: Array, speeds: Array, air_density: float) -> list[dict[str, Any]]:
    hours = times.astype("datetime64[h]").astype(int) % 24
    return [{"hour": hour, **row} for hour, row in _by_group(hours, speeds, air_density).items()]


def _by_group(groups: Array, speeds: Array, air_density: float) -> dict[int, dict[str, float]]:
    counts, sums, cubes = (np.bincount(groups, values) for values in (None, speeds, speeds**3))
    return {
        int(group): {
            "count": int(counts[group]),
            "mean_speed": float(sums[group] / counts[group]),
            "power_density": float(power_density(cubes[group] / counts[group], air_density)),
        }
        for group in np.flatnonzero(counts)
    }
