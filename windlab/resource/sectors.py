"""The wind by direction."""

import numpy as np

from windlab.arrays import Array
from windlab.errors import NotApplicable
from windlab.optimizers.weibull_estimators import wasp

NO_SECTOR = -1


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
