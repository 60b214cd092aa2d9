"""A weighted sum of any two families."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from windlab.arrays import Array
from windlab.distributions.base import Distribution, Parameter, Quantiles, mean_and_std
from windlab.distributions.inversion import solve_quantiles, tabulated_quantiles

# Keeps a component from closing in on a few unrounded readings, m/s.
_NARROWEST_COMPONENT = 0.01


class Mixture(Distribution):
    """`weight` of the first family and `1 - weight` of the second."""

    def __init__(self, first: Distribution, second: Distribution) -> None:
        self.first, self.second = self.parts = first, second
        self.name = f"{first.name}_{second.name}"
        self.positive = first.positive and second.positive
        self.parameters = (
            Parameter("weight", 0.01, 0.99, share=True),
            *(_of_component(parameter, 1) for parameter in first.parameters),
            *(_of_component(parameter, 2) for parameter in second.parameters),
        )

    @property
    def description(self) -> str:
        return f"A mixture of {self.first.name} and {self.second.name}."

    def split(self, params: Any) -> tuple[Any, Any, Any]:
        """The weight, the first family's parameters and the second's."""
        cut = 1 + len(self.first.parameters)
        return params[0], params[1:cut], params[cut:]

    def _blend(self, method: Callable[..., Array], params: tuple[Array, ...]) -> Array:
        weight, first, second = self.split(params)
        # A component of no weight must not contribute its infinities.
        with np.errstate(invalid="ignore"):
            one, two = (
                weight * method(self.first, first),
                (1 - weight) * method(self.second, second),
            )
        if np.all((weight > 0) & (weight < 1)):
            return one + two
        return np.where(weight == 0, 0, one) + np.where(weight == 1, 0, two)

    @np.errstate(all="ignore")
    def weighted_logpdfs(self, speed: Array, /, *params: Array) -> tuple[Array, Array]:
        weight, first, second = self.split(params)
        return (
            np.log(weight) + self.first.logpdf(speed, *first),
            np.log1p(-weight) + self.second.logpdf(speed, *second),
        )

    @np.errstate(all="ignore")
    def logpdf(self, speed: Array, /, *params: Array) -> Array:
        one, two = self.weighted_logpdfs(speed, *params)
        return np.maximum(one, two) + np.log1p(np.exp(np.fmin(-np.abs(one - two), 0)))

    def pdf(self, speed: Array, /, *params: Array) -> Array:
        return self._blend(lambda family, own: family.pdf(speed, *own), params)

    def cdf(self, speed: Array, /, *params: Array) -> Array:
        return self._blend(lambda family, own: family.cdf(speed, *own), params)

    def sf(self, speed: Array, /, *params: Array) -> Array:
        return self._blend(lambda family, own: family.sf(speed, *own), params)

    def moment(self, order: int, /, *params: Array) -> Array:
        return self._blend(lambda family, own: family.moment(order, *own), params)

    def ppf(self, probability: Array, /, *params: Array) -> Array:
        _, first, second = self.split(params)
        one, two = self.first.ppf(probability, *first), self.second.ppf(probability, *second)
        low, high = np.minimum(one, two), np.maximum(one, two)
        return solve_quantiles(self, probability, params, low, high)

    def search_quantiles(self, probability: Array, speeds: Array, fine: bool) -> Quantiles:
        return tabulated_quantiles(self, probability, speeds, fine)

    def allowed(self, step: float, /, *params: Array) -> Array:
        """No component may be narrower than the step, or it could collapse on one tied value."""
        _, first, second = self.split(params)
        return self.wide_enough(self.first, step, *first) & self.wide_enough(
            self.second, step, *second
        )

    @staticmethod
    @np.errstate(all="ignore")
    def wide_enough(family: Distribution, step: float, *params: Array) -> Array:
        square = family.moment(2, *params)
        variance = square - family.moment(1, *params) ** 2
        return np.isinf(square) | (variance >= max(step, _NARROWEST_COMPONENT) ** 2)

    def components(self, params: Array) -> list[tuple[Distribution, Array]]:
        _, first, second = self.split(params)
        return [(self.first, first), (self.second, second)]

    def canonical(self, params: Array) -> Array:
        """Like components are ordered by mean."""
        weight, first, second = self.split(params)
        if self.first.name != self.second.name:
            return params
        if self.first.moment(1, *first) <= self.second.moment(1, *second):
            return params
        return np.array([1 - weight, *second, *first])

    def starts(self, speeds: Array, counts: Array) -> Array:
        rows = []
        for share in _divisions(counts):
            parts = [(share @ counts / counts.sum(), share * counts, (1 - share) * counts)]
            if self.first.name != self.second.name:
                parts.append((1 - parts[0][0], parts[0][2], parts[0][1]))
            for weight, one, two in parts:
                first, second = _guess(self.first, speeds, one), _guess(self.second, speeds, two)
                rows.append([weight, *first, *second])
        return np.array(rows)


def _of_component(parameter: Parameter, index: int) -> Parameter:
    # A component may describe only the lowest readings, but may not sharpen into a spike.
    small_scale = parameter.speed and parameter.low > 0
    limits = (parameter.low / 20, parameter.high) if small_scale else None
    return replace(parameter, name=f"{parameter.name}_{index}", limits=limits, edge=False)


def _divisions(counts: Array) -> Iterator[Array]:
    """Ways to give each reading a share in one component: a cut, or a bump within the rest."""
    above = np.cumsum(counts) / counts.sum()
    below = above - counts / counts.sum()

    def between(low: float, high: float) -> Array:
        return np.clip(np.minimum(above, high) - np.maximum(below, low), 0, None) / (above - below)

    for cut in (0.015, 0.06, 0.2, 0.4, 0.6, 0.8, 0.94, 0.985):
        yield between(0, cut)
    for low in (0.02, 0.15, 0.3, 0.45, 0.6, 0.75, 0.83):
        yield 0.25 * between(low, low + 0.16)
    yield 0.6 * between(0.15, 0.85)
    yield 0.001 + 0.97 * between(0, 1)


def _guess(family: Distribution, speeds: Array, counts: Array) -> list[float]:
    mean, std = mean_and_std(speeds, counts)
    spacing = np.interp(mean, speeds[:-1], np.diff(speeds))
    mean = max(mean, spacing)
    guess = family.guess(mean, max(std, 1.3 * spacing, 0.12 * mean))
    if guess is not None:
        return list(guess)
    return [(p.low + p.high) / 2 * (mean / 2 if p.speed else 1) for p in family.parameters]
