"""The strongest winds: storms' peaks, and the turbine class that they call for."""

from dataclasses import dataclass

import numpy as np

from windlab.arrays import Array

RETURN_PERIOD = 50
KINDS = {"year": "yearly maxima", "storm": "storm peaks"}
_STORMS_APART = np.timedelta64(48, "h")
# The 10-minute reference speeds of IEC 61400-1, m/s.
_CLASSES = {"III": 37.5, "II": 42.5, "I": 50.0}
# By a rule of thumb, an hour's strongest 10 minutes are about this much above its mean.
_TEN_MINUTES_OF_AN_HOUR = 1.06


@dataclass(frozen=True)
class Maxima:
    """What a sample of maxima stands for."""

    kind: str
    years: float
    per_year: float
    #: The time between the readings that they are the maxima of, in seconds.
    step: float
    #: The speed that a storm exceeds.
    threshold: float | None = None
    years_left_out: tuple[int, ...] = ()

    def chance(self, return_period: Array | float) -> Array:
        """That one of them exceeds the speed of this return period, in years."""
        return 1 / (self.per_year * np.asarray(return_period))

    @property
    def to_ten_minutes(self) -> float | None:
        """The factor to 10-minute means, where there is a sound one."""
        if not 300 < self.step <= 3600:
            return None
        return float(_TEN_MINUTES_OF_AN_HOUR ** (np.log(self.step / 600) / np.log(6)))

    def iec_class(self, speed_50_year: float | None) -> str | None:
        """The weakest class that withstands this speed; S is the one beyond the table."""
        if speed_50_year is None or self.to_ten_minutes is None:
            return None
        speed = speed_50_year * self.to_ten_minutes
        return next((name for name, limit in _CLASSES.items() if speed <= limit), "S")


def storm_peaks(times: Array, speeds: Array, threshold: float) -> Array:
    """The row of each storm's highest reading."""
    above = np.flatnonzero(speeds > threshold)
    storms = np.split(above, np.flatnonzero(np.diff(times[above]) > _STORMS_APART) + 1)
    return np.array([rows[speeds[rows].argmax()] for rows in storms if rows.size], dtype=int)


def threshold_for(times: Array, speeds: Array, storms: float) -> float:
    """The highest of the speeds, taken in steps of 0.1 m/s, that so many storms exceed."""
    lowest = np.quantile(speeds, 0.9)
    strong = speeds > lowest
    times, speeds = times[strong], speeds[strong]
    for threshold in np.unique(np.floor(speeds * 10 + 1e-6) / 10)[::-1]:
        if (np.diff(times[speeds > threshold]) > _STORMS_APART).sum() + 1 >= storms:
            return float(threshold)
    return float(lowest)
