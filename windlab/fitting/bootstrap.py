"""Sampling uncertainty, from refits to block resamples of the readings."""

from dataclasses import replace
from functools import lru_cache
from types import SimpleNamespace
from typing import Any

import numpy as np

from windlab.arrays import Array, finite_or_none
from windlab.fitting.resampling import Resamples, resamples_of
from windlab.fitting.solving import resource_figures, score, solve
from windlab.fitting.task import Task
from windlab.optimizers.base import Solution
from windlab.optimizers.box import UnitCoordinates
from windlab.optimizers.local import batch_loss, descend
from windlab.optimizers.newton import newton
from windlab.optimizers.problem import BLOCK, Problem
from windlab.optimizers.search import Search
from windlab.resource.turbine import Turbine
from windlab.sample import Sample
from windlab.sites.site import Site


@lru_cache(maxsize=1)
def _resamples(
    site: Site, turbine: Turbine | None, rule: str, bin_width: float, count: int, seed: int
) -> Resamples:
    curve = site.turbine_here(turbine)[0] if turbine else None
    sample = replace(site.sample, position_rule=rule, bin_width=bin_width, power_curve=curve)
    return resamples_of(site, sample, count, seed)


class Bootstrap:
    @np.errstate(all="ignore")
    def __init__(self, task: Task, solution: Solution) -> None:
        self.task, self.solution, options = task, solution, task.options
        self.resamples = _resamples(
            task.site,
            task.turbine,
            options.positions,
            options.bin_width,
            options.resamples,
            options.seed,
        )
        #: One row of parameters for each resample.
        self.params = _refit(task, solution, self.resamples)
        if task.constraints.none:
            self.params = np.array([task.distribution.canonical(row) for row in self.params])

    def intervals(self) -> dict[str, list[float | None]]:
        """Percentile intervals of the parameters and the resource figures."""
        figures = resource_figures(self.solution.problem.predict(self.params), self.task)
        # Each resample has its own share of calms.
        shares = (
            np.array([sample.share for sample in self.resamples.pooled]) / self.task.sample.share
        )
        correction = 1.0 if self.solution.problem.metric.includes_calms else shares
        draws = dict(zip(self.task.distribution.parameter_names, self.params.T, strict=True))
        draws |= {name: values * correction for name, values in figures.items()}
        tail = self.resamples.tail(self.task.options.confidence)
        with np.errstate(invalid="ignore"):
            ends = {
                name: np.quantile(values, [tail, 1 - tail], method="weibull")
                for name, values in draws.items()
            }
        # A search that fell short of its optimum can lie outside the refits, which reach theirs.
        own = self.solution.named | resource_figures(self.solution.predict(), self.task)
        if self.task.site.maxima:
            ends["speed_50_year"] = self._studentised(draws["speed_50_year"], own["speed_50_year"])
        return {
            name: [
                finite_or_none(np.minimum(low, own[name])),
                finite_or_none(np.maximum(high, own[name])),
            ]
            for name, (low, high) in ends.items()
        }

    def _studentised(self, draws: Array, own: Array | float) -> Array:
        """The bootstrap-t interval. Few maxima lack the long tail, and so would percentiles."""
        spreads = np.sqrt([s.variance / self.task.sample.variance for s in self.resamples.pooled])
        tail = (1 - self.task.options.confidence) / 2
        return own - np.quantile((draws - own) / spreads, [1 - tail, tail], method="weibull")

    def ranking_scores(self) -> list[float | None]:
        """Each refit's score on its own resample."""
        problem, metric = self.solution.problem, self.task.ranking_metric
        pairs = zip(self.params, self.resamples.faithful, strict=True)
        return [score(metric, problem.predict(row[None], sample))[0] for row, sample in pairs]


def _refit(task: Task, solution: Solution, resamples: Resamples) -> Array:
    """A search is repeated as a local one from the full fit; a rule is simply applied again."""
    problem = solution.problem
    if not (solution.searched and problem.free):
        refits = (
            solve(replace(task.problem, sample=s), task.optimizer, 0) for s in resamples.faithful
        )
        return np.array([refit.params for refit in refits])
    coordinates = UnitCoordinates(problem.usual, problem.limits)
    start = coordinates.encode(solution.params[problem.free])
    if problem.metric.counts_only:
        ends = _refit_likelihoods(problem, coordinates, start, resamples.pooled)
    else:
        searches = (
            Search(replace(problem, sample=s).search_loss(), problem.limits)
            for s in resamples.faithful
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
    binned = problem.metric.includes_calms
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
