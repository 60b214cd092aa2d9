"""A site and its reference on their common hours."""

from dataclasses import dataclass

import numpy as np

from windlab.arrays import Array
from windlab.resource.periods import means_over
from windlab.resource.relation import Relation

FEWEST_PAIRS = 10
_HOUR, _DAY = 3600, 86400


@dataclass(frozen=True, eq=False)
class Series:
    times: Array
    speeds: Array
    directions: Array | None
    #: In seconds.
    step: float

    def coarsened(self, like: "Series") -> "Series":
        """Averaged over the other's steps."""
        step = np.timedelta64(round(like.step), "s")
        first = like.times[0] - (like.times[0] - self.times[0]) // step * step
        starts = np.arange(first, self.times[-1], step)
        means = means_over(starts, starts + step, self.times, self.speeds, self.step)
        starts, means = starts[np.isfinite(means)], means[np.isfinite(means)]
        rows = np.searchsorted(self.times, starts)
        return Series(
            starts, means, None if self.directions is None else self.directions[rows], like.step
        )


@dataclass(frozen=True, eq=False)
class Overlap:
    #: In hours: the site at a time goes with the reference at that time plus this.
    lag: float
    #: The reference's rows, and the two speeds in each.
    rows: Array
    reference: Array
    site: Array

    @property
    def correlation(self) -> float:
        if self.rows.size < FEWEST_PAIRS or not (np.ptp(self.site) and np.ptp(self.reference)):
            return -np.inf
        return float(np.corrcoef(self.reference, self.site)[0, 1])


@dataclass(frozen=True, eq=False)
class LongTerm:
    """How a long-term site was made. Its speeds are at the sensor's height."""

    name: str
    reference: Series
    overlap: Overlap
    relation: Relation

    @property
    def overlap_days(self) -> float:
        return self.overlap.rows.size * self.reference.step / _DAY


def by_site_clock(reference_times: Array, lag: float) -> Array:
    return reference_times - np.timedelta64(round(lag * _HOUR), "s")


def overlap_of(site: Series, reference: Series, lag: float | None) -> Overlap:
    """At this lag, or at the whole hour up to a day either way that correlates best."""
    reach = np.timedelta64(round(reference.step) + 2 * _DAY, "s")
    times = reference.times
    near = np.arange(*np.searchsorted(times, [site.times[0] - reach, site.times[-1] + reach]))
    # Months differ in length, and a gap is no longer step.
    gaps = np.diff(times, append=times[-1] + reach)[near]
    lengths = np.where(
        np.abs(gaps.astype(float) / reference.step - 1) < 0.1, gaps, round(reference.step)
    )

    def at(hours: float) -> Overlap:
        starts = by_site_clock(times[near], hours)
        means = means_over(starts, starts + lengths, site.times, site.speeds, site.step)
        rows = near[np.isfinite(means)]
        return Overlap(hours, rows, reference.speeds[rows], means[np.isfinite(means)])

    if lag is not None or reference.step >= _DAY:
        return at(lag or 0)
    found = [at(hours) for hours in sorted(range(-24, 25), key=abs)]
    # A lag must not win by the chance of having few pairs.
    enough = 0.7 * max(own.rows.size for own in found)
    return max((own for own in found if own.rows.size >= enough), key=lambda own: own.correlation)
