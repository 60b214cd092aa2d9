"""The two kinds of optimizer that can be added: metaheuristics and estimators."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import KW_ONLY, dataclass, field, replace

import numpy as np

from windlab.arrays import Array
from windlab.component import Component, setting
from windlab.distributions.base import Distribution
from windlab.errors import NotApplicable, WindlabError, listing
from windlab.metrics.base import Prediction
from windlab.metrics.likelihood import NegativeLogLikelihood
from windlab.optimizers.local import polish
from windlab.optimizers.problem import Problem
from windlab.optimizers.search import Ended, Search
from windlab.sample import Sample


@dataclass(frozen=True)
class Solution:
    """Complete parameters, and the problem that was really solved for them."""

    params: Array
    problem: Problem
    evaluations: int = 0
    trace: Sequence[tuple[int, float]] = ()
    warnings: list[str] = field(default_factory=list)
    #: False for a rule, which sees neither the loss nor the box.
    searched: bool = True

    @property
    def named(self) -> dict[str, float]:
        names = self.problem.distribution.parameter_names
        return dict(zip(names, self.params.tolist(), strict=True))

    def predict(self, sample: Sample | None = None) -> Prediction:
        return self.problem.predict(self.params[None], sample)

    @classmethod
    def of(cls, problem: Problem, search: Search) -> "Solution":
        if search.evaluations == 0:
            raise WindlabError("The optimizer ended without evaluating any candidate.")
        if not np.isfinite(search.best_loss):
            raise WindlabError(
                f"None of {search.evaluations} candidates for {problem.distribution.name} has a "
                f"finite {problem.metric.name}. Check distribution.bounds and distribution.fixed."
            )
        return cls(problem.complete(search.best), problem, search.evaluations, search.trace)


class Optimizer(Component, ABC):
    #: Whether the result is the optimum of the problem, which makes it its own yardstick.
    exact = False
    #: Whether the search may leave the parameters' usual ranges.
    wide = True
    uses_objective = True

    @abstractmethod
    def solve(self, problem: Problem, rng: np.random.Generator) -> Solution: ...

    def objection(self, distribution: Distribution) -> str | None:
        """Why this optimizer does not apply to a distribution, if so."""
        return None

    def allowance(self, spent: int) -> int | None:
        """The evaluations that a run was allowed, unless the method decides that itself."""
        return None


@dataclass(frozen=True)
class Metaheuristic(Optimizer):
    """A population search. Subclasses are frozen dataclasses, and add their own settings."""

    wide = False

    population: int = setting(50, 4, 100_000)
    iterations: int = setting(200, 1, 10_000_000)
    target: float | None = None
    patience: int | None = setting(None, 1)
    polish: bool = False
    _: KW_ONLY
    budget: int | None = setting(None, 1, 1_000_000_000)

    def __post_init__(self) -> None:
        if self.budget and self.polish:
            raise WindlabError("optimizer.polish would overspend optimizer.budget. Set only one.")

    def allowance(self, spent: int) -> int:
        may_stop_early = self.target is not None or self.patience is not None
        planned = self.population * (self.iterations + 1) if may_stop_early else 0
        return self.budget or max(spent, planned)

    @abstractmethod
    def minimize(self, search: Search, rng: np.random.Generator) -> None:
        """Propose candidates to `search.evaluate`, once for each of `search.iterations()`."""

    def run(self, search: Search, rng: np.random.Generator) -> None:
        """A loop of its own that ends with budget to spare is started again."""
        with suppress(Ended):
            while True:
                before = search.evaluations
                self.minimize(search, rng)
                if search.satisfied or not before < search.evaluations < (self.budget or 0):
                    return

    def solve(self, problem: Problem, rng: np.random.Generator) -> Solution:
        problem = replace(problem, wide=False)
        target = None if self.target is None else float(problem.metric.loss(np.array(self.target)))
        search = Search(
            problem.search_loss(),
            problem.usual,
            self.iterations,
            target,
            self.patience,
            self.budget,
            self.population,
        )
        self.run(search, rng)
        if self.polish and np.isfinite(search.best_loss):
            polish(search, problem.usual, problem.smooth)
        return Solution.of(problem, search)


class Estimator(Optimizer):
    """A rule that computes parameters from the sample, whatever the objective."""

    uses_objective = False
    #: The names of the distributions that the rule is for.
    distributions: tuple[str, ...]

    @abstractmethod
    def estimate(self, sample: Sample) -> Sequence[float]:
        """The parameters, in the distribution's order."""

    def objection(self, distribution: Distribution) -> str | None:
        if distribution.name in self.distributions:
            return None
        return f"{self.name} applies only to {listing(self.distributions)}."

    def solve(self, problem: Problem, rng: np.random.Generator) -> Solution:
        if problem.constraints.fixed:
            raise NotApplicable(f"{self.name} cannot hold a parameter fixed. Use mle or auto.")
        params = np.array(self.estimate(problem.sample), dtype=float)
        for name, value in zip(problem.distribution.parameter_names, params.flat, strict=False):
            low, high = problem.constraints.bounds.get(name, (-np.inf, np.inf))
            if value < low or value > high:
                raise NotApplicable(
                    f"{self.name} gives {name} = {value:.4g}, outside distribution.bounds, "
                    "and cannot keep to bounds. Use mle or auto."
                )
        return Solution(params, replace(problem, metric=NegativeLogLikelihood()), searched=False)
