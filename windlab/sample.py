"""Readings in the form that every metric uses: distinct speeds, with counts."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Protocol

import numpy as np

from windlab.arrays import Array
from windlab.rounding import Rounding

POSITION_RULES = ("midpoint", "ecdf")
# The interval that stands for an unrounded reading in the binned likelihood, m/s.
_FINEST_STEP = 0.001


class PowerCurve(Protocol):
    """What the energy metric needs of a turbine."""

    def power(self, speed: Array) -> Array: ...

    @property
    def quadrature(self) -> tuple[Array, Array]:
        """Speeds and weights such that mean power is `sf(speeds) @ weights`."""


@dataclass(frozen=True, eq=False)
class Sample:
    """Ascending distinct `speeds` in m/s with their `counts`, and the calms set aside."""

    speeds: Array
    counts: Array
    calms_aside: float = 0
    #: Speeds up to this are calms. They are among `speeds` only where calms are kept.
    calm_threshold: float = 0.0
    rounding: Rounding = field(default_factory=Rounding)
    position_rule: str = "midpoint"
    bin_width: float = 1.0
    power_curve: PowerCurve | None = None
    #: Maxima say nothing of power or energy.
    of_maxima: bool = False

    @cached_property
    def n(self) -> float:
        return float(self.counts.sum())

    @cached_property
    def share(self) -> float:
        """The part of all readings that this sample holds."""
        return self.n / (self.n + self.calms_aside)

    @cached_property
    def weights(self) -> Array:
        return self.counts / self.n

    @cached_property
    def spans(self) -> Array:
        """How many distinct speeds each entry stands for."""
        return np.ones(self.speeds.size)

    @cached_property
    def tops(self) -> Array:
        """The highest of the speeds that each entry stands for."""
        return self.speeds

    @cached_property
    def ecdf(self) -> Array:
        return np.cumsum(self.counts) / self.n

    @cached_property
    def ecdf_below(self) -> Array:
        return self.ecdf - self.weights

    @cached_property
    def midpoints(self) -> Array:
        return self.ecdf - self.weights / 2

    @cached_property
    def positions(self) -> Array:
        return self.ecdf if self.position_rule == "ecdf" else self.midpoints

    @cached_property
    def quantile_positions(self) -> Array:
        return np.where(self.positions >= 1, 0.9999, self.positions)

    @cached_property
    def mean(self) -> float:
        return float(self.speeds @ self.weights)

    @cached_property
    def variance(self) -> float:
        return float((self.speeds - self.mean) ** 2 @ self.weights)

    @cached_property
    def mean_cube(self) -> float:
        return float(self.speeds**3 @ self.weights)

    @cached_property
    def mean_power(self) -> float:
        """The turbine's mean output over these readings, kW."""
        if self.power_curve is None:
            return np.nan
        return float(self.power_curve.power(self.speeds) @ self.weights)

    @cached_property
    def histogram(self) -> tuple[Array, Array]:
        """Bin centres and observed densities."""
        # The nudge keeps a reading on an edge, such as 0.3 with bins of 0.1, in the upper bin.
        bins = (self.speeds / self.bin_width + 1e-9).astype(int)
        density = np.bincount(bins, self.weights) / self.bin_width
        return (np.arange(density.size) + 0.5) * self.bin_width, density

    @cached_property
    def calm_limit(self) -> float:
        """The true speed below which the instrument reports a calm."""
        lowest = self.rounding.threshold
        if lowest is None:
            return self.calm_threshold
        return max(float(self._ends(np.array([lowest]))[0][0]), lowest / 2)

    @cached_property
    def intervals(self) -> tuple[Array, Array, Array]:
        """Each rounding interval's lower end, upper end and count. Calms come first."""
        centres = self.rounding.centres(self.speeds)
        censored = (self.speeds <= self.calm_threshold) | (centres < self.calm_limit)
        (low, high), counts = self._ends(centres[~censored]), self.counts[~censored]
        low = np.maximum(low, self.calm_limit)
        calms = self.calms_aside + self.counts[censored].sum()
        if not calms:
            return low, high, counts
        return np.append(-np.inf, low), np.append(self.calm_limit, high), np.append(calms, counts)

    def _ends(self, centres: Array) -> tuple[Array, Array]:
        if edges := self.rounding.edges:
            upper = np.searchsorted(edges, centres, side="right").clip(1, len(edges) - 1)
            return np.take(edges, upper - 1), np.take(edges, upper)
        half = max(self.rounding.step, _FINEST_STEP) / 2
        return centres - half, centres + half

    def recounted(self, counts: Array, calms_aside: float) -> "Sample":
        """The same speeds with other counts, as in a fold or a resample."""
        present = counts > 0
        return replace(
            self, speeds=self.speeds[present], counts=counts[present], calms_aside=calms_aside
        )

    def thinned(self, most: int) -> "Sample":
        """A stand-in of about `most` entries for a search, made by pooling neighbouring speeds.

        Pools shrink towards both tails, and the extreme readings stay as they are.
        """
        size = self.speeds.size
        if size <= most:
            return self
        grade = np.arcsin(np.sqrt(self.midpoints)) / (np.pi / 2) + self.speeds / self.speeds[-1] / 4
        changes = np.flatnonzero(np.diff((grade * (most - 4) / 1.25).astype(int))) + 1
        starts = np.unique([0, 1, *changes, size - 1])
        counts = np.add.reduceat(self.counts, starts)

        def pooled(values: Array) -> Array:
            means: Array = np.add.reduceat(values * self.counts, starts) / counts
            means[[0, -1]] = values[[0, -1]]
            return means

        thin = replace(
            self,
            speeds=pooled(self.rounding.centres(self.speeds)),
            counts=counts,
            rounding=replace(self.rounding, restored=False),
        )
        # Whatever does not depend on the model keeps the whole sample's value.
        for name in ("mean", "variance", "mean_cube", "mean_power", "histogram"):
            vars(thin)[name] = getattr(self, name)
        for name in ("ecdf", "ecdf_below", "positions"):
            vars(thin)[name] = pooled(getattr(self, name))
        vars(thin)["spans"] = np.add.reduceat(self.spans, starts)
        vars(thin)["tops"] = self.tops[np.append(starts[1:], size) - 1]
        return thin
