"""A series by periods of time. Times are ascending, with no NaT, and steps are in seconds."""

import numpy as np

from windlab.arrays import Array
from windlab.resource.profiles import months_of

#: The share of a period that must hold readings.
LEAST_COVERAGE = 0.9


def means_over(starts: Array, ends: Array, times: Array, values: Array, step: float) -> Array:
    """The mean from each start up to its end; NaN where too little of that is covered."""
    first, last = np.searchsorted(times, starts), np.searchsorted(times, ends)
    sums, counts = np.append(0, np.cumsum(values)), last - first
    covered = counts * step >= LEAST_COVERAGE * (ends - starts).astype(float)
    return np.where(covered, (sums[last] - sums[first]) / np.maximum(counts, 1), np.nan)


def calendar_years(times: Array, step: float) -> tuple[dict[int, slice], list[int]]:
    """The rows of each complete year, and the years that are not. A year needs every month."""
    years = np.arange(times[0].astype("datetime64[Y]"), times[-1].astype("datetime64[Y]") + 2)
    edges = years.astype(times.dtype)
    rows, complete, incomplete = np.searchsorted(times, edges), {}, []
    for index, length in enumerate(np.diff(edges).astype(float)):
        own, year = slice(rows[index], rows[index + 1]), int(years[index].astype(int)) + 1970
        covered = covered_seconds(times[own], step) >= LEAST_COVERAGE * length
        if covered and np.unique(months_of(times[own])).size == 12:
            complete[year] = own
        else:
            incomplete.append(year)
    return complete, incomplete


def covered_seconds(times: Array, step: float) -> float:
    """A reading stands for one step, or for less where the next one follows sooner."""
    return float(np.minimum(np.diff(times).astype(float), step).sum() + step * (times.size > 0))


def yearly_means(times: Array, speeds: Array, step: float) -> dict[int, float]:
    return {year: float(speeds[own].mean()) for year, own in calendar_years(times, step)[0].items()}
