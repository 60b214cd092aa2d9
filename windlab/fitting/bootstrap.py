"""Sampling uncertainty, from refits to block resamples of the readings."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from types import SimpleNamespace
from typing import Any

import numpy as np

from windlab.arrays import Array, finite_or_none
from windlab.errors import NotApplicable
from windlab.fitting.model import Model, resource_figures, score, solve
from windlab.fitting.resampling import Series, block_length
from windlab.fitting.task import Task
from windlab.metrics.likelihood import BinnedNll, NegativeLogLikelihood
from windlab.optimizers.box import UnitCoordinates
from windlab.optimizers.local import batch_loss, descend
from windlab.optimizers.newton import newton
from windlab.optimizers.problem import BLOCK, Problem
from windlab.optimizers.search import Search
from windlab.records.site import Site
from windlab.resource.turbine import Turbine
from windlab.sample import Sample

# Pooling to this many speeds moves a refit by far less than resampling does.
_POINTS = 256


@lru_cache(maxsize=1)
def _draw(
    site: Site, turbine: Turbine | None, rule: str, bin_width: float, count: int, seed: int
) -> tuple[list[Sample], int]:
    """Every model of a site gets the same resamples, so that their scores can be paired."""
    curve = site.turbine_here(turbine)[0] if turbine else None
    sample = replace(site.sample, position_rule=rule, bin_width=bin_width, power_curve=curve)
    length, rng = block_length(site.speed), np.random.default_rng([seed, 1])
    samples = [
        drawn.thinned(_POINTS) for drawn in Series(site, sample).resamples(count, length, rng)
    ]
    if min(drawn.speeds.size for drawn in samples) < 2:
        raise NotApplicable("There are too few readings to resample. Set uncertainty=none.")
    return samples, length


@dataclass(frozen=True, eq=False)
class Bootstrap:
    task: Task
    model: Model
    samples: list[Sample]
    block_length: int
    #: One row of parameters for each resample.
    params: Array

    @classmethod
    @np.errstate(all="ignore")
    def of(cls, task: Task, model: Model) -> "Bootstrap":
        options = task.options
        samples, length = _draw(
            task.site,
            task.turbine,
            options.positions,
            options.bin_width,
            options.resamples,
            options.seed,
        )
        params = _refit(task, model, samples)
        if task.constraints.none:
            params = np.array([task.distribution.canonical(row) for row in params])
        return cls(task, model, samples, length, params)

    @cached_property
    def intervals(self) -> dict[str, list[float | None]]:
        """Percentile intervals of the parameters and the resource figures."""
        prediction = self.model.searched.predict(self.params)
        figures = resource_figures(
            prediction, self.task.site.air_density[0], self.task.turbine_here[0]
        )
        # Each resample has its own share of calms.
        shares = np.array([sample.share for sample in self.samples]) / self.task.sample.share
        correction = 1.0 if self.model.calms_in_curve else shares
        draws = dict(zip(self.task.distribution.parameter_names, self.params.T, strict=True))
        draws |= {name: values * correction for name, values in figures.items()}
        tail = (1 - self.task.options.confidence) / 2
        with np.errstate(invalid="ignore"):
            ends = {name: np.quantile(values, [tail, 1 - tail]) for name, values in draws.items()}
        return {name: [finite_or_none(end) for end in pair] for name, pair in ends.items()}

    def ranking_scores(self) -> list[float | None]:
        """Each refit's score on its own resample."""
        problem, metric = self.model.searched, self.task.ranking_metric
        pairs = zip(self.params, self.samples, strict=True)
        return [score(metric, problem.predict(row[None], sample))[0] for row, sample in pairs]


def _refit(task: Task, model: Model, samples: list[Sample]) -> Array:
    """A search is repeated as a local one from the full fit; a rule is simply applied again."""
    problem = model.solution.searched
    if problem is None or not problem.free:
        models = (solve(replace(task.problem, sample=s), task.optimizer, 0) for s in samples)
        return np.array([refit.solution.params for refit in models])
    coordinates = UnitCoordinates(problem.usual, problem.limits)
    start = coordinates.encode(model.solution.params[problem.free])
    if isinstance(problem.metric, NegativeLogLikelihood | BinnedNll):
        ends = _refit_likelihoods(problem, coordinates, start, samples)
    else:
        searches = (
            Search(replace(problem, sample=s).search_loss(), problem.limits) for s in samples
        )
        losses = (batch_loss(search, coordinates) for search in searches)
        ends = np.array(
            [descend(loss, start, coordinates.box, problem.smooth, 0.01, 1e-4) for loss in losses]
        )
    return problem.complete(coordinates.decode(ends))


def _refit_likelihoods(
    problem: Problem, coordinates: UnitCoordinates, start: Array, samples: list[Sample]
) -> Array:
    """All resamples at once: a likelihood needs only their speeds and counts, stacked."""
    binned = isinstance(problem.metric, BinnedNll)
    *places, weights = zip(
        *(s.intervals if binned else (s.speeds, s.counts) for s in samples), strict=True
    )
    stacked = [
        *(_stack(rows, repeat_last=True) for rows in places),
        _stack(weights, repeat_last=False),
    ]

    def block_loss(points: Array, owners: Array) -> Array:
        own = [array[owners] for array in stacked]
        sample: Any = SimpleNamespace(
            speeds=own[0], counts=own[-1], intervals=own, n=problem.sample.n, calms_aside=0,
            rounding=problem.sample.rounding,
        )  # fmt: skip
        return problem.losses(problem.predict(problem.complete(coordinates.decode(points)), sample))

    def loss(points: Array, owners: Array) -> Array:
        rows = max(1, 2 * BLOCK // (points.shape[1] * stacked[0].shape[-1]))
        blocks = (slice(first, first + rows) for first in range(0, len(owners), rows))
        return np.concatenate([block_loss(points[block], owners[block]) for block in blocks])

    # A gain of a twentieth of a log-likelihood unit is far inside the sampling noise.
    tolerance = 0.05 / abs(loss(start[None, None], np.zeros(1, dtype=int)).item())
    return newton(loss, np.tile(start, (len(samples), 1)), coordinates.box, 15, tolerance)[0]


def _stack(rows: tuple[Array, ...], repeat_last: bool) -> Array:
    """Rows of unequal length, padded into shape `(rows, 1, longest)`."""
    stack = np.zeros((len(rows), 1, max(row.size for row in rows)))
    for padded, row in zip(stack[:, 0], rows, strict=True):
        padded[: row.size], padded[row.size :] = row, row[-1] * repeat_last
    return stack
