"""Expectation-maximisation for two-component mixtures."""

from dataclasses import dataclass, replace

import numpy as np

from windlab.arrays import Array
from windlab.component import setting
from windlab.distributions.base import Distribution
from windlab.distributions.mixture import Mixture
from windlab.errors import WindlabError
from windlab.optimizers.auto import as_likelihood, find_optimum
from windlab.optimizers.base import Optimizer, Solution
from windlab.optimizers.box import UnitCoordinates
from windlab.optimizers.local import batch_loss
from windlab.optimizers.newton import newton
from windlab.optimizers.problem import FINE_POINTS, Problem
from windlab.optimizers.search import Search

# EM crawls where components overlap. Each step is also tried at these multiples of its length.
_STRETCHES = np.array([1, 2, 4, 16, 64, 256])[:, None]
# How many starts go on, after how many iterations.
_HEATS = ((12, 10), (40, 4))


@dataclass(frozen=True)
class ExpectationMaximisation(Optimizer):
    """Expectation-maximisation from many starts, for mixtures."""

    name = "em"
    uses_objective = False

    tolerance: float = setting(1e-4, 0)
    iterations: int = setting(2000, 1)

    def objection(self, distribution: Distribution) -> str | None:
        return None if distribution.parts else "em applies only to mixtures."

    def solve(self, problem: Problem, rng: np.random.Generator) -> Solution:
        problem = as_likelihood(problem)
        mixture = problem.distribution
        assert isinstance(mixture, Mixture)
        rough = _Climb(problem, mixture, 320, self.tolerance)
        starts = mixture.starts(rough.sample.speeds, rough.sample.counts)
        points = rough.coordinates.encode(starts[:, problem.free])
        for iterations, survivors in _HEATS:
            points = rough.run(points, min(iterations, self.iterations))[:survivors]
        points = rough.run(points, self.iterations)[:1]
        final = rough
        if rough.sample is not problem.sample:
            final = _Climb(problem, mixture, FINE_POINTS, self.tolerance)
            final.search.evaluations = rough.search.evaluations
            final.run(points, self.iterations)
        solution = Solution.of(problem, final.search)
        if not final.converged:
            solution.warnings.append(
                f"EM was still improving after {self.iterations} iterations. "
                "Raise optimizer.iterations."
            )
        return _or_single_family(solution, problem, mixture, final.search.best_loss)


class _Climb:
    """Generalised EM on a thinned sample: each M step is one Newton step that never descends."""

    def __init__(self, problem: Problem, mixture: Mixture, points: int, tolerance: float) -> None:
        self.problem, self.mixture, self.tolerance = problem, mixture, tolerance
        self.sample = problem.sample.thinned(points)
        self.coordinates = UnitCoordinates(problem.usual, problem.limits)
        self.search = Search(problem.search_loss(points), problem.limits)
        self.converged = False

    def run(self, points: Array, iterations: int) -> Array:
        """Iterate from each point. Returns where they end, best first."""
        loss, box = batch_loss(self.search, self.coordinates), self.coordinates.box
        points, active = points.copy(), np.arange(len(points))
        losses = loss(points[:, None], active)[:, 0]
        active, previous = active[np.isfinite(losses)], points.copy()
        for _ in range(iterations):
            if not active.size:
                break
            here, rows = points[active], np.arange(active.size)
            there = self._maximise(here)
            # The line through the point before last cuts across EM's zigzag.
            directions = (there - here, there - previous[active])
            trials = box.clip(
                np.hstack([there[:, None] + (_STRETCHES - 1) * d[:, None] for d in directions])
            )
            trial_losses = loss(trials, active)
            best = trial_losses.argmin(axis=1)
            gain = losses[active] - trial_losses[rows, best]
            previous[active] = here
            points[active[gain > 0]] = trials[rows, best][gain > 0]
            losses[active] -= np.maximum(gain, 0)
            active = active[gain >= self.tolerance]
        self.converged = losses.argmin() not in active
        return points[np.argsort(losses, kind="stable")]

    def _columns(self, points: Array) -> list[Array]:
        params = self.problem.complete(self.coordinates.decode(points))
        return list(self.problem.predict(params).params)

    @np.errstate(all="ignore")
    def _maximise(self, points: Array) -> Array:
        speeds, step = self.sample.speeds, self.sample.rounding.step
        one, two = self.mixture.weighted_logpdfs(speeds, *self._columns(points[:, None]))
        first_counts = self.sample.counts / (1 + np.exp(two - one))
        second_counts = self.sample.counts - first_counts

        def expected_loss(trials: Array, owners: Array) -> Array:
            columns = self._columns(trials)
            self.search.evaluations += trials.shape[0] * trials.shape[1]
            one, two = self.mixture.weighted_logpdfs(speeds, *columns)
            total = _weighted_sum(one, first_counts[owners]) + _weighted_sum(
                two, second_counts[owners]
            )
            usable = np.isfinite(total) & self.mixture.allowed(step, *columns)[..., 0]
            return np.where(usable, -total, np.inf)

        return newton(expected_loss, points, self.coordinates.box, iterations=1)[0]


def _weighted_sum(logpdf: Array, counts: Array) -> Array:
    """A reading that a component does not claim may lie outside its support."""
    return np.vecdot(np.where(counts > 0, logpdf, 0), counts)


def _or_single_family(
    solution: Solution, problem: Problem, mixture: Mixture, loss: float
) -> Solution:
    """A weight of at most 0.99 can leave a mixture worse than one of its families alone."""
    if not problem.constraints.none:
        return solution
    _, first, second = mixture.split(solution.params)
    for family, weight in ((mixture.first, 1.0), (mixture.second, 0.0)):
        try:
            single = find_optimum(replace(problem, distribution=family))
        except WindlabError:
            continue
        evaluations = solution.evaluations + single.evaluations
        solution = replace(solution, evaluations=evaluations)
        wide_enough = mixture.wide_enough(family, problem.sample.rounding.step, *single.params)
        if single.trace[-1][1] < loss and wide_enough:
            loss, own = single.trace[-1][1], single.params
            if mixture.first.name == mixture.second.name:
                params = [0.5, *own, *own]
            else:
                params = [weight, *own, *second] if weight else [weight, *first, *own]
            warning = f"No mixture beats {family.name} alone, so this fit is that one family."
            trace = [*solution.trace, (evaluations, loss)]
            solution = replace(solution, params=np.array(params), trace=trace, warnings=[warning])
    return solution
