"""The wind by direction."""

from typing import Any

import numpy as np

from windlab.arrays import Array
from windlab.errors import NotApplicable
from windlab.optimizers.weibull_estimators import wasp
from windlab.resource.air import power_density

NO_SECTOR = -1
_FEWEST_FOR_WEIBULL = 10


def sector_of(directions: Array, count: int) -> Array:
    """Each direction's sector, with sector 0 centred on north; NO_SECTOR where it is NaN."""
    sectors = np.floor(np.nan_to_num(directions) * count / 360 + 0.5).astype(int) % count
    return np.where(np.isnan(directions), NO_SECTOR, sectors)


def sector_centres(count: int) -> list[float]:
    return [360 * index / count for index in range(count)]


def wasp_weibull(speeds: Array, weights: Array) -> tuple[float, float] | None:
    """Shape and scale by the WAsP rule, or None where the speeds do not vary enough."""
    if not weights.sum():
        return None
    weights = weights / weights.sum()
    mean = float(speeds @ weights)
    above = float(weights[speeds > mean].sum())
    try:
        return wasp(mean, float(speeds**3 @ weights), above) if 0 < above < 1 - 1e-9 else None
    except NotApplicable:
        return None


def sector_table(
    speeds: Array, directions: Array, calm: Array, count: int, air_density: float
) -> list[dict[str, Any]]:
    """A row for each sector, for calms, for readings without a direction, and for the whole.

    The counts and frequencies of the other rows add up to the last one's.
    """
    sectors = np.where(calm, NO_SECTOR, sector_of(directions, count))
    groups = [
        *((f"{c:g}°", c, sectors == index) for index, c in enumerate(sector_centres(count))),
        ("calm", None, calm),
        ("no direction", None, ~calm & (sectors == NO_SECTOR)),
        ("all", None, np.ones(speeds.size, dtype=bool)),
    ]
    rows = []
    for label, centre, chosen in groups:
        own, moving = speeds[chosen], speeds[chosen & ~calm]
        enough = moving.size >= _FEWEST_FOR_WEIBULL
        shape, scale = (enough and wasp_weibull(moving, np.ones(moving.size))) or (None, None)
        power = power_density(float(np.mean(own**3)), air_density) if own.size else None
        rows.append(
            {
                "sector": label,
                "direction": centre,
                "count": own.size,
                "frequency": own.size / speeds.size,
                "scale": scale,
                "shape": shape,
                "mean_speed": float(own.mean()) if own.size else None,
                "power_density": power,
            }
        )
    return rows
