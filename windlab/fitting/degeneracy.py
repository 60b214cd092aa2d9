"""Fits that score well for the wrong reason, and whose parameters mean nothing."""

from collections.abc import Iterator

import numpy as np

from windlab.arrays import Array
from windlab.distributions.base import Parameter
from windlab.optimizers.problem import Problem

# A component this much narrower than the readings describes one value, and no kind of weather.
_NARROWEST_SHARE = 0.04


@np.errstate(all="ignore")
def degeneracy(problem: Problem, params: Array, searched: bool = True) -> str | None:
    """Why these parameters are degenerate, as a clause; None if they are not."""
    return next(iter([*_collapses(problem, params), *_runaways(problem, params, searched)]), None)


def _collapses(problem: Problem, params: Array) -> Iterator[str]:
    sample, spread = problem.sample, np.sqrt(problem.sample.variance)
    narrowest = max(1.05 * sample.rounding.step, _NARROWEST_SHARE * spread)
    for family, own in problem.distribution.components(params):
        mean = float(family.moment(1, *own))
        if family.moment(2, *own) - mean**2 < narrowest**2:
            yield f"one component has collapsed on {mean:.3g} m/s"


def _runaways(problem: Problem, params: Array, searched: bool) -> Iterator[str]:
    """Bounds that the user set are theirs to judge, and a rule may drop a term on purpose."""
    boxes = problem.limits.lower, problem.limits.upper, problem.usual.lower, problem.usual.upper
    for index, lowest, highest, low, high in zip(problem.free, *boxes, strict=True):
        parameter, value = problem.distribution.parameters[index], params[index]
        if parameter.name in problem.constraints.bounds or (value == 0 and not searched):
            continue
        ends = [lowest] if parameter.edge else [lowest, highest]
        on_bound = any(abs(value - end) <= 1e-4 * (abs(end) or high - low) for end in ends)
        if parameter.share and (on_bound or not low < value < high):
            yield f"one component has vanished, with {parameter.name} = {value:.2g}"
        elif on_bound and low <= value <= high:
            yield f"{parameter.name} has run to its bound, {value:.4g}"
        elif on_bound or _is_far_out(parameter, value, low, high):
            yield f"{parameter.name} has run away to {value:.4g}" + " m/s" * parameter.speed


def _is_far_out(parameter: Parameter, value: float, low: float, high: float) -> bool:
    """Such a family is on its way to a simpler one, with parameters that offset each other."""
    if low > 0:
        return not low / 20 < value < 5 * high
    width = 3 * -low if parameter.edge else high - low
    return not low - width < value < high + width
