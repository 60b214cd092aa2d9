"""Houghton's (1978) Wakeby distribution, which is defined by its quantiles.

The formulas go by the hazard z = -ln(1 - F). Hosking (1986) gives the fit by L-moments.
"""

from collections.abc import Sequence
from itertools import product

import numpy as np

from windlab.arrays import Array
from windlab.distributions.base import Distribution, Parameter, Quantiles, mean_and_std
from windlab.distributions.powers import Powers
from windlab.distributions.standard import shaped_exp, shaped_log


class Wakeby(Distribution):
    """Wakeby: v = xi + alpha (1 - (1-F)^beta)/beta - gamma (1 - (1-F)^-delta)/delta."""

    name = "wakeby"
    parameters = (
        Parameter("xi", -0.5, 1, speed=True, limits=(-30, 4), edge=True),
        Parameter("alpha", 0, 6, speed=True, limits=(-10, 1000), spikeless=(0, np.inf)),
        Parameter("beta", 0.5, 20, limits=(0.01, 1000)),
        Parameter("gamma", 0, 2, speed=True, limits=(0, 100), spikeless=(0.01, np.inf)),
        Parameter("delta", -0.5, 0.5, limits=(-5, 0.999), spikeless=(-1, 1)),
    )
    deepest_tail = 1e-40

    @np.errstate(all="ignore")
    def logpdf(self, speed: Array, /, *params: Array) -> Array:
        hazard = _hazard(speed, *params)
        outside = (speed < params[0]) | np.isinf(hazard)
        return np.where(outside, -np.inf, -hazard - np.log(_slope(hazard, *params)))

    def cdf(self, speed: Array, /, *params: Array) -> Array:
        return -np.expm1(-_hazard(speed, *params))

    def sf(self, speed: Array, /, *params: Array) -> Array:
        return np.exp(-_hazard(speed, *params))

    @np.errstate(all="ignore")
    def ppf(self, probability: Array, /, *params: Array) -> Array:
        return _speed(-np.log1p(-probability), *params)

    @np.errstate(all="ignore")
    def isf(self, probability: Array, /, *params: Array) -> Array:
        return _speed(-np.log(probability), *params)

    def search_quantiles(self, probability: Array, speeds: Array, fine: bool) -> Quantiles:
        tail_to_the = Powers(np.log1p(-probability), -1, 20)

        def quantiles(*params: Array) -> Array:
            xi, alpha, beta, gamma, delta = params
            exponents, count = np.concatenate([beta, -delta]), len(xi)
            if np.abs(exponents).min() < 1e-6:  # the plain formula would cancel
                return self.ppf(probability, *params)
            reaches = np.concatenate([alpha, gamma]) / exponents
            terms = tail_to_the(exponents, reaches)
            return xi + reaches[:count] + reaches[count:] - (terms[:count] + terms[count:])

        return quantiles

    def allowed(self, step: float, /, *params: Array) -> Array:
        _, alpha, beta, gamma, delta = params
        return (gamma >= 0) & (alpha + gamma >= 0) & (beta + delta > 0) & (delta < 1)

    def guess(self, mean: float, std: float) -> Sequence[float]:
        return mean - 1.7 * std, 3.8 * std, 4.4, 1.15 * std, -0.15

    @np.errstate(all="ignore")
    def starts(self, speeds: Array, counts: Array) -> Array:
        """Given beta and delta, the quantiles are linear in the other three."""
        hazard = -np.log1p(-(np.cumsum(counts) - counts / 2) / counts.sum())
        roots, rows = np.sqrt(counts), [self.guess(*mean_and_std(speeds, counts))]
        for beta, delta in product((0.8, 2, 5, 15), (-0.3, 0.05)):
            terms = [
                np.ones_like(hazard),
                *(shaped_exp(hazard, np.array(s)) for s in (-beta, delta)),
            ]
            xi, alpha, gamma = np.linalg.lstsq((np.array(terms) * roots).T, speeds * roots)[0]
            rows.append((xi, alpha, beta, gamma, delta))
        return np.array(rows)

    @np.errstate(all="ignore")
    def from_l_moments(self, moments: Array) -> tuple[Array, list[str]]:
        l1, l2, l3 = moments[:3]
        first = np.array([[3, -25, 32], [-3, 5, 8], [3, 5, 2]]) @ moments[1:4]
        second = np.array([[7, -85, 203, -125], [-7, 25, 7, -25], [7, 5, -7, -5]]) @ moments[1:5]
        a, b, c = np.cross(first, second) * [1, -1, 1]
        low, beta = np.sort((-b + np.array([-1, 1]) * np.sqrt(b * b - 4 * a * c)) / (2 * a))
        delta, width = -low, 4 * (beta - low)
        alpha = (1 + beta) * (2 + beta) * (3 + beta) * ((1 + delta) * l2 - (3 - delta) * l3)
        gamma = (1 - delta) * (2 - delta) * (3 - delta) * ((3 + beta) * l3 - (1 - beta) * l2)
        alpha, gamma = alpha / width, gamma / width
        params = np.array(
            [l1 - alpha / (1 + beta) - gamma / (1 - delta), alpha, beta, gamma, delta]
        )
        if self.allowed(0, *params):
            return params, []
        shape = (3 * l3 - l2) / (l2 + l3)
        scale = (1 - shape) * (2 - shape) * l2
        pareto = (0, 0, scale, shape) if shape > 0 else (scale, -shape, 0, 0)
        return np.array([l1 - scale / (1 - shape), *pareto]), [
            "No Wakeby has these five L-moments, so this is the generalized Pareto that has the "
            "first three. optimizer=auto fits a whole Wakeby."
        ]


def _speed(hazard: Array, *params: Array) -> Array:
    xi, alpha, beta, gamma, delta = params
    return xi + _term(alpha, hazard, -beta) + _term(gamma, hazard, delta)


def _term(weight: Array, hazard: Array, shape: Array) -> Array:
    values = weight * shaped_exp(hazard, shape)
    return values if np.all(weight) else np.where(weight == 0, 0, values)


def _slope(hazard: Array, *params: Array) -> Array:
    _, alpha, beta, gamma, delta = params
    return alpha * np.exp(-beta * hazard) + gamma * np.exp(delta * hazard)


@np.errstate(all="ignore")
def _hazard(speed: Array, *params: Array) -> Array:
    """Newton's method along the term that rules the tail, in which the speed bends one way only."""
    xi, alpha, beta, gamma, delta = params
    tail = np.where(gamma == 0, -beta, np.maximum(delta, -beta))
    above = (speed >= _speed(np.array(np.inf), *params)) | (speed == np.inf)
    valid = (gamma >= 0) & (alpha + gamma >= 0) & ((alpha >= 0) | (beta + delta > 0))
    target = np.where(valid, np.where(above, xi, np.maximum(speed, xi)), np.nan)
    excess, negligible = target - xi, 1e-13 * (np.abs(target) + np.abs(xi))
    # At the start the first term is taken at its limit, which is close for all but light winds.
    start = shaped_log((excess - alpha / beta) / gamma, delta)
    hazard = np.where((start > 0) & (start < np.inf) & (alpha > 0) & (beta > 0), start, 0 * target)
    for _ in range(60):
        first, second = _term(alpha, hazard, -beta), _term(gamma, hazard, delta)
        miss = excess - first - second
        step = shaped_log(miss / np.abs(alpha - beta * first + gamma + delta * second), tail)
        hazard = np.maximum(hazard + np.where(np.isfinite(step), step, 3 * np.sign(miss)), 0)
        # The error is squared in each step, so a step this small has left none.
        if not ((np.abs(step) > 1e-7) & (np.abs(miss) > negligible)).any():
            break
    return np.where(above, np.inf, hazard)
