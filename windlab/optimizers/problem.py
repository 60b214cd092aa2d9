"""A distribution, a sample and a metric as a box and a loss."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from windlab.arrays import Array
from windlab.distributions.base import Distribution, Parameter, Quantiles
from windlab.errors import NotApplicable, WindlabError, check_choice, check_number
from windlab.metrics.base import Metric, Prediction
from windlab.optimizers.box import Box, Loss
from windlab.sample import Sample

# Populations are evaluated in blocks of this many numbers, which stay in the processor's cache.
BLOCK = 16_000
FINE_POINTS = 16384
# Once glibc has freed a block this large, it stops handing smaller ones back to the system, whose
# page faults would take a third of a search's time.
np.empty(32 * BLOCK)


@dataclass(frozen=True)
class Constraints:
    """The user's search `bounds` and `fixed` values, by parameter name."""

    bounds: Mapping[str, Sequence[float]] = field(default_factory=dict)
    fixed: Mapping[str, float] = field(default_factory=dict)

    @property
    def none(self) -> bool:
        return not (self.bounds or self.fixed)

    def check(self, distribution: Distribution) -> None:
        if not (isinstance(self.bounds, Mapping) and isinstance(self.fixed, Mapping)):
            raise WindlabError("bounds and fixed go by parameter name, as in {'shape': 2}.")
        parameters = {parameter.name: parameter for parameter in distribution.parameters}
        for name in (*self.bounds, *self.fixed):
            check_choice(f"{distribution.name} parameter", name, parameters)
        for name, value in self.fixed.items():
            check_number(f"distribution.fixed.{name}", value, *_domain(parameters[name], 1e-12))
        for name, pair in self.bounds.items():
            key = f"distribution.bounds.{name}"
            if np.ndim(pair) != 1 or len(pair) != 2:
                raise WindlabError(f"{key} is {pair!r}, but must be a pair such as [1,10].")
            for end in pair:
                check_number(f"Each end of {key}", end, *_domain(parameters[name], 0))
            if pair[0] >= pair[1]:
                raise WindlabError(
                    f"{key} is {list(pair)}, but the lower end must come first and be smaller. "
                    f"To hold one value, use distribution.fixed.{name}."
                )


def _domain(parameter: Parameter, smallest: float) -> tuple[float, float]:
    return (smallest if parameter.low > 0 else -np.inf), (1 if parameter.share else np.inf)


@dataclass(frozen=True, eq=False)
class Problem:
    """Points of a search hold the free parameters only."""

    distribution: Distribution
    sample: Sample
    metric: Metric
    constraints: Constraints = field(default_factory=Constraints)
    #: Whether the search may leave the parameters' usual ranges for their wider limits.
    wide: bool = True

    @cached_property
    def free(self) -> list[int]:
        names = self.distribution.parameter_names
        return [index for index, name in enumerate(names) if name not in self.constraints.fixed]

    @cached_property
    def usual(self) -> Box:
        return self._box(wide=False)

    @cached_property
    def limits(self) -> Box:
        return self._box(self.wide)

    def _box(self, wide: bool) -> Box:
        parameters = [self.distribution.parameters[index] for index in self.free]
        ranges = np.array([self._range(p, wide) for p in parameters], dtype=float).reshape(-1, 2)
        return Box(ranges[:, 0], ranges[:, 1])

    def _range(self, parameter: Parameter, wide: bool) -> tuple[float, float]:
        low, high = (wide and parameter.limits) or (parameter.low, parameter.high)
        if self.metric.uses_density:
            low, high = max(low, parameter.spikeless[0]), min(high, parameter.spikeless[1])
        if parameter.speed:
            low, high = low * self.sample.mean, high * self.sample.mean
        low, high = self.constraints.bounds.get(parameter.name, (low, high))
        # The likelihood is zero once the support starts above a reading, and often best just there.
        if parameter.edge and self.metric.likelihood and low < self.highest_edge:
            high = min(high, self.highest_edge)
        return low, high

    @property
    def highest_edge(self) -> float:
        censored = self.metric.includes_calms
        return float(self.sample.intervals[1][0] if censored else self.sample.speeds[0])

    @property
    def smooth(self) -> bool:
        """Whether Newton's method can follow the loss everywhere in the box."""
        has_edge = any(parameter.edge for parameter in self.distribution.parameters)
        jumps = has_edge and self.metric.uses_density and not self.metric.likelihood
        return self.metric.smooth and not jumps

    def check_applies(self) -> None:
        if objection := self.metric.objection(self.distribution, self.sample):
            raise NotApplicable(objection)

    @cached_property
    def _template(self) -> Array:
        names = self.distribution.parameter_names
        return np.array([self.constraints.fixed.get(name, np.nan) for name in names], dtype=float)

    def complete(self, points: Array) -> Array:
        """Points with the fixed parameters filled in."""
        if not self.constraints.fixed:
            return points
        params = np.tile(self._template, (*points.shape[:-1], 1))
        params[..., self.free] = points
        return params

    def predict(
        self, params: Array, sample: Sample | None = None, quantiles: Quantiles | None = None
    ) -> Prediction:
        """The prediction of rows of complete parameters."""
        columns = [params[..., index, None] for index in range(params.shape[-1])]
        return Prediction(
            self.distribution,
            columns,
            sample or self.sample,
            len(self.free),
            self.metric.includes_calms,
            quantiles,
        )

    @np.errstate(all="ignore")
    def losses(self, model: Prediction) -> Array:
        losses = self.metric.loss(np.asarray(self.metric.score(model), dtype=float))
        if losses.shape != model.params[0].shape[:-1]:
            raise WindlabError(
                f"{self.metric.name} on {self.distribution.name} gave scores of shape "
                f"{losses.shape} for {len(model.params[0])} candidates, not one for each."
            )
        usable = np.isfinite(losses)
        allowed = self.distribution.allowed(self.sample.rounding.step, *model.params)
        return np.where(usable if allowed is None else usable & allowed[..., 0], losses, np.inf)

    def search_loss(self, points: int | None = None) -> Loss:
        """The loss on at most about so many distinct speeds, with quick quantiles."""
        fine = points == FINE_POINTS
        sample = self.sample.thinned(points or self.metric.search_points)
        quantiles = None
        if self.metric.uses_quantiles:
            with np.errstate(all="ignore"):
                quantiles = self.distribution.search_quantiles(
                    sample.quantile_positions, sample.speeds, fine
                )
        rows = max(1, BLOCK // sample.speeds.size)

        def loss(population: Array) -> Array:
            params = self.complete(population)
            if len(params) <= rows:
                return self.losses(self.predict(params, sample, quantiles))
            blocks = (params[start : start + rows] for start in range(0, len(params), rows))
            return np.concatenate([self.losses(self.predict(b, sample, quantiles)) for b in blocks])

        return loss
