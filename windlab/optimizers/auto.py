"""The default optimizer: a deterministic search for the global optimum."""

from dataclasses import replace
from functools import cache

import numpy as np

from windlab.arrays import Array
from windlab.metrics.likelihood import NegativeLogLikelihood
from windlab.optimizers.base import Optimizer, Solution
from windlab.optimizers.box import Box, UnitCoordinates
from windlab.optimizers.evolution import evolve
from windlab.optimizers.local import batch_loss, descend
from windlab.optimizers.newton import BatchLoss, newton
from windlab.optimizers.problem import FINE_POINTS, Problem
from windlab.optimizers.search import Search

_ROUGH_POINTS = 320


class Auto(Optimizer):
    """Finds the optimum of any distribution and metric, deterministically."""

    name = "auto"
    exact = True

    def solve(self, problem: Problem, rng: np.random.Generator) -> Solution:
        return find_optimum(problem)


class MaximumLikelihood(Optimizer):
    """Maximum likelihood, whatever the objective."""

    name = "mle"
    uses_objective = False

    def solve(self, problem: Problem, rng: np.random.Generator) -> Solution:
        return find_optimum(as_likelihood(problem))


def as_likelihood(problem: Problem) -> Problem:
    likelihood = replace(problem, metric=NegativeLogLikelihood())
    likelihood.check_applies()
    return likelihood


def find_optimum(problem: Problem) -> Solution:
    """Race local searches from many starts on a thinned sample, then refine the winner."""
    coordinates = UnitCoordinates(problem.usual, problem.limits)
    rough = Search(problem.search_loss(_ROUGH_POINTS), problem.limits)
    loss = batch_loss(rough, coordinates)
    sample = problem.sample.thinned(_ROUGH_POINTS)
    hints = coordinates.encode(
        problem.distribution.starts(sample.speeds, sample.counts)[:, problem.free]
    )
    easy = problem.metric.likelihood and problem.distribution.unimodal_likelihood
    if not (easy and len(hints) and newton(loss, hints, coordinates.box)[2].all()):
        _race(loss, hints, coordinates.box, problem)
    approximate = sample is not problem.sample or problem.metric.uses_quantiles
    if not (approximate and np.isfinite(rough.best_loss)):
        return Solution.of(problem, rough)

    fine = Search(problem.search_loss(FINE_POINTS), problem.limits)
    start = coordinates.encode(rough.best)
    spread = 1e-4 if sample is problem.sample else 1e-3
    descend(batch_loss(fine, coordinates), start, coordinates.box, problem.smooth, spread)
    offset = fine.trace[0][1] - rough.best_loss if fine.trace else 0
    fine.trace = [(count, value + offset) for count, value in rough.trace] + [
        (rough.evaluations + count, value) for count, value in fine.trace[1:]
    ]
    fine.evaluations += rough.evaluations
    return Solution.of(problem, fine)


def _race(loss: BatchLoss, hints: Array, box: Box, problem: Problem) -> None:
    dimensions = box.lower.size
    gentle = problem.smooth and problem.metric.likelihood and 0 < len(hints) < 2
    scan = _even_points(dimensions, 16 * dimensions if gentle else 128 * dimensions)
    scan_losses = loss(scan[None], np.zeros(1, dtype=int))[0]
    points = np.vstack(
        [hints, _best_apart(scan, scan_losses, 2 if gentle else 4 + dimensions, 0.15)]
    )
    if problem.smooth:
        points, losses, _ = newton(loss, points, box, iterations=10, tolerance=1e-9)
        points, losses, settled = newton(loss, _best_apart(points, losses, 8, 0.003), box)
        if not settled[losses <= losses.min() + 1e-3 * abs(losses.min())].all():
            evolve(loss, _best_apart(points, losses, 3, 0.01), box, spread=0.01)
        return
    points, losses = evolve(loss, points, box, spread=0.04, generations=10 + 5 * dimensions)
    points, losses = evolve(loss, _best_apart(points, losses, 6, 0.003), box, 0.01, tolerance=1e-5)
    evolve(loss, _best_apart(points, losses, 1, 0), box, spread=0.001)


@cache
def _even_points(dimensions: int, count: int) -> Array:
    """A low-discrepancy sequence in the unit cube, from the generalised golden ratio."""
    ratio = 2.0
    for _ in range(40):
        ratio = (1 + ratio) ** (1 / (dimensions + 1))
    return (0.5 + np.outer(np.arange(count), ratio ** -np.arange(1.0, dimensions + 1))) % 1


def _best_apart(points: Array, losses: Array, most: int, distance: float) -> Array:
    """The best points, leaving out any within `distance` of a better one."""
    remaining, chosen = np.argsort(losses, kind="stable"), list[int]()
    while remaining.size and len(chosen) < most:
        chosen.append(remaining[0])
        remaining = remaining[
            np.abs(points[remaining] - points[remaining[0]]).max(axis=1) > distance
        ]
    return points[chosen]
