"""Solving one problem, and what the fitted curve then says."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from windlab.arrays import Array, finite_or_none
from windlab.errors import NotApplicable, WindlabError, describe
from windlab.metrics.base import Metric, Prediction
from windlab.metrics.likelihood import NegativeLogLikelihood
from windlab.optimizers.base import Optimizer, Solution
from windlab.optimizers.problem import Problem
from windlab.resource import air
from windlab.resource.descriptors import describe_speeds
from windlab.resource.turbine import Turbine
from windlab.sample import Sample


@dataclass(frozen=True, eq=False)
class Model:
    problem: Problem
    solution: Solution

    @property
    def params(self) -> dict[str, float]:
        names = self.problem.distribution.parameter_names
        return dict(zip(names, self.solution.params.tolist(), strict=True))

    @property
    def searched(self) -> Problem:
        """The problem that was really solved. Estimators never see the objective or the calms."""
        return self.solution.searched or replace(self.problem, metric=NegativeLogLikelihood())

    def predict(self, sample: Sample | None = None) -> Prediction:
        return self.searched.predict(self.solution.params[None], sample)

    @property
    def calms_in_curve(self) -> bool:
        return self.searched.metric.includes_calms

    @cached_property
    def prediction(self) -> Prediction:
        return self.predict()

    def bound_warnings(self) -> Iterator[str]:
        if (problem := self.solution.searched) is None:
            return
        boxes = (
            problem.limits.lower,
            problem.limits.upper,
            problem.usual.lower,
            problem.usual.upper,
        )
        for index, lowest, highest, low, high in zip(problem.free, *boxes, strict=True):
            parameter, value = problem.distribution.parameters[index], self.solution.params[index]
            name, remedy = parameter.name, f"distribution.bounds.{parameter.name}"
            for bound in (lowest, highest):
                if abs(value - bound) > 1e-4 * (abs(bound) or high - low):
                    continue
                if parameter.edge and bound == problem.highest_edge:
                    yield f"{name} = {value:.4g} is at its upper bound, the lowest reading."
                else:
                    yield f"{name} = {value:.4g} is on a search bound; {remedy} moves it."
                break
            else:
                if not (parameter.speed or parameter.share) and value > 20 * high:
                    yield (
                        f"{name} = {value:.3g} is far past its usual bound of {high:g}: the family "
                        "has become a simpler one."
                    )


def solve(problem: Problem, optimizer: Optimizer, seed: int) -> Model:
    distribution = problem.distribution
    if objection := optimizer.objection(distribution):
        raise NotApplicable(objection)
    if optimizer.uses_objective:
        problem.check_applies()
    with np.errstate(all="ignore"):
        if problem.free:
            solution = optimizer.solve(problem, np.random.default_rng(seed))
        else:
            solution = Solution(problem.complete(np.empty(0)), problem)
        params = solution.params
        if params.shape != (len(distribution.parameters),) or not np.isfinite(params).all():
            raise WindlabError(
                f"{optimizer.name} returned {params.tolist()}, not a finite value for each of "
                f"{', '.join(distribution.parameter_names)}."
            )
        if problem.constraints.none:
            solution = replace(solution, params=distribution.canonical(params))
        cdf = distribution.cdf(problem.sample.thinned(200).speeds, *solution.params)
    if not (np.all((cdf >= 0) & (cdf <= 1 + 1e-9)) and np.all(np.diff(cdf) >= -1e-9)):
        raise WindlabError(
            f"{distribution.name} with {params.tolist()} from {optimizer.name} is no distribution: "
            "its CDF does not rise from 0 to 1."
        )
    return Model(problem, solution)


@np.errstate(all="ignore")
def score(metric: Metric, prediction: Prediction) -> tuple[float | None, str | None]:
    """The exact score, or None and why it does not exist."""
    try:
        if objection := metric.objection(prediction.distribution, prediction.sample):
            return None, objection
        value = finite_or_none(metric.score(prediction))
    except Exception as error:  # one plugin's metric must not sink every run
        return None, describe(error)
    return value, metric.undefined if value is None else None


@np.errstate(all="ignore")
def resource_figures(
    prediction: Prediction, air_density: float, turbine: Turbine | None
) -> Mapping[str, Array]:
    """Figures over all of the time, calms included; one value for each candidate."""
    power = prediction.moment(3) * air.power_density(1, air_density)
    figures = {"mean_speed": prediction.moment(1), "power_density": power}
    figures["energy_density"] = power * air.energy_density(1)
    if turbine is not None:
        figures |= {name: prediction.mean_power * unit for name, unit in turbine.yields(1).items()}
    return figures


@np.errstate(all="ignore")
def model_descriptors(prediction: Prediction, air_density: float) -> dict[str, float | None]:
    """Of the model's quantiles at the readings' positions, with the calms set aside as zeros."""
    speeds, counts = prediction.quantiles[0], prediction.sample.counts
    if calms := prediction.sample.calms_aside:
        speeds, counts = np.append(speeds, 0), np.append(counts, calms)
    return describe_speeds(speeds, counts, air_density)
