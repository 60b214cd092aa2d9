"""The method of L-moments (Hosking, 1990), for any family."""

from dataclasses import replace
from functools import lru_cache
from math import comb

import numpy as np
from scipy import special

from windlab.arrays import Array
from windlab.metrics.base import Metric, Prediction
from windlab.optimizers.auto import find_optimum
from windlab.optimizers.base import Optimizer, Solution
from windlab.optimizers.problem import Problem
from windlab.sample import Sample

# The trapezoid rule in these steps integrates a quantile function far into both of its tails.
_STEPS = np.linspace(-3.45, 3.45, 161)
_NODES = special.expit(2 * np.sinh(_STEPS))
_WEIGHTS = _NODES * (1 - _NODES) * 2 * np.cosh(_STEPS) * (_STEPS[1] - _STEPS[0])
# A search judges its gains against the loss, so the loss must not reach zero.
_FLOOR = 1e-4
_MATCHED = _FLOOR + 1e-9


class LMoments(Optimizer):
    """Matches as many L-moments as the family has free parameters."""

    name = "l_moments"
    uses_objective = False

    def solve(self, problem: Problem, rng: np.random.Generator) -> Solution:
        problem, count = replace(problem, metric=_Mismatch()), len(problem.free)
        moments = sample_l_moments(problem.sample, count)
        if problem.constraints.none and (closed := problem.distribution.from_l_moments(moments)):
            return Solution(closed[0], problem, warnings=closed[1], searched=False)
        # A family may match a second time, far outside its usual ranges.
        for wide in (False, True):
            found = find_optimum(replace(problem, wide=wide))
            if problem.losses(found.predict())[0] < _MATCHED:
                return replace(found, problem=problem)
        warning = (
            f"No {problem.distribution.name} was found with the first {count} L-moments of these "
            "readings. This one comes closest; optimizer=auto may suit the family better."
        )
        return replace(found, warnings=[warning])


class _Mismatch(Metric):
    name = "l_moment_mismatch"
    smooth = True

    def score(self, model: Prediction) -> Array:
        count = model.n_parameters
        misses = model.ppf(_NODES) @ _quadrature(count) - sample_l_moments(model.sample, count)
        return _FLOOR + (misses**2).sum(axis=-1) / model.sample.variance


@lru_cache
def _quadrature(count: int) -> Array:
    return np.asarray(special.eval_sh_legendre(np.arange(count), _NODES[:, None]).T * _WEIGHTS).T


@lru_cache(maxsize=2)
def sample_l_moments(sample: Sample, count: int) -> Array:
    """The unbiased estimates, from probability-weighted moments that are summed over the ties."""
    ranks, orders = np.append(0, np.cumsum(sample.counts)), np.arange(count)[:, None]
    # The chance that r + 1 readings, drawn without replacement, all lie up to a rank.
    chances = np.cumprod((ranks - orders) / (sample.n - orders), axis=0)
    weighted = np.diff(chances) @ sample.speeds / np.arange(1, count + 1)
    legendre = [
        [(-1) ** (r + k) * comb(r, k) * comb(r + k, k) for k in range(count)] for r in range(count)
    ]
    return legendre @ weighted
