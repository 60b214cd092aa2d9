"""A scipy.stats family as a windlab distribution."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from windlab.arrays import Array
from windlab.distributions.base import Distribution, Parameter


class ScipyDistribution(Distribution):
    """Wraps a continuous scipy.stats family.

    Each parameter bears the name of the scipy argument that it fills: a shape, `loc` or `scale`.
    """

    def __init__(self, name: str, family: Any, parameters: Iterable[Parameter]) -> None:
        self.name, self.family, self.parameters = name, family, tuple(parameters)
        self.positive = "loc" not in self.parameter_names and family.a == 0

    @property
    def description(self) -> str:
        return f"scipy.stats.{self.family.name}."

    @np.errstate(all="ignore")
    def _call(self, method: str, values: Array, params: tuple[Array, ...]) -> Array:
        arguments = dict(zip(self.parameter_names, params, strict=True))
        return np.asarray(getattr(self.family, method)(values, **arguments))

    def logpdf(self, speed: Array, /, *params: Array) -> Array:
        return self._call("logpdf", speed, params)

    def cdf(self, speed: Array, /, *params: Array) -> Array:
        return self._call("cdf", speed, params)

    def sf(self, speed: Array, /, *params: Array) -> Array:
        return self._call("sf", speed, params)

    def ppf(self, probability: Array, /, *params: Array) -> Array:
        return self._call("ppf", probability, params)
