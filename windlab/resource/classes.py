"""Site classes, from tables 7 and 8 of Wadi (2021)."""

from bisect import bisect_right

import numpy as np

from windlab.resource.shear import speed_ratio

_SPEED_LIMITS = {
    10: (4.5, 5.4, 6.7),
    30: (5.3, 6.4, 7.9),
    60: (5.9, 7.1, 8.8),
    80: (6.15, 7.4, 9.15),
}
_SPEED_CLASSES = ("poor", "marginal", "good to very good", "excellent")
# The table's own columns rise with this exponent.
_TABLE_SHEAR = 0.15

_POWER_LIMITS = (50, 200, 300, 400, 500, 600, 800)
_POWER_CLASSES = ("poor", "poor", "marginal", "moderate", "good", *["excellent"] * 3)


def speed_class(mean_speed: float, height: float) -> str:
    """The class by mean speed, with the nearest tabulated limits carried to this height."""
    nearest = min(_SPEED_LIMITS, key=lambda tabulated: abs(np.log(tabulated / height)))
    ratio = speed_ratio(nearest, height, _TABLE_SHEAR)
    return _SPEED_CLASSES[bisect_right(_SPEED_LIMITS[nearest], mean_speed / ratio)]


def power_class(power_density: float) -> tuple[int, str]:
    """The class from 1 to 7 and its word; 0 is below the table's 50 W/m²."""
    number = bisect_right(_POWER_LIMITS, power_density)
    return number, _POWER_CLASSES[number]
