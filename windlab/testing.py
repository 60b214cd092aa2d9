"""The contract that every built-in component meets, for the tests of plugins.

Each check takes a component or a registered name, and raises AssertionError with what is wrong.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

from windlab.arrays import Array
from windlab.distributions.base import Distribution
from windlab.distributions.weibull import Weibull
from windlab.fitting.solving import score, solve
from windlab.metrics.base import Metric
from windlab.metrics.likelihood import NegativeLogLikelihood
from windlab.metrics.quantile import QuantileMae
from windlab.optimizers.auto import Auto
from windlab.optimizers.base import Metaheuristic, Optimizer
from windlab.optimizers.box import Box
from windlab.optimizers.problem import Problem
from windlab.optimizers.search import Search
from windlab.registry import registry
from windlab.resource.turbine import Turbine
from windlab.rounding import Rounding
from windlab.sample import Sample

__all__ = ["check_distribution", "check_metric", "check_optimizer"]


def check_distribution(distribution: Distribution | str) -> None:
    """pdf, cdf, ppf and mean agree across the usual ranges, broadcast, and can be fitted."""
    family: Distribution = _component("distribution", distribution)
    p = np.array([0.01, 0.1, 0.3, 0.5, 0.7, 0.9, 0.99])
    rows = np.array(list(_spread_parameters(family)))
    with np.errstate(all="ignore"):
        together = family.ppf(p, *rows.T[..., None])
        _expect(together.shape == (len(rows), p.size), "ppf does not broadcast over a population")
        for row, speeds in zip(rows, together, strict=True):
            at = f" at {dict(zip(family.parameter_names, row.tolist(), strict=True))}"
            _expect(
                np.allclose(family.ppf(p, *row), speeds), "ppf differs within a population" + at
            )
            _expect(np.all(np.diff(speeds) > 0), "ppf does not rise" + at)
            cdf = family.cdf(speeds, *row)
            _expect(np.allclose(cdf, p, atol=1e-6), "cdf is not the inverse of ppf" + at)
            _expect(
                np.allclose(family.sf(speeds, *row), 1 - p, atol=1e-6), "sf is not 1 - cdf" + at
            )
            step = 1e-4 * np.minimum(np.diff(speeds)[:-1], np.diff(speeds)[1:])
            inner = speeds[1:-1]
            slope = (family.cdf(inner + step, *row) - family.cdf(inner - step, *row)) / (2 * step)
            density = np.exp(family.logpdf(inner, *row))
            _expect(np.allclose(density, slope, rtol=1e-3), "pdf is not the slope of cdf" + at)
            floor = np.max(np.maximum(speeds, 0) * (1 - p))
            _expect(family.moment(1, *row) >= floor, "the mean is too low for its quantiles" + at)
    for metric in (NegativeLogLikelihood(), QuantileMae()):
        solution = solve(Problem(family, _sample(), metric), Auto(), 0)
        _expect(score(metric, solution.predict())[0] is not None, f"it has no finite {metric.name}")


def check_optimizer(optimizer: Optimizer | str) -> None:
    """It is seeded and fits wind. A metaheuristic also keeps its budget and survives NaN."""
    method: Optimizer = _component("optimizer", optimizer)
    families = registry().components["distribution"].values()
    family = next((item for item in families if method.objection(item) is None), None)
    _expect(family is not None, "it applies to no registered distribution")
    assert family is not None
    problem = Problem(family, _sample(), QuantileMae())
    first, second = (solve(problem, method, 1) for _ in range(2))
    _expect(first.named == second.named, "one seed gives two results; use only the given rng")
    error = score(problem.metric, first.predict())[0]
    _expect(error is not None and error < 0.3, f"its fit to Weibull data is off by {error} m/s")
    if isinstance(method, Metaheuristic):
        _check_search(method)


def check_metric(metric: Metric | str) -> None:
    """It scores a population row by row, and prefers the truth to a poor model."""
    scorer: Metric = _component("metric", metric)
    problem = Problem(Weibull(), _sample(), scorer)
    rows = np.array([[2.0, 7.0], [1.1, 12.0], [3.0, 5.0]])
    with np.errstate(all="ignore"):
        scores = np.asarray(scorer.score(problem.predict(rows)))
    _expect(scores.shape == (3,), f"it gives shape {scores.shape} for 3 candidates")
    alone = [scorer.score(problem.predict(row[None]))[0] for row in rows]
    _expect(np.allclose(scores, alone), "a candidate's score depends on the others")
    _expect(scorer.loss(scores).argmin() == 0, "the true model is not best; check higher_is_better")


def _check_search(method: Metaheuristic) -> None:
    centre = np.array([1.0, -2.0, 3.0])

    def bowl_with_a_hole(points: Array) -> Array:
        _expect(np.isfinite(points).all(), "it proposed NaN")
        return np.where(points[:, 0] < -1, np.nan, ((points - centre) ** 2).sum(axis=1))

    def run(**stops: Any) -> Search:
        search = Search(
            bowl_with_a_hole,
            Box(np.full(3, -5.0), np.full(3, 5.0)),
            population=method.population,
            **stops,
        )
        with np.errstate(all="ignore"):
            method.run(search, np.random.default_rng(0))
        return search

    full, short = run(iterations=200), run(iterations=10)
    _expect(full.best_loss < 0.05, f"it ends {full.best_loss:g} above the floor of a bowl")
    _expect(short.evaluations < full.evaluations / 5, "it does not loop over search.iterations()")
    _expect(run(iterations=200, target=1).evaluations < full.evaluations, "it ignores the target")


def _component(kind: str, component: Any) -> Any:
    if isinstance(component, str):
        component = registry().get(kind, component)
    component = component() if isinstance(component, type) else component
    _expect(bool(component.description), "it has no docstring to describe it")
    undeclared = [
        key for key in dir(component) if type(getattr(component, key)).__name__ == "Field"
    ]
    _expect(
        not undeclared, f"{undeclared} are settings, but the class is no @dataclass(frozen=True)"
    )
    return component


def _spread_parameters(family: Distribution) -> Iterator[list[float]]:
    rng = np.random.default_rng(0)
    for _ in range(12):
        yield [
            (7 if p.speed else 1) * (p.low + (p.high - p.low) * rng.uniform(0.05, 0.95))
            for p in family.parameters
        ]


def _sample() -> Sample:
    speeds = np.round(7 * np.sqrt(-np.log1p(-(np.arange(3000) + 0.5) / 3000)), 1)
    distinct, counts = np.unique(speeds, return_counts=True)
    turbine = Turbine("test", np.array([3.0, 12, 25]), np.array([0.0, 1000, 1000]), 1000)
    return Sample(distinct, counts.astype(float), rounding=Rounding(0.1), power_curve=turbine)


def _expect(condition: object, complaint: str) -> None:
    if not condition:
        raise AssertionError(f"The component breaks its contract: {complaint}.")
