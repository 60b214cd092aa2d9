"""Solving one problem, and what the fitted curve then says."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from windlab.arrays import Array, finite_or_none
from windlab.errors import NotApplicable, WindlabError, describe
from windlab.fitting.task import Task
from windlab.metrics.base import Metric, Prediction
from windlab.optimizers.base import Optimizer, Solution
from windlab.optimizers.problem import Problem
from windlab.resource import air
from windlab.resource.descriptors import Descriptors, describe_speeds
from windlab.resource.extremes import RETURN_PERIOD


def solve(problem: Problem, optimizer: Optimizer, seed: int) -> Solution:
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
    return solution


def bound_warnings(solution: Solution) -> Iterator[str]:
    problem = solution.problem
    boxes = problem.limits.lower, problem.limits.upper, problem.usual.lower, problem.usual.upper
    for index, lowest, highest, low, high in zip(problem.free, *boxes, strict=True):
        parameter, value = problem.distribution.parameters[index], solution.params[index]
        name, remedy = parameter.name, f"distribution.bounds.{parameter.name}"
        for bound in (lowest, highest):
            if abs(value - bound) > 1e-4 * (abs(bound) or high - low):
                continue
            if parameter.edge and bound == problem.highest_edge:
                yield f"{name} = {value:.4g} is at its upper bound, the lowest reading."
            else:
                yield f"{name} = {value:.4g} is on a search bound; {remedy} moves it."
            break


def precision_warnings(solution: Solution) -> Iterator[str]:
    """A CDF this close to 1 has too few digits left to give a density."""
    problem = solution.problem
    family, highest = problem.distribution, problem.sample.speeds[-1]
    lacking = [p for p in family.parts or [family] if not (p.defines("pdf") or p.defines("logpdf"))]
    if lacking and problem.metric.likelihood and family.sf(highest, *solution.params) < 1e-9:
        yield (
            f"The reading of {highest:.3g} m/s is too far in the tail for a derived density, so "
            f"the fit and its intervals may be off. Give {lacking[0].name} a pdf or a logpdf."
        )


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
def resource_figures(prediction: Prediction, task: Task) -> dict[str, Array]:
    """The fields of Figures, with one value for each candidate."""
    if maxima := task.site.maxima:
        level = prediction.distribution.isf(maxima.chance(RETURN_PERIOD), *prediction.params)
        return {"mean_speed": prediction.moment(1), "speed_50_year": level[..., 0]}
    power = prediction.moment(3) * air.power_density(1, task.site.air_density)
    figures = {"mean_speed": prediction.moment(1), "power_density": power}
    figures["energy_density"] = power * air.energy_density(1)
    if turbine := task.turbine_here[0]:
        figures["annual_energy"] = prediction.mean_power * turbine.annual_energy(1)
        figures["capacity_factor"] = prediction.mean_power * (1 / turbine.rated_power)
    return figures


@np.errstate(all="ignore")
def model_descriptors(prediction: Prediction, air_density: float) -> Descriptors:
    """Of the model's quantiles at the readings' positions, with the calms set aside as zeros."""
    speeds, counts = prediction.quantiles[0], prediction.sample.counts
    if calms := prediction.sample.calms_aside:
        speeds, counts = np.append(speeds, 0), np.append(counts, calms)
    return describe_speeds(speeds, counts, air_density)
